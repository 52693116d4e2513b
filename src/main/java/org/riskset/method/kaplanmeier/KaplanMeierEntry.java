package org.riskset.method.kaplanmeier;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Parameter.Range;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.curve.Interval;
import org.riskset.stats.curve.KaplanMeier;

/** {@code kaplan-meier}. */
public final class KaplanMeierEntry {
  private static final Parameter<Interval> INTERVAL =
      Parameter.choice(
          "interval", Interval.LOG_LOG, Message.of("The scale of the confidence limits."));
  private static final Parameter<List<Double>> QUANTILES =
      Parameter.numbers(
          "quantiles",
          Range.PROBABILITY,
          Message.of("Also give the times by which these shares have had the event."));
  private static final Parameter<KaplanMeier.QuantileRule> RULE =
      Parameter.choice(
          "quantileRule",
          KaplanMeier.QuantileRule.MIDPOINT,
          Message.of("Which time is a quantile where the curve sits exactly on its level."));
  private static final Parameter<Double> HORIZON =
      Parameter.number(
          "horizon",
          Range.POSITIVE,
          Message.of("Also give the mean time without the event, up to this time."));

  public static final Analysis ENTRY =
      new Analysis(
          "kaplan-meier",
          Message.of("Kaplan-Meier survival"),
          List.of(Curves.TIMES, INTERVAL, QUANTILES, RULE, HORIZON),
          List.of(
              Curves.TABLE,
              Curves.GROUPS,
              new Table.Source("groups/quantiles", Message.of("Quantiles"))),
          Set.of(),
          KaplanMeierEntry::run);

  record Row(
      @JsonUnwrapped Curves.Single counts,
      @JsonUnwrapped Estimate survival,
      double cumulativeHazard) {}

  record Curve(
      @JsonUnwrapped GroupHeading heading,
      KaplanMeier.Quantile median,
      List<KaplanMeier.Quantile> quantiles,
      @Nullable Estimate restrictedMean,
      List<Row> table) {}

  private KaplanMeierEntry() {}

  private static Object run(AnalysisContext context) {
    List<RiskTally.Arm> arms = Curves.armsWithTables(context);
    Curves.warnOfCompeting(context);
    return Curves.counted(context, arms, arm -> curve(context, arm));
  }

  private static Curve curve(AnalysisContext context, RiskTally.Arm arm) {
    KaplanMeier fit = KaplanMeier.of(arm.table(), context.get(INTERVAL), context.level());
    if (fit.hasEmptyRiskSet()) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    KaplanMeier.QuantileRule rule = context.get(RULE);
    List<Double> quantiles = context.arguments().find(QUANTILES).orElse(List.of());
    return new Curve(
        GroupHeading.of(arm),
        fit.quantile(0.5, rule),
        quantiles.stream().map(probability -> fit.quantile(probability, rule)).toList(),
        context
            .arguments()
            .find(HORIZON)
            .map(horizon -> mean(context, arm, fit, horizon))
            .orElse(null),
        Curves.rows(context, arm.table(), counts -> row(counts, fit.curve().at(counts.time()))));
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
