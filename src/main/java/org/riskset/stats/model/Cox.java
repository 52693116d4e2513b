package org.riskset.stats.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Cores;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * The proportional hazards model h(t | x) = h₀(t)·exp(xβ) of Cox (1972), fitted by partial
 * likelihood on (start, stop] rows, with a baseline for each stratum. Competing failures count as
 * censored, and {@link Ties} chooses the handling of tied events.
 */
public final class Cox extends HazardModel {
  private Cox(PartialFit fit, @Nullable Sandwich sandwich) {
    super(fit, sandwich);
  }

  /**
   * Fits the model by Newton's method, starting from β = 0.
   *
   * @param rows the data, with at least one event
   * @param design the covariates, with a value for each row
   * @param ties the handling of tied events
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no event, or the design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Cox fit(SurvivalRows rows, Design design, Ties ties) {
    return fit(rows, design, ties, Map.of());
  }

  /**
   * Fits the model from earlier estimates. They can save iterations, and do not change the result.
   *
   * @param rows the data, with at least one event
   * @param design the covariates, with a value for each row
   * @param ties the handling of tied events
   * @param start starting values by coefficient name, as {@link Coefficient#estimates} gives; may
   *     be empty
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no event, or the design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Cox fit(SurvivalRows rows, Design design, Ties ties, Map<String, Double> start) {
    return new Cox(new PartialFit(new RiskSets(rows), design, ties, start), null);
  }

  /**
   * Returns the same fit with the sandwich variance of Lin and Wei (1989), clustered by patient
   * (see {@link SurvivalRows#withPatients}). The standard errors and {@link #wald()} use that
   * variance; the other tests do not.
   */
  public Cox robust() {
    return new Cox(fit, Sandwich.BY_PATIENT);
  }

  /**
   * Returns the same fit with the sandwich variance by cluster, with no small-sample factor.
   *
   * @param clusters each row's cluster, numbered from 0
   * @throws IllegalArgumentException if there is not one for each row, or one is negative
   */
  public Cox clustered(int[] clusters) {
    return new Cox(fit, Sandwich.byCluster(clusters.clone()));
  }

  /**
   * Refits the model with a gamma frailty that the rows of a cluster share.
   *
   * @param clusters each row's cluster, numbered from 0
   * @throws IllegalArgumentException if this fit is not regular, there is not a cluster for each
   *     row, or one is negative
   */
  public Frailty withFrailty(int[] clusters) {
    return new Frailty(this, clusters);
  }

  /**
   * Predicts survival for covariates that stay fixed over time. The fit must be regular.
   *
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   * @param baseline the estimator of the curve
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return a curve with log-log limits. It ends at the stratum's last stop, unless the baseline
   *     reaches 0 and stays there for ever.
   * @throws IllegalArgumentException if the level is out of range
   */
  public StepCurve survival(double[] profile, int stratum, Baseline baseline, double level) {
    double z = Normal.critical(level);
    return baseline.curve(
        this,
        profile,
        stratum,
        Estimate.exactly(1),
        (survival, se) -> survival == 0 ? Estimate.ZERO : Interval.LOG_LOG.around(survival, se, z));
  }

  /**
   * Tests β = 0 by the likelihood ratio, 2(log L(β) − log L(0)).
   *
   * @return the test, or null if no column was kept or the fit did not converge
   */
  public @Nullable ChiSquareTest likelihoodRatio() {
    return ChiSquareTest.of(2 * (logLikelihood() - nullLogLikelihood()), degreesOfFreedom());
  }

  /**
   * Tests β = 0 by the score statistic U(0)ᵀI(0)⁻¹U(0), which does not need a converged fit.
   *
   * @return the test, or null if no column was kept
   */
  public @Nullable ChiSquareTest score() {
    return ChiSquareTest.of(
        Cholesky.exact(fit.atZero.information).quadraticForm(fit.atZero.gradient),
        degreesOfFreedom());
  }

  /**
   * Tests β = 0 by Terrell's gradient statistic, U(0)ᵀβ.
   *
   * @return the test, or null if no column was kept or the fit is not regular
   */
  public @Nullable ChiSquareTest gradient() {
    return fit.maximum.isRegular()
        ? ChiSquareTest.of(Matrices.dot(fit.atZero.gradient, fit.maximum.point), degreesOfFreedom())
        : null;
  }

  /**
   * Computes Harrell's C. Each event is compared with the rows of its stratum at risk then, except
   * tied events. Equal predictors count ½.
   *
   * @return the proportion of pairs in which the event has the higher predictor; NaN if no pair can
   *     be compared or the fit did not converge
   */
  public double concordance() {
    double[] predictor = new double[fit.design.rows()];
    Cores.forBlocks(
        predictor.length,
        (from, to) -> fit.likelihood.x.addLinear(predictor, fit.maximum.point, from, to));
    return converged() ? Concordance.of(fit.likelihood.sets, predictor) : Double.NaN;
  }
}
