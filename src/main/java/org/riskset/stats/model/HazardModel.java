package org.riskset.stats.model;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;

/**
 * A fitted proportional hazards model: of the cause-specific hazard in {@link Cox}, or of the
 * subdistribution hazard in {@link FineGray}. In the latter, the likelihoods are
 * pseudo-likelihoods.
 */
public abstract sealed class HazardModel implements HazardFit permits Cox, FineGray {
  final PartialFit fit;

  /** The variance of the coefficients of the standardised columns. */
  final double[][] variance;

  /** Null if the variance is the inverse information. */
  final @Nullable Sandwich sandwich;

  HazardModel(PartialFit fit, @Nullable Sandwich sandwich) {
    this.fit = fit;
    this.sandwich = sandwich;
    this.variance =
        sandwich == null ? fit.maximum.variance() : new Residuals(fit).variance(sandwich);
  }

  /**
   * Returns a log hazard ratio for each column of the design, in order. A column without an
   * estimate is included, and its {@link Coefficient#state()} says why.
   */
  @Override
  public List<Coefficient> coefficients() {
    return fit.coefficients(variance);
  }

  @Override
  public Slopes slopes() {
    return Slopes.of(coefficients(), fit.likelihood.x, variance);
  }

  /** Returns the number of columns that were not dropped. */
  @Override
  public int degreesOfFreedom() {
    return variance.length;
  }

  /** Returns whether the likelihood stopped rising. A coefficient may still be infinite. */
  @Override
  public boolean converged() {
    return fit.maximum.converged;
  }

  /**
   * Returns whether the fit converged with every coefficient finite, as diagnostics and predictions
   * need.
   */
  public boolean isRegular() {
    return fit.maximum.isRegular();
  }

  /** Returns the number of Newton iterations, from 0 to 200. */
  @Override
  public int iterations() {
    return fit.maximum.iterations;
  }

  /** Returns the log partial likelihood at β = 0. */
  @Override
  public double nullLogLikelihood() {
    return fit.atZero.value;
  }

  /** Returns the maximised log partial likelihood, or NaN if the fit did not converge. */
  @Override
  public double logLikelihood() {
    return converged() ? fit.maximum.evaluation.value : Double.NaN;
  }

  /** Returns Akaike's criterion, 2·df − 2·log L, or NaN if the fit did not converge. */
  @Override
  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  /**
   * Tests β = 0 by Wald's statistic βᵀV⁻¹β, where V is this model's variance: the sandwich for a
   * robust Cox or a Fine-Gray model.
   *
   * @return the test, with the rank of V as df; null if that rank is 0 or the fit is not regular
   */
  @Override
  public @Nullable ChiSquareTest wald() {
    Cholesky factors = Cholesky.of(variance);
    return isRegular()
        ? ChiSquareTest.of(factors.quadraticForm(fit.maximum.point), factors.rank())
        : null;
  }

  /** Computes the residuals. The fit must be regular. */
  public Residuals residuals() {
    return new Residuals(fit);
  }

  /**
   * Tests the assumption of proportional hazards. The fit must be regular.
   *
   * @param transform the function of time along which the coefficients might drift
   */
  public Proportionality proportionality(Proportionality.Transform transform) {
    return new Proportionality(fit, transform);
  }

  /**
   * Refits the model with some coefficients that change with time. An iteration costs a pass over
   * the rows for each period, or some tens of passes for log t, whatever the number of event times.
   *
   * @param varies tests the index of a column of the design
   * @param course how those columns' coefficients change
   * @throws Design.TooWide if there would be more than {@link Design#MOST_COLUMNS} coefficients
   * @throws IllegalArgumentException if the course is logarithmic and an event is not after time 0
   */
  public VaryingEffects varying(IntPredicate varies, TimeCourse course) {
    return new VaryingEffects(this, varies, course);
  }
}
