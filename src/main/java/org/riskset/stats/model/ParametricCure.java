package org.riskset.stats.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.KaplanMeier;

/**
 * A cure model with a parametric latency, by the full likelihood: the logistic mixture of Farewell
 * (1982), or the promotion-time model exp(−θF(t)) of Yakovlev and Tsodikov (1996), whose incidence
 * predictor is log θ. Latency coefficients are log time ratios. Errors come from the information,
 * except with known cures, where {@link KnownCures} is estimated in turn and they need the
 * bootstrap.
 */
public final class ParametricCure extends CureModel {
  private static final int MOST_ROUNDS = 1000;
  private static final double SETTLED = 1e-8;

  private record Outcome(Maximum maximum, double logLikelihood, int iterations, boolean settled) {}

  final TimeLikelihood likelihood;
  private final CureLink link;

  private ParametricCure(
      TimeLikelihood likelihood, TimeLikelihood.Cure cure, Estimates estimates, Outcome outcome) {
    super(cure.incidence(), estimates, outcome.logLikelihood(), outcome.iterations());
    this.likelihood = likelihood;
    this.link = cure.link();
  }

  public static ParametricCure mixture(
      Data data, Distribution distribution, Bootstrap bootstrap, Start start) {
    return fit(data, CureLink.MIXTURE, distribution, bootstrap, start);
  }

  /** With a Weibull F. */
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
    double[] cold = guess(likelihood, link, offset);
    double[] warm = Parametric.warm(likelihood, cold, start.latency());
    cure.incidence().start(warm, start.incidence());
    if (!data.knownCures()) {
      Maximum maximum = Newton.maximise(likelihood, cold, likelihood.evaluate(cold), warm);
      return new ParametricCure(
          likelihood,
          cure,
          Estimates.of(maximum),
          new Outcome(maximum, maximum.evaluation.value, maximum.iterations, true));
    }
    Patients patients = new Patients(rows);
    KnownCures known = new KnownCures(patients);
    Outcome outcome = alternate(likelihood, patients, known, patients.counts(), cold, warm);
    Maximum maximum = outcome.maximum();
    Estimates estimates =
        Estimates.of(maximum.point, maximum.converged && outcome.settled(), maximum.infinite);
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

  /** The events' mean time, and a cured fraction near the end of the Kaplan-Meier curve. */
  private static double[] guess(TimeLikelihood likelihood, CureLink link, int incidenceAt) {
    RiskTable table = RiskTable.of(likelihood.rows);
    double[] point = new double[likelihood.size()];
    point[0] =
        Math.log(
            IntStream.range(0, table.size()).mapToDouble(i -> table.time(i) * table.events(i)).sum()
                / (double) table.totalEvents());
    double plateau = KaplanMeier.of(table).curve().before(Double.POSITIVE_INFINITY).estimate();
    double cured = Math.max(0.05, Math.min(0.999, plateau));
    point[incidenceAt] =
        Math.log(link == CureLink.MIXTURE ? (1 - cured) / cured : -Math.log(cured));
    return point;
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

  @Override
  public List<Coefficient> latency() {
    return Parametric.coefficients(likelihood, estimates);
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
