package org.riskset.stats.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;

/** A fitted model of proportional hazards, be they cause-specific or of the subdistribution. */
public abstract sealed class HazardModel permits Cox, FineGray {
  final PartialFit fit;

  /** On the scale of the fit. */
  final double[][] variance;

  HazardModel(PartialFit fit, boolean sandwich) {
    this.fit = fit;
    this.variance = sandwich ? new Residuals(fit).sandwich() : fit.maximum.variance();
  }

  public List<Coefficient> coefficients() {
    return fit.coefficients(variance);
  }

  /** How many columns were not dropped. */
  public int degreesOfFreedom() {
    return variance.length;
  }

  public boolean converged() {
    return fit.maximum.converged;
  }

  /** Whether it converged with every coefficient finite, as diagnostics and predictions need. */
  public boolean isRegular() {
    return fit.maximum.isRegular();
  }

  public int iterations() {
    return fit.maximum.iterations;
  }

  public double nullLogLikelihood() {
    return fit.atZero.value;
  }

  /** NaN if the fit did not converge. */
  public double logLikelihood() {
    return converged() ? fit.maximum.evaluation.value : Double.NaN;
  }

  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  /** βᵀV⁻¹β, or null unless the fit is regular. */
  public @Nullable ChiSquareTest wald() {
    Cholesky factors = Cholesky.of(variance);
    return isRegular()
        ? ChiSquareTest.of(factors.quadraticForm(fit.maximum.point), factors.rank())
        : null;
  }

  public Residuals residuals() {
    return new Residuals(fit);
  }

  public Proportionality proportionality(Proportionality.Transform transform) {
    return new Proportionality(fit, transform);
  }
}
