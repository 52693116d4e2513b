package org.riskset.method.hazard;

import java.util.List;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.hazard.HazardResult.Group;
import org.riskset.method.hazard.HazardResult.Row;
import org.riskset.result.chart.Grid;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.RiskTable;
import org.riskset.stats.curve.SmoothedHazard;

/** {@code hazard}. */
public final class HazardAnalysis {
  private static final int STEPS = 100;
  public static final Parameter<Double> BANDWIDTH =
      Parameter.number(
              "bandwidth",
              Parameter.Range.POSITIVE,
              Message.of(
                  "The half-width of the smoothing kernel. By default it is chosen from the data."))
          .seldomUsed();

  public static final Analysis ANALYSIS =
      Analysis.of(
              "hazard",
              Message.of("Smoothed hazard"),
              HazardResult.class,
              HazardAnalysis::run,
              new RCode(HazardAnalysis.class, "hazard.R"))
          .taking(Curves.TIMES, BANDWIDTH)
          .showing(Curves.TABLE, Curves.GROUPS)
          .describedAs(
              in ->
                  Message.of(
                      "The hazard is smoothed with Epanechnikov's kernel, and its limits ignore the bias of smoothing."));

  private HazardAnalysis() {}

  private static HazardResult run(AnalysisContext context) {
    List<RiskTally.Arm> arms =
        context.arguments().has(Curves.TIMES)
            ? Curves.armsWithTables(context)
            : Curves.arms(context);
    return new HazardResult(arms.stream().map(arm -> curve(context, arm)).toList());
  }

  private static Group curve(AnalysisContext context, RiskTally.Arm arm) {
    RiskTable table = arm.table();
    double bandwidth =
        context.arguments().find(BANDWIDTH).orElseGet(() -> SmoothedHazard.defaultBandwidth(table));
    SmoothedHazard hazard = SmoothedHazard.of(table, bandwidth, context.level());
    List<Double> times =
        context
            .arguments()
            .find(Curves.TIMES)
            .orElseGet(
                () ->
                    table.size() == 0
                        ? List.of()
                        : Grid.between(table.time(0), table.lastTime(), STEPS));
    return new Group(
        Curves.heading(arm),
        bandwidth,
        Curves.rows(
            context, times, table, counts -> new Row(counts.single(), hazard.at(counts.time()))));
  }
}
