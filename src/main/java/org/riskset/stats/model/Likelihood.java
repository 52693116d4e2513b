package org.riskset.stats.model;

/** A log-likelihood that {@link Newton} can maximise. */
interface Likelihood {
  Evaluation evaluate(double[] point);

  /** The most that a unit of this parameter changes anyone's linear predictor. */
  double reach(int parameter);
}
