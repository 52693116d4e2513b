package org.riskset.method.kaplanmeier;

import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.adjust.WeightedArm;
import org.riskset.method.adjust.Weights;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.Curves;
import org.riskset.method.truncation.Limits;
import org.riskset.method.truncation.TruncatedArm;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.Interval;
import org.riskset.stats.curve.KaplanMeier;
import org.riskset.stats.curve.TruncatedTimes;
import org.riskset.stats.states.WeightedSurvival;

/**
 * A group's curve, with weights or without.
 *
 * @param area gives the area under the curve, from 0 to a horizon
 */
record GroupSurvival(
    RiskTally.Arm arm,
    StepCurve curve,
    DoubleFunction<Estimate> area,
    @Nullable Weights weights,
    @Nullable TruncatedTimes truncated) {
  static List<GroupSurvival> all(AnalysisContext context, Interval interval) {
    if (Limits.areAsked(context)) {
      Limits.refuse(context, KaplanMeierAnalysis.HORIZON, Contrasts.CONTRAST, Adjustment.ADJUST);
      return TruncatedArm.all(context).stream()
          .map(
              own ->
                  new GroupSurvival(
                      own.arm(),
                      own.times().survival(interval, context.level()),
                      horizon -> Estimate.NONE,
                      null,
                      own.times()))
          .toList();
    }
    return Adjustment.isAsked(context)
        ? WeightedArm.all(context, HistoryTally.Endings.CAUSES).stream()
            .map(arm -> weighted(arm, interval, context.level()))
            .toList()
        : Curves.armsWithTables(context).stream()
            .map(arm -> plain(arm, interval, context.level()))
            .toList();
  }

  private static GroupSurvival plain(RiskTally.Arm arm, Interval interval, double level) {
    KaplanMeier fit = KaplanMeier.of(arm.table(), interval, level);
    return new GroupSurvival(arm, fit.curve(), fit::restrictedMean, null, null);
  }

  private static GroupSurvival weighted(WeightedArm arm, Interval interval, double level) {
    WeightedSurvival fit = WeightedSurvival.of(arm.rows(), 1, interval, level);
    return new GroupSurvival(arm.counted(), fit.curve(), fit::restrictedMean, arm.weights(), null);
  }

  /** Under truncation, those at risk are counted in reversed time. */
  Curves.Counts shown(Curves.Counts counts) {
    return truncated == null
        ? counts
        : new Curves.Counts(counts.time(), truncated.atRisk(counts.time()), counts.events(), 0, 0);
  }

  @Nullable Double longestLimit() {
    return truncated == null ? null : truncated.longestLimit();
  }

  /** Whether the curve reached 0 while others had still to enter. */
  boolean hasEmptyRiskSet() {
    return curve.end() == Double.POSITIVE_INFINITY
        && curve.time(curve.steps() - 1) < arm.table().lastTime();
  }

  KaplanMeier.Quantile quantile(double probability, KaplanMeier.QuantileRule rule) {
    double start = arm.table().size() == 0 ? 0 : arm.table().time(0);
    return KaplanMeier.quantile(curve, start, probability, rule);
  }
}
