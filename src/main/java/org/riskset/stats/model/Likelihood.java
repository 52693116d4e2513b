package org.riskset.stats.model;

import org.riskset.stats.Matrices;

/** A log-likelihood that {@link Newton} can maximise. */
interface Likelihood {
  Evaluation evaluate(double[] point);

  /** The most that a unit of this parameter changes anyone's linear predictor. */
  double reach(int parameter);

  /** Newton's step from a point. */
  default double[] step(Evaluation at, double[] point) {
    return Newton.positive(at.information).solve(at.gradient);
  }

  /** What a step promises to add to the value, to first order. */
  default double gain(Evaluation at, double[] point, double[] step) {
    return Matrices.dot(step, at.gradient);
  }
}
