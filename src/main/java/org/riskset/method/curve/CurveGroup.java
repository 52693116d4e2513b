package org.riskset.method.curve;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Curve;

/** A group that has a curve. */
public interface CurveGroup extends GroupResult {
  List<? extends CurveRow> table();

  /** The counts at the round times under a chart's axis. */
  default List<Curves.Counts> numbersAtRisk() {
    return List.of();
  }

  /** The curve to draw. A curve of one event censors at the competing ones. */
  default Curve curve() {
    return new Curve(
        heading().label(),
        CurveFindings.points(table()),
        numbersAtRisk().stream()
            .map(Curves.Counts::single)
            .map(at -> new Curve.AtRisk(at.time(), at.atRisk(), at.events(), at.censored()))
            .toList(),
        List.of());
  }

  @Override
  default boolean listsEachEvent() {
    return !table().isEmpty();
  }

  @Override
  default Stream<Message> sentences(Presentation in) {
    return CurveFindings.lastValue(in, table());
  }

  @Override
  default void headlines(Headlines out) {
    CurveFindings.addValues(out, table());
  }
}
