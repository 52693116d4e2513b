package org.riskset.stats.model;

import java.util.BitSet;

/** Where Newton's method ended. */
final class Maximum {
  final double[] point;
  final Evaluation evaluation;
  final int iterations;
  final boolean converged;

  /** The parameters that were still growing when the likelihood had stopped rising. */
  final BitSet infinite;

  Maximum(
      double[] point, Evaluation evaluation, int iterations, boolean converged, BitSet infinite) {
    this.point = point;
    this.evaluation = evaluation;
    this.iterations = iterations;
    this.converged = converged;
    this.infinite = infinite;
  }

  boolean isRegular() {
    return converged && infinite.isEmpty();
  }

  double[][] variance() {
    return Newton.positive(evaluation.information).inverse();
  }
}
