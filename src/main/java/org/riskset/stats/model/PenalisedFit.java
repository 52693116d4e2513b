package org.riskset.stats.model;

/** A model whose coefficients are shrunk by a {@link Penalty}. They have no standard errors. */
public interface PenalisedFit {
  /** Returns the penalty that was applied. */
  Penalty penalty();

  /**
   * Returns the log-likelihood at the estimate, without the penalty; NaN if it did not converge.
   */
  double logLikelihood();

  /** Returns how many of the penalised coefficients are not 0. */
  int nonZero();
}
