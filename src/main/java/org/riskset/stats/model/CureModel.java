package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import org.riskset.stats.Estimate;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * A model in which some patients never have the event. The incidence coefficients are for being
 * susceptible, and the latency coefficients for the time of those who are.
 */
public abstract sealed class CureModel permits ParametricCure, SemiparametricCure {
  /**
   * What a cure model is fitted on. A patient's rows must have no gap, and the same incidence
   * columns.
   *
   * @param knownCures whether a competing status shows a patient to be cured, or else censors them
   */
  public record Data(SurvivalRows rows, Design incidence, Design latency, boolean knownCures) {
    public Data {
      new Patients(rows).requireUnbroken();
      if (rows.events() == 0 || rows.strata() > 1) {
        throw new IllegalArgumentException("A cure model needs an event, and takes no strata");
      }
    }
  }

  /** Estimates by name, to try as a start besides the usual ones. */
  public record Start(Map<String, Double> incidence, Map<String, Double> latency) {
    public static final Start COLD = new Start(Map.of(), Map.of());
  }

  final LinearPart incidence;
  final Estimates estimates;
  private final double logLikelihood;
  private final int iterations;

  CureModel(LinearPart incidence, Estimates estimates, double logLikelihood, int iterations) {
    this.incidence = incidence;
    this.estimates = estimates;
    this.logLikelihood = logLikelihood;
    this.iterations = iterations;
  }

  public List<Coefficient> incidence() {
    return incidence.coefficients(estimates);
  }

  public abstract List<Coefficient> latency();

  /** How many coefficients were fitted. */
  public abstract int degreesOfFreedom();

  abstract double cured(double[] point, double[] incidenceProfile);

  /** Of being susceptible, and free of the event at a time. */
  abstract double pending(
      double[] point, double[] incidenceProfile, double[] latencyProfile, double time);

  public boolean converged() {
    return estimates.converged;
  }

  public boolean isRegular() {
    return estimates.isRegular();
  }

  public int iterations() {
    return iterations;
  }

  /** How many bootstrap refits were regular, and so went into the errors. */
  public int refits() {
    return estimates.refits();
  }

  /** NaN if the fit did not converge. */
  public double logLikelihood() {
    return converged() ? logLikelihood : Double.NaN;
  }

  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  /** For a row of the incidence design, with logit limits. */
  public Estimate cureFraction(double[] profile, double level) {
    return estimates.probability(point -> cured(point, profile), Interval.LOGIT, level);
  }

  /** Of the cured and the susceptible together, with log-log limits. */
  public Estimate survival(
      double[] incidenceProfile, double[] latencyProfile, double time, double level) {
    if (latencySurvival(incidenceProfile, latencyProfile, time) > 1 - 1e-14) {
      return Estimate.exactly(1);
    }
    return estimates.probability(
        point -> survivalAt(point, incidenceProfile, latencyProfile, time),
        Interval.LOG_LOG,
        level);
  }

  /** Of the susceptible alone. */
  public double latencySurvival(double[] incidenceProfile, double[] latencyProfile, double time) {
    return pending(estimates.point, incidenceProfile, latencyProfile, time)
        / (1 - cured(estimates.point, incidenceProfile));
  }

  private double survivalAt(
      double[] point, double[] incidenceProfile, double[] latencyProfile, double time) {
    return cured(point, incidenceProfile) + pending(point, incidenceProfile, latencyProfile, time);
  }

  /** The cured among those who are known to have reached a time. */
  public Estimate cureFractionFrom(
      double[] incidenceProfile, double[] latencyProfile, double from, double level) {
    return estimates.probability(
        point ->
            cured(point, incidenceProfile)
                / survivalAt(point, incidenceProfile, latencyProfile, from),
        Interval.LOGIT,
        level);
  }

  /** S(time)/S(from). */
  public Estimate survivalFrom(
      double[] incidenceProfile, double[] latencyProfile, double from, double time, double level) {
    if (latencySurvivalFrom(incidenceProfile, latencyProfile, from, time) > 1 - 1e-14) {
      return Estimate.exactly(1);
    }
    return estimates.probability(
        point ->
            survivalAt(point, incidenceProfile, latencyProfile, time)
                / survivalAt(point, incidenceProfile, latencyProfile, from),
        Interval.LOG_LOG,
        level);
  }

  /** Of the susceptible who are known to have reached a time. */
  public double latencySurvivalFrom(
      double[] incidenceProfile, double[] latencyProfile, double from, double time) {
    return latencySurvival(incidenceProfile, latencyProfile, Math.max(from, time))
        / latencySurvival(incidenceProfile, latencyProfile, from);
  }
}
