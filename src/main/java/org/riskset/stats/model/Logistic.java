package org.riskset.stats.model;

import org.riskset.stats.Matrices;

/** The logistic function, and logistic regression with proportions as outcomes. */
final class Logistic implements Likelihood {
  private final LinearPart part;
  private final int[] rows;
  private final double[] weights;
  private final double[] shares;
  private final double[] offsets;

  /**
   * Takes arrays that are parallel to {@code rows}. The part's parameters must start at index 0.
   */
  Logistic(LinearPart part, int[] rows, double[] weights, double[] shares, double[] offsets) {
    this.part = part;
    this.rows = rows;
    this.weights = weights;
    this.shares = shares;
    this.offsets = offsets;
  }

  static double probability(double z) {
    return 1 / (1 + Math.exp(-z));
  }

  /** log(1 + eᶻ). */
  static double softPlus(double z) {
    return Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z)));
  }

  @Override
  public double reach(int parameter) {
    return part.reach(parameter);
  }

  @Override
  public Evaluation evaluate(double[] point) {
    Evaluation sums = derivatives(point);
    for (int i = 0; i < rows.length; i++) {
      double z = part.value(rows[i], point) + offsets[i];
      sums.value += weights[i] * (shares[i] * z - softPlus(z));
    }
    return sums;
  }

  /**
   * Computes the gradient and information only. The value's logarithms would be most of the work.
   */
  Evaluation derivatives(double[] point) {
    Evaluation sums = new Evaluation(point.length);
    for (int i = 0; i < rows.length; i++) {
      if (weights[i] > 0) {
        double p = probability(part.value(rows[i], point) + offsets[i]);
        part.accumulate(sums, rows[i], weights[i] * (shares[i] - p), weights[i] * p * (1 - p));
      }
    }
    Matrices.mirror(sums.information);
    return sums;
  }
}
