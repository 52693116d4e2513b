package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import org.riskset.stats.Estimate;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * A fitted model in which some patients never have the event. The incidence coefficients model who
 * is susceptible, and the latency coefficients model the time to the event among the susceptible.
 *
 * <p>Predictions need a fit that {@link #isRegular()}. They take profiles as {@link Design#row}
 * gives them, held fixed over time. If the errors come from the bootstrap and there are fewer than
 * two {@link #refits()}, errors and limits are NaN.
 */
public abstract sealed class CureModel permits ParametricCure, SemiparametricCure {
  /**
   * The input of a cure model.
   *
   * @param rows the data, in a single stratum and with at least one event. A patient's rows must
   *     have no gap, and only the last may end in an outcome.
   * @param incidence the covariates of being susceptible, with a value for each row. They must be
   *     the same in all of a patient's rows; this is not checked.
   * @param latency the covariates of the time to the event, with a value for each row
   * @param knownCures true if a status of 2 or more shows that a patient is cured; false if it
   *     censors them
   */
  public record Data(SurvivalRows rows, Design incidence, Design latency, boolean knownCures) {
    /**
     * Checks the rows.
     *
     * @throws IllegalArgumentException if there is no event, there are several strata, or a patient
     *     has a gap or a row after an outcome
     */
    public Data {
      new Patients(rows).requireUnbroken();
      if (rows.events() == 0 || rows.strata() > 1) {
        throw new IllegalArgumentException("A cure model needs an event, and takes no strata");
      }
    }
  }

  /**
   * Starting values that a fit tries in addition to its three fixed starts. {@link
   * Coefficient#estimates} makes the maps from an earlier fit.
   *
   * @param incidence the incidence coefficients by name; ignored without {@code (intercept)}
   * @param latency the latency coefficients by name
   */
  public record Start(Map<String, Double> incidence, Map<String, Double> latency) {
    /** No additional start. */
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

  /**
   * Returns {@code (intercept)}, then a coefficient for each column of the incidence design. They
   * are on the log odds of being susceptible, or on log θ in the promotion-time model.
   */
  public List<Coefficient> incidence() {
    return incidence.coefficients(estimates);
  }

  /**
   * Returns the latency coefficients: log time ratios in {@link ParametricCure}, and log hazard
   * ratios in {@link SemiparametricCure}.
   */
  public abstract List<Coefficient> latency();

  /** Returns the coefficients of the incidence design's columns, with their covariance. */
  public Slopes incidenceSlopes() {
    return incidence.slopes(estimates);
  }

  /** Returns the coefficients of the latency design's columns, with their covariance. */
  public abstract Slopes latencySlopes();

  /**
   * Returns the number of parameters fitted in both parts. Dropped columns and non-parametric
   * curves do not count.
   */
  public abstract int degreesOfFreedom();

  abstract double cured(double[] point, double[] incidenceProfile);

  /** Returns the probability of being susceptible and still free of the event at a time. */
  abstract double pending(
      double[] point, double[] incidenceProfile, double[] latencyProfile, double time);

  /** Returns whether the fit converged. A coefficient may still be infinite. */
  public boolean converged() {
    return estimates.converged;
  }

  /** Returns whether the fit converged with no infinite coefficient, as predictions need. */
  public boolean isRegular() {
    return estimates.isRegular();
  }

  /** Returns the number of iterations from the start that gave the best fit. */
  public int iterations() {
    return iterations;
  }

  /**
   * Returns the number of bootstrap refits that were regular, and so were used for the errors. It
   * is 0 if no bootstrap was run.
   */
  public int refits() {
    return estimates.refits();
  }

  /** Returns the maximised log-likelihood, or NaN if the fit did not converge. */
  public double logLikelihood() {
    return converged() ? logLikelihood : Double.NaN;
  }

  /** Returns Akaike's criterion, 2·df − 2·log L, or NaN if the fit did not converge. */
  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  /**
   * Predicts the probability of being cured, with logit limits.
   *
   * @param profile a value for each column of the incidence design
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
  public Estimate cureFraction(double[] profile, double level) {
    return estimates.probability(point -> cured(point, profile), Interval.LOGIT, level);
  }

  /**
   * Predicts the survival of the cured and the susceptible together, with log-log limits.
   *
   * @param incidenceProfile a value for each column of the incidence design
   * @param latencyProfile a value for each column of the latency design
   * @param time in the rows' unit
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return S(time); exactly 1 with no error while {@link #latencySurvival} is within 10⁻¹⁴ of 1
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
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

  /**
   * Predicts the survival of the susceptible alone.
   *
   * @param incidenceProfile a value for each column of the incidence design
   * @param latencyProfile a value for each column of the latency design
   * @param time in the rows' unit
   * @return a probability, which in the semiparametric model is 0 past the last event
   */
  public double latencySurvival(double[] incidenceProfile, double[] latencyProfile, double time) {
    return pending(estimates.point, incidenceProfile, latencyProfile, time)
        / (1 - cured(estimates.point, incidenceProfile));
  }

  private double survivalAt(
      double[] point, double[] incidenceProfile, double[] latencyProfile, double time) {
    return cured(point, incidenceProfile) + pending(point, incidenceProfile, latencyProfile, time);
  }

  /**
   * Predicts the probability of being cured, given survival to a time, with logit limits.
   *
   * @param incidenceProfile a value for each column of the incidence design
   * @param latencyProfile a value for each column of the latency design
   * @param from the time that the patient is known to have survived
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the cure fraction divided by S(from)
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
  public Estimate cureFractionFrom(
      double[] incidenceProfile, double[] latencyProfile, double from, double level) {
    return estimates.probability(
        point ->
            cured(point, incidenceProfile)
                / survivalAt(point, incidenceProfile, latencyProfile, from),
        Interval.LOGIT,
        level);
  }

  /**
   * Predicts survival given survival to an earlier time, with log-log limits.
   *
   * @param incidenceProfile a value for each column of the incidence design
   * @param latencyProfile a value for each column of the latency design
   * @param from the time that the patient is known to have survived
   * @param time at or after {@code from}, and measured from the same origin
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return S(time)/S(from)
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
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

  /**
   * Predicts the survival of the susceptible, given survival to an earlier time.
   *
   * @param incidenceProfile a value for each column of the incidence design
   * @param latencyProfile a value for each column of the latency design
   * @param from the time that the patient is known to have survived
   * @param time measured from the same origin; a time before {@code from} is taken as {@code from}
   * @return a probability, or NaN if no susceptible patient survives to {@code from}
   */
  public double latencySurvivalFrom(
      double[] incidenceProfile, double[] latencyProfile, double from, double time) {
    return latencySurvival(incidenceProfile, latencyProfile, Math.max(from, time))
        / latencySurvival(incidenceProfile, latencyProfile, from);
  }
}
