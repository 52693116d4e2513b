package org.riskset.stats.curve;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Matrices;

/** The χ² test of k groups' scores, which sum to zero. */
final class GroupScores {
  private GroupScores() {}

  /** Tests UᵀV⁻U, with the rank of V as df. Returns null if V is zero or indefinite. */
  static @Nullable ChiSquareTest test(double[] score, double[][] variance) {
    // One group is redundant. Drop the one with the largest variance, so that rounding error is not
    // mistaken for a small group.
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
