package org.riskset.method.lifetable;

import java.util.Arrays;
import java.util.List;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.curve.Breaks;
import org.riskset.method.curve.CalendarBreaks;
import org.riskset.method.curve.Curves;
import org.riskset.method.lifetable.LifeTableResult.Group;
import org.riskset.method.lifetable.LifeTableResult.Row;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.curve.LifeTable;

/** {@code life-table}. */
public final class LifeTableAnalysis {
  public static final Analysis ANALYSIS =
      Analysis.of(
              "life-table",
              Message.of("Actuarial life table"),
              LifeTableResult.class,
              LifeTableAnalysis::run,
              new RCode(LifeTableAnalysis.class, "life-table.R"))
          .taking(Breaks.BREAKS, Breaks.WIDTH)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .showing(Curves.TABLE, Curves.GROUPS)
          .describedAs(in -> Message.of("The life table is actuarial, with Greenwood's variance."));

  private LifeTableAnalysis() {}

  private static LifeTableResult run(AnalysisContext context) {
    List<RiskTally.Arm> arms = Curves.arms(context);
    double[] breaks = Breaks.of(context, arms);
    Curves.warnOfCompeting(context);
    return new LifeTableResult(arms.stream().map(arm -> curve(context, arm, breaks)).toList());
  }

  private static Group curve(AnalysisContext context, RiskTally.Arm arm, double[] breaks) {
    CalendarBreaks calendar = new CalendarBreaks(context);
    double[] times = Arrays.stream(breaks).map(nominal -> calendar.time(nominal, 0)).toArray();
    List<LifeTable.Row> rows = LifeTable.of(arm.table(), times, context.level());
    if (rows.stream()
        .anyMatch(row -> row.survival().estimate() == 0 && row.end() <= arm.table().lastTime())) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    return new Group(
        Curves.heading(arm),
        rows.stream()
            .map(row -> between(row, breaks, Arrays.binarySearch(times, row.start())))
            .toList());
  }

  /** Gives an interval its breaks as they were asked for, in place of their times on the scale. */
  private static Row between(LifeTable.Row row, double[] breaks, int index) {
    return Row.of(row, breaks[index], breaks[index + 1]);
  }
}
