package org.riskset.method.curve;

import java.util.List;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.result.chart.Curve;

/** A group that has a curve. */
public interface CurveGroup extends GroupResult {
  List<? extends CurveRow> table();

  /** The counts at multiples of a power of ten, or of twice or five times one. */
  default List<Curves.Counts> numbersAtRisk() {
    return List.of();
  }

  /** The counts at times that are round in their unit. An edition of 0.1.0 lacks them. */
  default List<Curves.Counts> atTicks() {
    return List.of();
  }

  /** The counts under a chart's axis. */
  default List<Curves.Counts> underAxis() {
    return atTicks().isEmpty() ? numbersAtRisk() : atTicks();
  }

  /** The curve to draw. A curve of one event censors at the competing ones. */
  default Curve curve(Presentation in) {
    return new Curve(
        in.label(heading()),
        CurveFindings.points(table()),
        underAxis().stream()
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
