package org.riskset.method.kaplanmeier;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Parameter.Range;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.contrast.Contrasted;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.Curves;
import org.riskset.method.kaplanmeier.KaplanMeierResult.Group;
import org.riskset.method.kaplanmeier.KaplanMeierResult.Row;
import org.riskset.method.truncation.Limits;
import org.riskset.result.TableSource;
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
      Curves.horizon(Message.of("Also give the restricted mean survival time, up to this time."));

  private static final Analysis UNTRUNCATED =
      Analysis.of(
              "kaplan-meier",
              Message.of("Kaplan-Meier survival"),
              KaplanMeierResult.class,
              KaplanMeierAnalysis::run,
              new InR())
          .taking(
              Curves.TIMES,
              INTERVAL,
              QUANTILES,
              RULE,
              HORIZON,
              Contrasts.CONTRAST,
              Adjustment.ADJUST)
          .showing(
              Curves.TABLE,
              Curves.GROUPS,
              TableSource.of(Message.of("Quantiles"), Group::quantiles)
                  .inEach(KaplanMeierResult::groups))
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(
              in ->
                  Contrasts.described(
                      in,
                      Adjustment.described(
                          in,
                          Message.of(
                              "Survival is estimated by Kaplan-Meier, with Greenwood's variance and limits of the type %s.",
                              in.word(INTERVAL)),
                          Message.of(
                              "Survival is estimated by Kaplan-Meier, with limits of the type %s.",
                              in.word(INTERVAL)))));

  public static final Analysis ANALYSIS =
      Limits.offeredBy(
          UNTRUNCATED,
          in ->
              Message.of(
                  "The times are right-truncated, and their curve is estimated by Kaplan-Meier in reversed time, with limits of the type %s.",
                  in.word(INTERVAL)));

  private static final class InR extends RCode {
    InR() {
      super(KaplanMeierAnalysis.class, "kaplan-meier.R");
    }

    @Override
    public List<RCode> variants(Answer answer) {
      if (answer.used(CommonParameters.TRUNCATION).isPresent()) {
        return List.of(Limits.IN_R);
      }
      return answer.used(Adjustment.ADJUST).isPresent()
          ? List.of(new RCode(KaplanMeierAnalysis.class, "adjusted.R"))
          : List.of();
    }
  }

  private final AnalysisContext context;
  private final List<GroupSurvival> fits;
  private final Contrasts contrasts;
  private final Curves.CountedTimes times;

  private KaplanMeierAnalysis(AnalysisContext context) {
    this.context = context;
    fits = GroupSurvival.all(context, context.get(INTERVAL));
    contrasts = Contrasts.of(context, fits.size());
    times = Curves.countedTimes(context, fits.stream().map(GroupSurvival::arm).toList());
  }

  private static KaplanMeierResult run(AnalysisContext context) {
    KaplanMeierAnalysis analysis = new KaplanMeierAnalysis(context);
    Curves.warnOfCompeting(context);
    return new KaplanMeierResult(
        IntStream.range(0, analysis.fits.size()).mapToObj(analysis::group).toList());
  }

  private Group group(int index) {
    GroupSurvival fit = fits.get(index);
    RiskTally.Arm arm = fit.arm();
    if (fit.hasEmptyRiskSet()) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    KaplanMeier.QuantileRule rule = context.get(RULE);
    List<Double> quantiles = context.arguments().find(QUANTILES).orElse(List.of());
    return new Group(
        Curves.heading(arm),
        fit.quantile(0.5, rule),
        quantiles.stream().map(probability -> fit.quantile(probability, rule)).toList(),
        context.arguments().find(HORIZON).map(horizon -> mean(index, horizon)).orElse(null),
        Curves.rows(context, arm.table(), counts -> row(index, fit.shown(counts))),
        Curves.rows(context, times.decimal(), arm.table(), fit::shown),
        Curves.rows(context, times.ticks(), arm.table(), fit::shown),
        fit.weights(),
        fit.longestLimit());
  }

  private Contrasted mean(int index, double horizon) {
    GroupSurvival fit = fits.get(index);
    if (horizon > fit.curve().end()) {
      Curves.warnOfShortFollowUp(context, fit.arm().group().name());
    }
    return contrasts.ofMean(index, group -> area(fits.get(group), horizon));
  }

  private Estimate area(GroupSurvival fit, double horizon) {
    Estimate mean = fit.area().apply(horizon);
    double start = context.selection().startOfMean(horizon);
    return new Estimate(
        mean.estimate() - start, mean.se(), mean.lower() - start, mean.upper() - start);
  }

  private Row row(int index, Curves.Counts counts) {
    Estimate survival = fits.get(index).curve().at(counts.time());
    return new Row(
        counts.single(),
        survival,
        -Math.log(survival.estimate()),
        contrasts.ofRow(index, group -> fits.get(group).curve().at(counts.time())));
  }
}
