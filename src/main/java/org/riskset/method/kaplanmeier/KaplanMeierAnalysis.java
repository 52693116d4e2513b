package org.riskset.method.kaplanmeier;

import static org.riskset.base.Message.quote;

import java.util.List;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Parameter.Range;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.kaplanmeier.KaplanMeierResult.Group;
import org.riskset.method.kaplanmeier.KaplanMeierResult.Row;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.curve.Interval;
import org.riskset.stats.curve.KaplanMeier;

/** {@code kaplan-meier}. */
public final class KaplanMeierAnalysis {
  private static final Parameter<Interval> INTERVAL =
      Parameter.choice(
              "interval", Interval.LOG_LOG, Message.of("The scale of the confidence limits."))
          .seldomUsed();
  private static final Parameter<List<Double>> QUANTILES =
      Parameter.numbers(
              "quantiles",
              Range.PROBABILITY,
              Message.of("Also give these quantiles of the time to the event."))
          .seldomUsed();
  private static final Parameter<KaplanMeier.QuantileRule> RULE =
      Parameter.choice(
              "quantileRule",
              KaplanMeier.QuantileRule.MIDPOINT,
              Message.of(
                  "How to choose a quantile where the curve is flat at exactly that probability."))
          .seldomUsed();
  static final Parameter<Double> HORIZON =
      Parameter.number(
              "horizon",
              Range.POSITIVE,
              Message.of("Also give the restricted mean survival time, up to this time."))
          .seldomUsed();

  public static final Analysis ANALYSIS =
      Analysis.of(
              "kaplan-meier",
              Message.of("Kaplan-Meier survival"),
              KaplanMeierResult.class,
              KaplanMeierAnalysis::run,
              new RCode(KaplanMeierAnalysis.class, "kaplan-meier.R"))
          .taking(Curves.TIMES, INTERVAL, QUANTILES, RULE, HORIZON)
          .showing(
              Curves.TABLE,
              Curves.GROUPS,
              TableSource.of(Message.of("Quantiles"), Group::quantiles)
                  .inEach(KaplanMeierResult::groups))
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(
              in ->
                  Message.of(
                      "Survival is estimated by Kaplan-Meier, with Greenwood's variance and limits of the type %s.",
                      in.word(INTERVAL)));

  private KaplanMeierAnalysis() {}

  private static KaplanMeierResult run(AnalysisContext context) {
    List<RiskTally.Arm> arms = Curves.armsWithTables(context);
    Curves.warnOfCompeting(context);
    Curves.CountedTimes times = Curves.countedTimes(context, arms);
    return new KaplanMeierResult(arms.stream().map(arm -> group(context, arm, times)).toList());
  }

  private static Group group(
      AnalysisContext context, RiskTally.Arm arm, Curves.CountedTimes times) {
    KaplanMeier fit = KaplanMeier.of(arm.table(), context.get(INTERVAL), context.level());
    if (fit.hasEmptyRiskSet()) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    KaplanMeier.QuantileRule rule = context.get(RULE);
    List<Double> quantiles = context.arguments().find(QUANTILES).orElse(List.of());
    return new Group(
        Curves.heading(arm),
        fit.quantile(0.5, rule),
        quantiles.stream().map(probability -> fit.quantile(probability, rule)).toList(),
        context
            .arguments()
            .find(HORIZON)
            .map(horizon -> mean(context, arm, fit, horizon))
            .orElse(null),
        Curves.rows(context, arm.table(), counts -> row(counts, fit.curve().at(counts.time()))),
        Curves.counts(context, times.decimal(), arm),
        Curves.counts(context, times.ticks(), arm));
  }

  private static Estimate mean(
      AnalysisContext context, RiskTally.Arm arm, KaplanMeier fit, double horizon) {
    if (horizon > fit.curve().end()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Group %s was not followed as far as the horizon, so it has no restricted mean. Choose an earlier horizon.",
          quote(arm.group().name()));
    }
    return fit.restrictedMean(horizon);
  }

  private static Row row(Curves.Counts counts, Estimate survival) {
    return new Row(counts.single(), survival, -Math.log(survival.estimate()));
  }
}
