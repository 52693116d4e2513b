package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * A cure model with a parametric latency, fitted by the full likelihood. It is either the logistic
 * mixture of Farewell (1982) or the promotion-time model of Yakovlev and Tsodikov (1996). The
 * latency is as in {@link Parametric}, so its coefficients are log time ratios.
 *
 * <p>The likelihood can have several maxima, so a fit tries three fixed starts and keeps the best.
 * Errors come from the information. With known cures, the time until a cure is recognised is
 * estimated too, without covariates, and errors come from the bootstrap.
 */
public final class ParametricCure extends CureModel {
  private static final int MOST_ROUNDS = 1000;
  private static final double SETTLED = 1e-8;

  /** The last fit of a search. With known cures, the log-likelihood includes their contribution. */
  private record Outcome(Maximum maximum, double logLikelihood, int iterations, boolean settled) {
    double height() {
      return maximum.converged && settled ? logLikelihood : Double.NaN;
    }
  }

  final TimeLikelihood likelihood;
  private final CureLink link;
  private boolean noCure;

  private ParametricCure(
      TimeLikelihood likelihood, TimeLikelihood.Cure cure, Estimates estimates, Outcome outcome) {
    super(cure.incidence(), estimates, outcome.logLikelihood(), outcome.iterations());
    this.likelihood = likelihood;
    this.link = cure.link();
  }

  /**
   * Fits the mixture S(t) = 1 − π + π·Sᵤ(t), where logit π is the incidence predictor and Sᵤ is the
   * survival of the susceptible.
   *
   * @param data the rows and designs; no row may start below 0
   * @param distribution the distribution of the time to the event among the susceptible
   * @param bootstrap used only with known cures, and only if the fit is regular
   * @param start an additional start, or {@link CureModel.Start#COLD}
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if a row starts below 0, or a design has another number of
   *     rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static ParametricCure mixture(
      Data data, Distribution distribution, Bootstrap bootstrap, Start start) {
    return fit(data, CureLink.MIXTURE, distribution, bootstrap, start);
  }

  /**
   * Fits the promotion-time model S(t) = exp(−θF(t)), where log θ is the incidence predictor and F
   * is a Weibull distribution function. The cure fraction is exp(−θ).
   *
   * @param data the rows and designs; no row may start below 0
   * @param bootstrap used only with known cures, and only if the fit is regular
   * @param start an additional start, or {@link CureModel.Start#COLD}
   * @return the fit; see {@link #isRegular()} and {@link #findsNoCure()}
   * @throws IllegalArgumentException if a row starts below 0, or a design has another number of
   *     rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static ParametricCure promotionTime(Data data, Bootstrap bootstrap, Start start) {
    return fit(data, CureLink.PROMOTION, Distribution.WEIBULL, bootstrap, start);
  }

  private static ParametricCure fit(
      Data data, CureLink link, Distribution distribution, Bootstrap bootstrap, Start start) {
    SurvivalRows rows = data.rows();
    LinearPart latency = new LinearPart(data.latency(), rows, 0);
    int offset = latency.end() + TimeLikelihood.scales(rows, distribution);
    TimeLikelihood.Cure cure =
        new TimeLikelihood.Cure(link, new LinearPart(data.incidence(), rows, offset));
    TimeLikelihood likelihood = new TimeLikelihood(rows, distribution, latency, cure);
    List<double[]> starts = new ArrayList<>(CureStarts.of(likelihood, cure));
    double[] cold = starts.get(0);
    if (!start.equals(Start.COLD)) {
      double[] warm = Parametric.warm(likelihood, cold, start.latency());
      cure.incidence().start(warm, start.incidence());
      starts.add(warm);
    }
    if (!data.knownCures()) {
      Outcome outcome =
          CureStarts.highest(starts, from -> climb(likelihood, from), Outcome::height);
      return withoutCure(likelihood, cure, outcome)
          .orElseGet(
              () -> new ParametricCure(likelihood, cure, Estimates.of(outcome.maximum()), outcome));
    }
    Patients patients = new Patients(rows);
    KnownCures known = new KnownCures(patients);
    Outcome outcome =
        CureStarts.highest(
            starts,
            from -> alternate(likelihood, patients, known, patients.counts(), from, from),
            Outcome::height);
    Maximum maximum = outcome.maximum();
    Estimates estimates = Estimates.withoutErrors(maximum, outcome.settled());
    List<double[]> refits =
        (estimates.isRegular() ? bootstrap : Bootstrap.NONE)
            .refit(
                patients.counts(),
                weights ->
                    Optional.of(
                            alternate(likelihood, patients, known, weights, cold, maximum.point))
                        .filter(refit -> refit.settled() && refit.maximum().isRegular())
                        .map(refit -> refit.maximum().point));
    return new ParametricCure(likelihood, cure, estimates.withRefits(refits), outcome);
  }

  private static Outcome climb(TimeLikelihood likelihood, double[] from) {
    Maximum maximum = Newton.maximise(likelihood, from, likelihood.evaluate(from));
    return new Outcome(maximum, maximum.evaluation.value, maximum.iterations, true);
  }

  /**
   * Fits the limit in which nobody is cured, and returns it if its likelihood is as high. As θ
   * grows and F shrinks, the promotion-time model becomes a Weibull model of both parts' columns.
   * Newton's method approaches that limit too slowly, so it is fitted directly.
   */
  private static Optional<ParametricCure> withoutCure(
      TimeLikelihood likelihood, TimeLikelihood.Cure cure, Outcome found) {
    if (cure.link() != CureLink.PROMOTION) {
      return Optional.empty();
    }
    Parametric limit =
        Parametric.fit(
            likelihood.rows,
            CureStarts.columnsOf(likelihood.rows, likelihood.latency, cure.incidence()),
            Distribution.WEIBULL);
    if (!limit.converged()
        || found.logLikelihood() > limit.logLikelihood() + CureStarts.SAME_HEIGHT) {
      return Optional.empty();
    }
    Estimates none = Estimates.unbounded(found.maximum().point, 0, cure.incidence().offset);
    ParametricCure model =
        new ParametricCure(
            likelihood,
            cure,
            none,
            new Outcome(found.maximum(), limit.logLikelihood(), found.iterations(), true));
    model.noCure = true;
    return Optional.of(model);
  }

  private static Outcome alternate(
      TimeLikelihood model,
      Patients patients,
      KnownCures known,
      double[] weights,
      double[] cold,
      double[] warm) {
    double[] susceptible = SemiparametricCure.firstGuess(patients, true);
    double[] point = warm;
    for (int round = 1; ; round++) {
      KnownCures.Fit unshown = known.new Fit(weights, susceptible);
      TimeLikelihood likelihood = model.given(weights, unshown.logUnshown);
      Maximum maximum = Newton.maximise(likelihood, cold, likelihood.evaluate(cold), point);
      double[] next = likelihood.susceptible(maximum.point);
      boolean settled = Matrices.distance(next, susceptible) < SETTLED;
      if (settled || round == MOST_ROUNDS || !maximum.converged) {
        return new Outcome(maximum, maximum.evaluation.value + unshown.logHazards, round, settled);
      }
      susceptible = next;
      point = maximum.point;
    }
  }

  /**
   * Returns the latency's intercept, log time ratios and log scale, named as in {@link
   * Parametric#coefficients()}.
   */
  @Override
  public List<Coefficient> latency() {
    return Parametric.coefficients(likelihood, estimates);
  }

  @Override
  public Slopes latencySlopes() {
    return likelihood.latency.slopes(estimates);
  }

  /**
   * Returns whether the promotion-time likelihood is highest in the limit where nobody is cured. If
   * so, the fit is not regular, no coefficient has an estimate, and the log-likelihood is that of
   * the limiting Weibull model. Always false for a mixture or with known cures.
   */
  public boolean findsNoCure() {
    return noCure;
  }

  @Override
  public int degreesOfFreedom() {
    return likelihood.size();
  }

  @Override
  double cured(double[] point, double[] profile) {
    return Math.exp(link.cured(Jet.variable(0, incidence.value(profile, point))).value);
  }

  @Override
  double pending(double[] point, double[] incidenceProfile, double[] latencyProfile, double time) {
    double hazard =
        likelihood.cumulativeHazard(
            point, likelihood.latency.value(latencyProfile, point), 0, time);
    return Math.exp(
        link.pending(
                Jet.variable(0, incidence.value(incidenceProfile, point)), Jet.variable(1, hazard))
            .value);
  }
}
