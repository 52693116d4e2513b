package org.riskset.method.lifetable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.json.Json;
import org.riskset.method.curve.Breaks;
import org.riskset.method.curve.CalendarBreaks;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.result.Results;
import org.riskset.rows.tally.RiskTally;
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

  private static Curves.Groups<Curves.Curve<ObjectNode>> run(AnalysisContext context) {
    List<RiskTally.Arm> arms = Curves.arms(context);
    double[] breaks = Breaks.of(context, arms);
    Curves.warnOfCompeting(context);
    return new Curves.Groups<>(arms.stream().map(arm -> curve(context, arm, breaks)).toList());
  }

  private static Curves.Curve<ObjectNode> curve(
      AnalysisContext context, RiskTally.Arm arm, double[] breaks) {
    CalendarBreaks calendar = new CalendarBreaks(context);
    double[] times = Arrays.stream(breaks).map(nominal -> calendar.time(nominal, 0)).toArray();
    List<LifeTable.Row> rows = LifeTable.of(arm.table(), times, context.level());
    if (rows.stream()
        .anyMatch(row -> row.survival().estimate() == 0 && row.end() <= arm.table().lastTime())) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    return new Curves.Curve<>(
        GroupHeading.of(arm),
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
