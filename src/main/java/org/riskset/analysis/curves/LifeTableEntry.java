package org.riskset.analysis.curves;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Results;
import org.riskset.analysis.Study;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
import org.riskset.log.Json;
import org.riskset.stats.curve.LifeTable;

/** {@code life-table}. */
public final class LifeTableEntry {
  public static final Analysis ENTRY =
      new Analysis(
          "life-table",
          Message.of("Actuarial life table"),
          List.of(Breaks.BREAKS, Breaks.WIDTH),
          List.of(Curves.TABLE, Curves.GROUPS),
          Set.of(),
          LifeTableEntry::run);

  private LifeTableEntry() {}

  private static Curves.Groups<Curves.Curve<ObjectNode>> run(Study study) {
    List<RiskTally.Arm> arms = Curves.arms(study);
    double[] breaks = Breaks.of(study, arms);
    Curves.warnOfCompeting(study);
    return new Curves.Groups<>(arms.stream().map(arm -> curve(study, arm, breaks)).toList());
  }

  private static Curves.Curve<ObjectNode> curve(Study study, RiskTally.Arm arm, double[] breaks) {
    CalendarBreaks calendar = new CalendarBreaks(study);
    double[] times = Arrays.stream(breaks).map(nominal -> calendar.time(nominal, 0)).toArray();
    List<LifeTable.Row> rows = LifeTable.of(arm.table(), times, study.level());
    if (rows.stream()
        .anyMatch(row -> row.survival().estimate() == 0 && row.end() <= arm.table().lastTime())) {
      Curves.warnOfEmptyRiskSet(study, arm);
    }
    return new Curves.Curve<>(
        Heading.of(arm),
        rows.stream()
            .map(row -> flat(row, breaks, Arrays.binarySearch(times, row.start())))
            .toList());
  }

  private static ObjectNode flat(LifeTable.Row row, double[] breaks, int index) {
    ObjectNode json = (ObjectNode) Results.tree(row);
    json.set("start", Json.number(breaks[index]));
    json.set("end", Json.number(breaks[index + 1]));
    return json.setAll((ObjectNode) json.remove("survival"));
  }
}
