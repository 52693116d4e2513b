package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.riskset.stats.Matrices;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * The mixture cure model with a logistic incidence and a Cox latency (Sy and Taylor 2000; Peng and
 * Dear 2000), fitted by EM with Breslow's ties.
 *
 * <p>Survival is 1 − π + π·Sᵤ(t), where π is the probability of being susceptible. The latency is
 * Sᵤ(t) = exp(−Λ₀(t)·exp(xβ)), where Λ₀ is the weighted Breslow estimate, and it is 0 past the last
 * event. Under late entry the incidence has the offset log Sᵤ(entry). Errors come from the
 * bootstrap, with each refit starting from the estimate.
 */
public final class SemiparametricCure extends CureModel {
  /** A censored patient's chance of being susceptible, at each of the starts. */
  private static final List<Double> FIRST_CHANCES = List.of(0.1, 0.5, 0.9);

  final CureEm.Model model;
  final Design design;

  /** Where EM ended, or its first start if it failed. */
  final double[] state;

  private SemiparametricCure(CureEm.Model model, Design design, CureEm em, Estimates estimates) {
    super(model.incidence(), estimates, em.logLikelihood(), em.rounds());
    this.model = model;
    this.design = design;
    state =
        Arrays.stream(em.state()).allMatch(Double::isFinite)
            ? em.state()
            : state(model, Start.COLD, FIRST_CHANCES.get(0));
  }

  /**
   * Fits the model from three fixed starts, and keeps the fit with the highest likelihood.
   *
   * @param data the rows and designs
   * @param bootstrap the resamples of patients for the errors, run only if the fit is regular. With
   *     {@link Bootstrap#NONE} the errors are NaN.
   * @param start an additional start, or {@link CureModel.Start#COLD}
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if a design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static SemiparametricCure fit(Data data, Bootstrap bootstrap, Start start) {
    SurvivalRows rows = data.rows();
    Patients patients = new Patients(rows);
    RiskSets sets = new RiskSets(rows);
    CureEm.Model model =
        new CureEm.Model(
            patients,
            sets,
            new LinearPart(data.incidence(), rows, 0),
            PartialFit.estimable(sets, data.latency()),
            data.knownCures() ? new KnownCures(patients) : null);
    List<double[]> starts = new ArrayList<>();
    FIRST_CHANCES.forEach(chance -> starts.add(state(model, Start.COLD, chance)));
    if (!start.equals(Start.COLD)) {
      starts.add(state(model, start, FIRST_CHANCES.get(0)));
    }
    CureEm em =
        CureStarts.highest(
            starts,
            from -> new CureEm(model, patients.counts(), from),
            fit -> fit.estimates().converged ? fit.logLikelihood() : Double.NaN);
    double[] found = em.state();
    List<double[]> refits =
        (em.estimates().isRegular() ? bootstrap : Bootstrap.NONE)
            .refit(
                patients.counts(),
                weights ->
                    Optional.of(new CureEm(model, weights, found).estimates())
                        .filter(Estimates::isRegular)
                        .map(refit -> refit.point));
    return new SemiparametricCure(model, data.latency(), em, em.estimates().withRefits(refits));
  }

  private static double[] state(CureEm.Model model, Start start, double chance) {
    double[] parameters = new double[model.parameters()];
    model.incidence().start(parameters, start.incidence());
    System.arraycopy(
        model.latency().scaled(start.latency()),
        0,
        parameters,
        model.incidence().size(),
        model.latency().width);
    return DoubleStream.concat(
            Arrays.stream(parameters),
            Arrays.stream(firstGuess(model.patients(), model.known() != null, chance)))
        .toArray();
  }

  /** Each patient's chance of being susceptible, before anything is fitted. */
  static double[] firstGuess(Patients patients, boolean knownCures) {
    return firstGuess(patients, knownCures, FIRST_CHANCES.get(0));
  }

  private static double[] firstGuess(Patients patients, boolean knownCures, double chance) {
    return IntStream.range(0, patients.size())
        .map(patients::status)
        .mapToDouble(
            status ->
                status == SurvivalRows.EVENT
                    ? 1
                    : knownCures && status > SurvivalRows.EVENT ? 0 : chance)
        .toArray();
  }

  /** Returns a log hazard ratio for each column of the latency design. There is no intercept. */
  @Override
  public List<Coefficient> latency() {
    return estimates.slopes(design, model.latency(), incidence.size());
  }

  @Override
  public Slopes latencySlopes() {
    return estimates.joint(design, model.latency(), incidence.size());
  }

  @Override
  public int degreesOfFreedom() {
    return model.parameters();
  }

  @Override
  double cured(double[] point, double[] profile) {
    return Logistic.probability(-incidence.value(profile, point));
  }

  @Override
  double pending(double[] point, double[] incidenceProfile, double[] latencyProfile, double time) {
    if (time > point[point.length - 1]) {
      return 0;
    }
    double[] beta = Arrays.copyOfRange(point, incidence.size(), model.parameters());
    double baseline = point[model.parameters() + Sorted.countUpTo(model.sets().times, time)];
    return (1 - cured(point, incidenceProfile))
        * Math.exp(
            -baseline * Math.exp(Matrices.dot(model.latency().standardised(latencyProfile), beta)));
  }
}
