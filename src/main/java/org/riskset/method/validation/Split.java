package org.riskset.method.validation;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.Condition;
import org.riskset.method.casemix.CaseMix;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Term;
import org.riskset.result.Warning;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.select.SelectionCounts;
import org.riskset.stats.SurvivalRows;

/** The patients on whom a model is fitted, and those on whom it is scored. */
final class Split {
  private final AnalysisContext context;
  private final @Nullable Condition holdout;

  private final List<String> strata;

  /** Each patient's first row. Only a patient with a gap has others. */
  private final RowSet first;

  private final AnalysisContext training;
  private final int[] chosen;
  private final SurvivalRows scored;

  /** Selects the rows, and refuses follow-up that cannot be scored. */
  Split(AnalysisContext context, List<String> categories) {
    Curves.refuseRecurrent(context);
    this.context = context;
    holdout = context.arguments().find(Validation.HOLDOUT).orElse(null);
    DoublePredicate held = holdout == null ? value -> true : test(context, holdout);
    strata = context.categories(CommonParameters.STRATA);
    training = holdout == null ? context : context.where(holdout.negated());
    first =
        context.firstRows(
            Stream.of(
                    Term.variables(context.get(ModelData.TERMS)).stream(),
                    strata.stream(),
                    categories.stream(),
                    Stream.ofNullable(holdout).map(Condition::variable))
                .flatMap(names -> names)
                .toList());

    SurvivalRows everyone = first.survival(List.of());
    checkFollowUp(everyone);
    double[] values = holdout == null ? new double[first.size()] : first.values(holdout.variable());
    IntPredicate isScored = row -> held.test(values[row]);
    chosen = IntStream.range(0, first.size()).filter(isScored).toArray();
    scored = everyone.where(isScored);
    if (holdout != null) {
      requireBothParts();
    }
    if (scored.events() > 0) {
      context.restsOn(null, scored.events()); // the observed risk would give a few events away
    }
  }

  private static DoublePredicate test(AnalysisContext context, Condition condition) {
    try {
      return condition.test(context.variable(condition.variable()));
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("%s", Validation.HOLDOUT.name()));
    }
  }

  private void checkFollowUp(SurvivalRows everyone) {
    List<String> varying = context.totals().varying();
    if (!varying.isEmpty()) {
      throw Refusal.invalid(
          "%s changes over time, but a prediction is scored from fixed values. Add a landmark, which may be 0, or use a baseline covariate of it.",
          varying.get(0));
    }
    if (context.totals().returning() > 0) {
      throw Refusal.invalid(
          "Some patients return to the state, but each patient has one prediction to score. Use states that cannot be entered twice.");
    }
    if (IntStream.range(0, everyone.size())
        .anyMatch(row -> everyone.start(row) != everyone.start(0))) {
      throw Refusal.invalid(
          "Predictions are scored from a common start, but some patients enter late. Add a landmark, or use scale=entry.");
    }
    if (everyone.size() > 0 && context.get(Validation.TIMES).get(0) <= everyone.start(0)) {
      throw Refusal.invalid(
          "times must come after %s, where follow-up starts. Time keeps its zero under from and landmark.",
          Numbers.text(everyone.start(0)));
    }
    if (context.totals().interrupted() > 0) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some patients have a gap in their follow-up. For the scores, they are censored where it begins.");
    }
  }

  private void requireBothParts() {

    if (scored.size() == 0) {
      throw new NoAnswer(
          Message.of("No selected patient satisfies holdout, so there is nobody to score."));
    }
    if (scored.events() == context.totals().events()) {
      throw new NoAnswer(
          Message.of(
              "The patients outside holdout have no event, so no model can be fitted. Hold out fewer."));
    }
    long held = Arrays.stream(chosen).mapToLong(first::count).sum();
    context.restsOn(null, Math.min(held, first.total() - held));
  }

  /** The request, restricted to the patients on whom the model is fitted. */
  AnalysisContext training() {
    return training;
  }

  /** One row for each scored patient, or for each set of identical ones. */
  SurvivalRows scored() {
    return scored;
  }

  /** The values of the scored patients, in the order of their rows. */
  CaseMix caseMix(FittedHazardModel<?> fitted) {
    return new CaseMix(fitted, strata, first, chosen);
  }

  /** Counts those on whom the model has been fitted, if some are held out. */
  ValidationResult.@Nullable Subset fittedOn() {
    SelectionCounts.Totals fitted = training.totals();
    return holdout == null ? null : ValidationResult.Subset.of(fitted.patients(), fitted.events());
  }

  /** Counts the others. */
  ValidationResult.@Nullable Subset heldOut() {
    SelectionCounts.Totals all = context.totals();
    SelectionCounts.Totals fitted = training.totals();
    return holdout == null
        ? null
        : ValidationResult.Subset.of(
            all.patients() - fitted.patients(), all.events() - fitted.events());
  }
}
