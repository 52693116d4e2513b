package org.riskset.method.curve;

import java.util.List;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.result.chart.Curve;

/** A group that has a curve. */
public interface CurveGroup extends GroupResult {
  List<? extends CurveRow> table();

  /** The counts at the round times under a chart's axis. */
  default List<Curves.Counts> numbersAtRisk() {
    return List.of();
  }

  /** The curve to draw. A curve of one event censors at the competing ones. */
  default Curve curve(Presentation in) {
    return new Curve(
        in.label(heading()),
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
  default void headlines(Headlines out) {
    CurveFindings.addValues(out, table());
  }
}
