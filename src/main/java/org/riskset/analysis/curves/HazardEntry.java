package org.riskset.analysis.curves;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Grid;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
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

  record Curve(@JsonUnwrapped Heading heading, double bandwidth, List<Row> table) {}

  private HazardEntry() {}

  private static Curves.Groups<Curve> run(Study study) {
    List<RiskTally.Arm> arms =
        study.arguments().has(Curves.TIMES) ? Curves.armsWithTables(study) : Curves.arms(study);
    return new Curves.Groups<>(arms.stream().map(arm -> curve(study, arm)).toList());
  }

  private static Curve curve(Study study, RiskTally.Arm arm) {
    RiskTable table = arm.table();
    double bandwidth =
        study.arguments().find(BANDWIDTH).orElseGet(() -> SmoothedHazard.defaultBandwidth(table));
    SmoothedHazard hazard = SmoothedHazard.of(table, bandwidth, study.level());
    List<Double> times =
        study
            .arguments()
            .find(Curves.TIMES)
            .orElseGet(
                () ->
                    table.size() == 0
                        ? List.of()
                        : Grid.between(table.time(0), table.lastTime(), STEPS));
    return new Curve(
        Heading.of(arm),
        bandwidth,
        Curves.rows(
            study, times, table, counts -> new Row(counts.single(), hazard.at(counts.time()))));
  }
}
