package org.riskset.method.hazard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Grid;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.curve.SmoothedHazard;

/** {@code hazard}. */
public final class HazardEntry {
  private static final int STEPS = 100;
  public static final Parameter<Double> BANDWIDTH =
      Parameter.number(
          "bandwidth",
          Parameter.Range.POSITIVE,
          Message.of(
              "How far to each side the smoothing reaches. By default it is chosen from the data."));

  public static final Analysis ENTRY =
      new Analysis(
          "hazard",
          Message.of("Smoothed hazard"),
          List.of(Curves.TIMES, BANDWIDTH),
          List.of(Curves.TABLE, Curves.GROUPS),
          Set.of(),
          HazardEntry::run);

  record Row(@JsonUnwrapped Curves.Single counts, @JsonUnwrapped Estimate hazard) {}

  record Curve(@JsonUnwrapped GroupHeading heading, double bandwidth, List<Row> table) {}

  private HazardEntry() {}

  private static Curves.Groups<Curve> run(AnalysisContext context) {
    List<RiskTally.Arm> arms =
        context.arguments().has(Curves.TIMES)
            ? Curves.armsWithTables(context)
            : Curves.arms(context);
    return new Curves.Groups<>(arms.stream().map(arm -> curve(context, arm)).toList());
  }

  private static Curve curve(AnalysisContext context, RiskTally.Arm arm) {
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
    return new Curve(
        GroupHeading.of(arm),
        bandwidth,
        Curves.rows(
            context, times, table, counts -> new Row(counts.single(), hazard.at(counts.time()))));
  }
}
