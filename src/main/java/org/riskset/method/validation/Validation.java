package org.riskset.method.validation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.Condition;
import org.riskset.method.casemix.CaseMix;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.Splines;
import org.riskset.result.Warning;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.CumulativeIncidence;
import org.riskset.stats.curve.Interval;
import org.riskset.stats.curve.KaplanMeier;
import org.riskset.stats.model.PredictedRisks;
import org.riskset.stats.model.RiskScores;

/** {@code cox/validation} and {@code fine-gray/validation}. */
public final class Validation {
  private static final int MOST_TIMES = 50;
  private static final int FEW_CASES = 10;

  static final Parameter<List<Double>> TIMES =
      Parameter.numbers(
          Curves.TIMES.name(),
          Parameter.Range.ANY,
          Message.of("The times by which the risk is predicted and scored."));
  static final Parameter<Condition> HOLDOUT =
      Parameter.of(
          "holdout",
          Parameter.Form.TEXT,
          Condition::parse,
          Message.of(
              "A condition, such as site=Porto or age>=70. The model is fitted on the other patients, and scored on these."));
  private static final Parameter<Long> BINS =
      Parameter.whole(
              "bins",
              1,
              50,
              Message.of("Into how many groups of rising risk to divide the patients."))
          .orElse("5")
          .seldomUsed();

  /** What becomes of the patients who have a competing outcome. */
  public enum Competing {
    CENSORED,
    CONTROLS
  }

  private final AnalysisContext context;
  private final Competing competing;
  private final RiskScores scores;
  private final SurvivalRows scored;
  private final CaseMix mix;
  private final PredictedRisks predictions;

  private Validation(
      AnalysisContext context, Competing competing, FittedHazardModel<?> fitted, Split split) {
    this.context = context;
    this.competing = competing;
    scored =
        competing == Competing.CONTROLS
            ? split.scored()
            : split.scored().withStatuses(status -> status == SurvivalRows.EVENT ? status : 0);
    scores = new RiskScores(scored);
    mix = split.caseMix(fitted);
    predictions = new PredictedRisks(fitted.model(), mix.profiles());
  }

  /**
   * Declares the validation of a model.
   *
   * @param others the model's parameters that name further categories, which its rows must have
   */
  public static Analysis analysis(
      String name,
      Message title,
      Competing competing,
      FittedHazardModel.Fitter fitter,
      List<Parameter<List<String>>> others) {
    return Models.analysis(
            name,
            title,
            ValidationResult.class,
            context -> run(context, competing, fitter, others),
            new ValidationInR(competing),
            ValidationResult.SCORES,
            ValidationResult.CALIBRATION)
        .taking(ModelData.TERMS, TIMES, HOLDOUT, ModelData.REFERENCE, Splines.KNOTS, BINS)
        .describedAs(in -> Splines.described(in, methods(competing)));
  }

  private static Message methods(Competing competing) {
    return competing == Competing.CENSORED
        ? Message.of(
            "The risks that Cox's model predicts are scored by the time-dependent AUC and the Brier score, weighted by the inverse of the Kaplan-Meier curve of censoring; any competing outcome is censored.")
        : Message.of(
            "The risks that Fine and Gray's model predicts are scored by the time-dependent AUC and the Brier score, weighted by the inverse of the Kaplan-Meier curve of censoring; patients with a competing outcome are controls.");
  }

  private static ValidationResult run(
      AnalysisContext context,
      Competing competing,
      FittedHazardModel.Fitter fitter,
      List<Parameter<List<String>>> others) {
    List<Double> times = context.get(TIMES);
    if (times.size() > MOST_TIMES) {
      throw Refusal.tooLarge("Predictions are scored at up to %s times.", MOST_TIMES);
    }
    Split split =
        new Split(
            context, others.stream().flatMap(own -> context.categories(own).stream()).toList());

    AnalysisContext training = split.training();
    Validation validation =
        new Validation(context, competing, fitter.fit(training, false).regular(training), split);
    if (!context.arguments().has(HOLDOUT)) {
      context.warnOnce(
          Warning.Code.INTERPRETATION,
          Message.of(
              "The model is scored on the patients to whom it was fitted, so the scores are optimistic. To score it on others, use holdout."));
    }
    if (competing == Competing.CENSORED && context.totals().competing() > 0) {
      context.warn(
          Warning.Code.COMPETING_RISKS,
          "Competing outcomes are censored, so both the predicted and the observed risks are overstated. fine-gray/validation allows for them.");
    }
    return new ValidationResult(
        times.stream().map(validation::row).toList(), split.fittedOn(), split.heldOut());
  }

  private ValidationResult.Row row(double time) {
    double[] risks = mix.spread(predictions.by(time));
    if (!scores.reaches(time) || Arrays.stream(risks).anyMatch(Double::isNaN)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Follow-up ends too soon for some of the times, which have no scores. Choose earlier times.");
      return ValidationResult.Row.unscored(time);
    }
    long cases = count(row -> scored.isEvent(row) && scored.stop(row) <= time);
    long controls =
        count(row -> scored.stop(row) > time || scored.status(row) > SurvivalRows.EVENT);
    if (Math.min(cases, controls) < FEW_CASES) {
      context.warn(
          Warning.Code.FEW_EVENTS,
          "At some of the times fewer than ten of the scored patients have had the event, or are known not to have had it, so those scores are unreliable.");
    }
    return ValidationResult.Row.of(
        time,
        scores.at(time, risks),
        scores.bins(risks, context.get(BINS).intValue()).stream()
            .map(bin -> ValidationResult.Bin.of(bin, observed(bin.table(), time)))
            .toList());
  }

  private long count(IntPredicate included) {
    return IntStream.range(0, scored.size()).filter(included).mapToLong(scored::count).sum();
  }

  /** As {@code kaplan-meier} and {@code cumulative-incidence} would give it. */
  private Estimate observed(RiskTable table, double time) {
    return competing == Competing.CENSORED
        ? KaplanMeier.of(table, Interval.LOG_LOG, context.level()).curve().at(time).complement()
        : CumulativeIncidence.of(table, 0, context.level()).at(time);
  }
}
