package org.riskset.method.incidence;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.result.Table;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.CumulativeIncidence;
import org.riskset.stats.curve.KaplanMeier;

/** {@code cumulative-incidence}. */
public final class IncidenceEntry {
  public static final Analysis ENTRY =
      new Analysis(
          "cumulative-incidence",
          Message.of("Cumulative incidence"),
          List.of(Curves.TIMES),
          List.of(
              Curves.TABLE,
              Curves.GROUPS,
              new Table.Source("groups/competing/table", Message.of("Competing outcomes"))),
          Set.of(),
          IncidenceEntry::run);

  record Row(
      @JsonUnwrapped Curves.Counts counts, @JsonUnwrapped Estimate incidence, double naive) {}

  record Cause(String outcome, List<Row> table) {}

  record Curve(@JsonUnwrapped GroupHeading heading, List<Row> table, List<Cause> competing) {}

  private IncidenceEntry() {}

  private static Object run(AnalysisContext context) {
    Curves.refuseRecurrent(context);
    return Curves.counted(context, Curves.armsWithTables(context), arm -> curve(context, arm));
  }

  private static Curve curve(AnalysisContext context, RiskTally.Arm arm) {
    if (arm.table().isExhaustedEarly()) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    List<String> outcomes =
        Endpoint.names(context.definition(), context.selection().endpoint().competing());
    return new Curve(
        GroupHeading.of(arm),
        rows(context, arm.table()),
        IntStream.range(0, outcomes.size())
            .mapToObj(i -> new Cause(outcomes.get(i), rows(context, arm.table().ofCause(i + 1))))
            .toList());
  }

  private static List<Row> rows(AnalysisContext context, RiskTable table) {
    StepCurve incidence = CumulativeIncidence.of(table, 0, context.level());
    StepCurve survival = KaplanMeier.of(table).curve();
    return Curves.rows(
        context,
        table,
        counts -> {
          Estimate estimate = incidence.at(counts.time());
          double naive = 1 - survival.before(Math.nextUp(counts.time())).estimate();
          return new Row(counts, estimate, Double.isNaN(estimate.estimate()) ? Double.NaN : naive);
        });
  }
}
