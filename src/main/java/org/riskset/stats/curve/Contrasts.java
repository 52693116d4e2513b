package org.riskset.stats.curve;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Matrices;

/** The χ² test of k groups' scores, which sum to zero. */
final class Contrasts {
  private Contrasts() {}

  /** UᵀV⁻U on the rank of V, or null if V is zero or has a negative direction. */
  static @Nullable ChiSquareTest test(double[] score, double[][] variance) {
    // One group is redundant. Leaving out the largest keeps rounding from posing as a small one.
    int[] kept =
        IntStream.range(0, score.length)
            .boxed()
            .sorted(Comparator.comparingDouble(group -> variance[group][group]))
            .limit(Math.max(0, score.length - 1))
            .mapToInt(Integer::intValue)
            .toArray();
    Cholesky factors = Cholesky.of(Matrices.select(variance, kept));
    return factors.isIndefinite()
        ? null
        : ChiSquareTest.of(factors.quadraticForm(Matrices.select(score, kept)), factors.rank());
  }
}
