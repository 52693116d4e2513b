package org.riskset.stats.model;

import java.util.BitSet;

/** The result of Newton's method. */
final class Maximum {
  /**
   * The count to pass to {@link Newton#collapsed} so that a standardised parameter is undetermined
   * once its standard error passes 100.
   */
  private static final double UNDETERMINED_AT = 1000;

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

  /**
   * Returns the finite parameters that the data cannot determine once the infinite ones have grown.
   */
  BitSet undetermined() {
    BitSet undetermined =
        infinite.isEmpty() ? new BitSet() : Newton.collapsed(variance(), UNDETERMINED_AT);
    undetermined.andNot(infinite);
    return undetermined;
  }

  double[][] variance() {
    return Newton.positive(evaluation.information).inverse();
  }
}
