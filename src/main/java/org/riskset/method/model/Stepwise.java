package org.riskset.method.model;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.method.model.result.SelectionStep;
import org.riskset.result.Warning;
import org.riskset.stats.ChiSquareTest;

/**
 * Stepwise selection from a full model, in both directions. A term is dropped only if no
 * interaction in the model contains it. An interaction is added only if its lower-order terms are
 * in.
 */
public final class Stepwise {
  enum Criterion {
    AIC,
    BIC,
    LRT
  }

  public static final Parameter<Criterion> CRITERION =
      Parameter.choice(
          "criterion",
          Criterion.AIC,
          Message.of(
              "The criterion for each step: a lower AIC, a lower BIC, or a likelihood ratio test."));
  public static final Parameter<Double> ALPHA =
      Parameter.number("alpha", Parameter.Range.PROBABILITY, Message.of("The level of that test."))
          .orElse("0.1")
          .seldomUsed();

  /** A term, and the parameter that lists it. */
  public record Candidate(String part, Term term) {
    boolean holds(Candidate other) {
      return !equals(other) && part.equals(other.part) && term.holds(other.term);
    }
  }

  public record Score(double logLikelihood, int df) {
    double aic() {
      return 2 * (df - logLikelihood);
    }

    public ChiSquareTest against(Score smaller) {
      return requireNonNullElse(
          ChiSquareTest.of(2 * (logLikelihood - smaller.logLikelihood), df - smaller.df),
          ChiSquareTest.NONE);
    }
  }

  enum Action {
    DROP,
    ADD
  }

  /** The AIC and the BIC are those of the model after the step. */
  private record Step(
      Action action, String part, Term term, double aic, double bic, ChiSquareTest test) {}

  private final List<Step> steps = new ArrayList<>();
  private final AnalysisContext context;
  private final List<Candidate> all;
  private final Function<List<Candidate>, Score> fit;
  private final Map<List<Candidate>, Score> scores = new HashMap<>();
  private final Set<List<Candidate>> visited = new HashSet<>();
  private List<Candidate> current;

  public Stepwise(
      AnalysisContext context, List<Candidate> all, Function<List<Candidate>, Score> fit) {
    this.context = context;
    this.all = all;
    this.fit = fit;
    current = all;
    for (Optional<Step> step = next(); step.isPresent(); step = next()) {
      steps.add(step.get());
      current = toggled(new Candidate(step.get().part(), step.get().term()));
    }
    if (scores.values().stream().anyMatch(score -> Double.isNaN(score.logLikelihood()))) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "Some of the models that were tried did not converge, and could not be compared.");
    }
    context.warn(
        Warning.Code.INTERPRETATION,
        "The terms were chosen on these same patients, so the p-values and limits are optimistic.");
  }

  public static List<Candidate> candidates(String part, List<Term> terms) {
    return terms.stream().map(term -> new Candidate(part, term)).toList();
  }

  public static List<Term> terms(String part, List<Candidate> model) {
    return model.stream()
        .filter(candidate -> candidate.part().equals(part))
        .map(Candidate::term)
        .toList();
  }

  public List<Term> chosen(String part) {
    return terms(part, current);
  }

  /** The chosen terms of a part, as an answer lists them. */
  public List<String> chosenNames(String part) {
    return chosen(part).stream().map(Term::toString).toList();
  }

  public List<SelectionStep> steps() {
    return steps.stream()
        .map(
            step ->
                new SelectionStep(
                    Words.of(step.action()),
                    step.part(),
                    step.term().toString(),
                    step.aic(),
                    context.get(CRITERION) == Criterion.BIC ? step.bic() : null,
                    step.test()))
        .toList();
  }

  private Optional<Step> next() {
    visited.add(current);
    List<Step> moves =
        all.stream()
            .filter(this::mayMove)
            .map(this::step)
            .filter(step -> !Double.isNaN(step.aic()))
            .toList();
    // A term that adds no coefficient goes first, whatever the criterion.
    Optional<Step> idle =
        moves.stream()
            .filter(
                step ->
                    step.action() == Action.DROP
                        && step.test().df() == 0
                        && step.aic() <= score(current).aic() + 1e-7)
            .reduce((a, b) -> b);
    if (context.get(CRITERION) != Criterion.LRT) {
      boolean bayesian = context.get(CRITERION) == Criterion.BIC;
      ToDoubleFunction<Step> after = bayesian ? Step::bic : Step::aic;
      double now = bayesian ? bic(score(current)) : score(current).aic();
      return idle.or(
          () ->
              moves.stream()
                  .filter(step -> after.applyAsDouble(step) < now - 1e-7)
                  .min(Comparator.comparingDouble(after)));
    }
    double alpha = context.get(ALPHA);
    Comparator<Step> byP = Comparator.comparingDouble(step -> step.test().p());
    return idle.or(
            () ->
                moves.stream()
                    .filter(step -> step.action() == Action.DROP && step.test().p() > alpha)
                    .max(byP))
        .or(
            () ->
                moves.stream()
                    .filter(step -> step.action() == Action.ADD && step.test().p() < alpha)
                    .min(byP));
  }

  /** It is the events, and not the patients, that carry a survival model's information. */
  private double bic(Score score) {
    return score.df() * Math.log(context.totals().events()) - 2 * score.logLikelihood();
  }

  private boolean mayMove(Candidate candidate) {
    boolean free =
        current.contains(candidate)
            ? current.stream().noneMatch(other -> other.holds(candidate))
            : all.stream().filter(candidate::holds).allMatch(current::contains);
    return free && !visited.contains(toggled(candidate));
  }

  private Step step(Candidate candidate) {
    Score now = score(current);
    Score then = score(toggled(candidate));
    boolean drop = current.contains(candidate);
    return new Step(
        drop ? Action.DROP : Action.ADD,
        candidate.part(),
        candidate.term(),
        then.aic(),
        bic(then),
        drop ? now.against(then) : then.against(now));
  }

  private List<Candidate> toggled(Candidate candidate) {
    return all.stream()
        .filter(other -> current.contains(other) != other.equals(candidate))
        .toList();
  }

  private Score score(List<Candidate> model) {
    return scores.computeIfAbsent(model, fit);
  }
}
