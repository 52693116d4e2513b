package org.riskset.method.incidence;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.method.curve.Curves;
import org.riskset.method.incidence.IncidenceResult.Cause;
import org.riskset.method.incidence.IncidenceResult.Group;
import org.riskset.method.incidence.IncidenceResult.Row;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.CumulativeIncidence;
import org.riskset.stats.curve.KaplanMeier;

/** {@code cumulative-incidence}. */
public final class IncidenceAnalysis {
  public static final Analysis ANALYSIS =
      Analysis.of(
              "cumulative-incidence",
              Message.of("Cumulative incidence"),
              IncidenceResult.class,
              IncidenceAnalysis::run,
              new IncidenceInR())
          .taking(Curves.TIMES)
          .showing(Curves.TABLE, Curves.GROUPS, IncidenceResult.COMPETING)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(
              in ->
                  Message.of(
                      "Cumulative incidence is estimated by Aalen-Johansen, which allows for competing outcomes."));

  private IncidenceAnalysis() {}

  private static IncidenceResult run(AnalysisContext context) {
    Curves.refuseRecurrent(context);
    List<RiskTally.Arm> arms = Curves.armsWithTables(context);
    Curves.CountedTimes times = Curves.countedTimes(context, arms);
    return new IncidenceResult(arms.stream().map(arm -> group(context, arm, times)).toList());
  }

  private static Group group(
      AnalysisContext context, RiskTally.Arm arm, Curves.CountedTimes times) {
    if (arm.table().isExhaustedEarly()) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    List<String> outcomes =
        Endpoint.names(context.definition(), context.selection().endpoint().competing());
    return new Group(
        Curves.heading(arm),
        rows(context, arm.table()),
        IntStream.range(0, outcomes.size())
            .mapToObj(i -> new Cause(outcomes.get(i), rows(context, arm.table().ofCause(i + 1))))
            .toList(),
        Curves.counts(context, times.decimal(), arm),
        Curves.counts(context, times.ticks(), arm));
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
