package org.riskset.method.nelsonaalen;

import java.util.List;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.NelsonAalen;

/** {@code nelson-aalen}. */
public final class NelsonAalenAnalysis {
  private static final Parameter<NelsonAalen.Variance> VARIANCE =
      Parameter.choice(
              "variance", NelsonAalen.Variance.AALEN, Message.of("The formula of the variance."))
          .seldomUsed();

  public static final Analysis ANALYSIS =
      Analysis.of(
              "nelson-aalen",
              Message.of("Nelson-Aalen cumulative hazard"),
              NelsonAalenResult.class,
              NelsonAalenAnalysis::run,
              new RCode(NelsonAalenAnalysis.class, "nelson-aalen.R"))
          .taking(Curves.TIMES, VARIANCE)
          .showing(Curves.TABLE, Curves.GROUPS)
          .describedAs(
              in ->
                  Message.of(
                      "The cumulative hazard is estimated by Nelson-Aalen, with limits on the log scale."));

  private NelsonAalenAnalysis() {}

  private static NelsonAalenResult run(AnalysisContext context) {
    List<RiskTally.Arm> arms = Curves.armsWithTables(context);
    Curves.CountedTimes times = Curves.countedTimes(context, arms);
    return new NelsonAalenResult(arms.stream().map(arm -> group(context, arm, times)).toList());
  }

  private static NelsonAalenResult.Group group(
      AnalysisContext context, RiskTally.Arm arm, Curves.CountedTimes times) {
    StepCurve curve = NelsonAalen.of(arm.table(), context.get(VARIANCE), context.level());
    return new NelsonAalenResult.Group(
        Curves.heading(arm),
        Curves.rows(
            context,
            arm.table(),
            counts -> NelsonAalenResult.Row.of(counts.single(), curve.at(counts.time()))),
        Curves.counts(context, times.decimal(), arm),
        Curves.counts(context, times.ticks(), arm));
  }
}
