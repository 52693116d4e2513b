package org.riskset.stats.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;

/** What every fit by partial likelihood tells of its log hazard ratios. */
public interface HazardFit {
  /** Returns every coefficient in order, including those without an estimate. */
  List<Coefficient> coefficients();

  /** Returns the coefficients with their covariance. */
  Slopes slopes();

  /** Returns the number of coefficients that were not dropped. */
  int degreesOfFreedom();

  /** Returns whether the likelihood stopped rising. A coefficient may still be infinite. */
  boolean converged();

  /** Returns the number of Newton iterations, from 0 to 200. */
  int iterations();

  /** Returns the log partial likelihood at β = 0. */
  double nullLogLikelihood();

  /** Returns the maximised log-likelihood, or NaN if the fit did not converge. */
  double logLikelihood();

  /** Returns Akaike's criterion, or NaN if the fit did not converge. */
  double aic();

  /** Tests β = 0 by Wald's statistic, or returns null if the fit gives no such test. */
  @Nullable ChiSquareTest wald();
}
