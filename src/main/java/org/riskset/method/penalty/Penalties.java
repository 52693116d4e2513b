package org.riskset.method.penalty;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Term;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.stats.model.PenalisedFit;
import org.riskset.stats.model.Penalty;

/** The parameters of a penalty, and the search for its size. */
public final class Penalties {
  /** What a search charges for each coefficient that is not 0. */
  enum Criterion {
    AIC,
    BIC
  }

  public static final Parameter<Penalty.Kind> PENALTY =
      Parameter.choice(
              "penalty",
              Penalty.Kind.class,
              Message.of(
                  "Shrink the coefficients towards no effect. The lasso also removes some. There are then no confidence intervals or p-values."))
          .seldomUsed()
          .listedIfGiven();
  static final Parameter<Double> LAMBDA =
      Parameter.number(
              "lambda",
              Parameter.Range.POSITIVE,
              Message.of(
                  "The size of the penalty, such as 0.05. Without it, the lasso searches for one."))
          .seldomUsed()
          .listedIfGiven();
  static final Parameter<Criterion> CRITERION =
      Parameter.choice(
              "criterion",
              Criterion.AIC,
              Message.of("What that search minimises. BIC tends to keep fewer terms."))
          .seldomUsed()
          .listedIfGiven();

  public static final RCode IN_R = new RCode(Penalties.class, "penalty.R");

  /** The fit that an answer reports, and what it says of the penalty. */
  public record Chosen<F extends PenalisedFit>(F fit, PenaltyResult penalty) {
    /** The count of non-zero coefficients is a model's size only under the lasso. */
    public double aic(int intercepts) {
      return fit.penalty().kind() == Penalty.Kind.LASSO
          ? 2 * (intercepts + fit.nonZero() - fit.logLikelihood())
          : Double.NaN;
    }
  }

  private Penalties() {}

  /** Adds the penalty's parameters and table to a model. */
  public static Analysis offeredBy(Analysis model) {
    TableSource path =
        TableSource.of(Message.of("Search for the penalty"), Shrinkable::penalty)
            .then(PenaltyResult::path);
    return model
        .taking(PENALTY, LAMBDA, CRITERION)
        .showing(path, path.inEach(AnalysisResult::groups))
        .describedAs(
            in ->
                in.find(PENALTY).isEmpty()
                    ? model.methods().apply(in)
                    : Message.of("%s %s", model.methods().apply(in), methods(in)));
  }

  /** The name of the criterion that a search used. */
  static String criterion(Presentation in) {
    return in.language().word(Words.of(in.find(CRITERION).orElse(Criterion.AIC)));
  }

  private static Message methods(Presentation in) {
    return in.find(LAMBDA)
        .map(
            lambda ->
                Message.of(
                    "The likelihood is penalised (%s, lambda = %s) on standardised terms, so the estimates are shrunk and have no confidence intervals.",
                    in.word(PENALTY), in.language().exact(lambda)))
        .orElseGet(
            () ->
                Message.of(
                    "The likelihood is penalised (%s, lambda chosen by %s among 50 values) on standardised terms, so the estimates are shrunk and have no confidence intervals.",
                    in.word(PENALTY), criterion(in)));
  }

  /** Says whether a request has a penalty, and refuses parameters that would have no effect. */
  public static boolean isAsked(AnalysisContext context) {
    Arguments given = context.arguments();
    if (!given.has(PENALTY) && (given.has(LAMBDA) || given.has(CRITERION))) {
      throw Refusal.invalid(
          "lambda and criterion belong to a penalty. Add penalty=lasso, or leave them out.");
    }
    if (given.has(LAMBDA) && given.has(CRITERION)) {
      throw Refusal.invalid("criterion chooses lambda. Give only one of them.");
    }
    if (given.has(PENALTY) && given.get(PENALTY) == Penalty.Kind.RIDGE && !given.has(LAMBDA)) {
      throw Refusal.invalid(
          "penalty=ridge needs lambda, such as lambda=0.1. Only the lasso searches for one.");
    }
    return given.has(PENALTY);
  }

  /**
   * Refuses what is not defined under a penalty: a spline among the terms, or any of these
   * parameters.
   */
  public static void refuse(AnalysisContext context, List<Term> terms, Parameter<?>... undefined) {
    Stream<String> splines =
        terms.stream().filter(term -> term.parts().get(0).spline()).map(Term::toString);
    Stream<String> given =
        Stream.of(undefined).filter(parameter -> isInUse(context, parameter)).map(Parameter::name);
    Optional<String> first = Stream.concat(splines, given).findFirst();
    if (first.isPresent()) {
      throw Refusal.invalid(
          "%s is not defined under a penalty. Leave out one of them.", first.get());
    }
  }

  /** robust=false and bootstrap=0 ask for nothing. */
  private static boolean isInUse(AnalysisContext context, Parameter<?> parameter) {
    return context.arguments().has(parameter)
        && !List.<Object>of(false, 0L).contains(context.get(parameter));
  }

  /** Fits the penalty that is given, or else takes the best fit of the lasso's path. */
  public static <F extends PenalisedFit> Chosen<F> choose(
      AnalysisContext context, Function<Penalty, F> fit, Supplier<List<F>> path) {
    if (context.arguments().has(LAMBDA)) {
      double lambda = context.get(LAMBDA);
      return new Chosen<>(
          fit.apply(new Penalty(context.get(PENALTY), lambda)), new PenaltyResult(lambda, null));
    }
    List<F> fits = path.get();
    if (!(fits.get(0).penalty().lambda() > 0)) {
      throw new NoAnswer(
          Message.of(
              "No term is related to the event in these rows, so there is no lambda to search for."));
    }
    double charge =
        context.get(CRITERION) == Criterion.AIC ? 2 : Math.log(context.totals().events());
    List<PenaltyResult.Trial> trials =
        fits.stream()
            .map(
                own ->
                    new PenaltyResult.Trial(
                        own.penalty().lambda(),
                        own.nonZero(),
                        charge * own.nonZero() - 2 * own.logLikelihood()))
            .toList();
    if (trials.stream().anyMatch(trial -> Double.isNaN(trial.criterion()))) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "Some of the models that were tried did not converge, and could not be compared.");
    }
    int best = lowest(trials);
    return new Chosen<>(fits.get(best), new PenaltyResult(trials.get(best).lambda(), trials));
  }

  /** Of criteria that differ only by rounding, it takes that of the largest penalty. */
  private static int lowest(List<PenaltyResult.Trial> trials) {
    double least =
        trials.stream()
            .mapToDouble(PenaltyResult.Trial::criterion)
            .filter(Double::isFinite)
            .min()
            .orElse(0);
    return IntStream.range(0, trials.size())
        .filter(i -> trials.get(i).criterion() <= least + 1e-7)
        .findFirst()
        .orElse(0);
  }
}
