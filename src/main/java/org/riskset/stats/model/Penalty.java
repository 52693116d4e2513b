package org.riskset.stats.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What is taken from ℓ/n, the log-likelihood per patient, so that coefficients shrink towards 0.
 * Each coefficient β counts as sβ, where s is its column's standard deviation with divisor n. A
 * patient's rows share a weight of 1 in s, by their length. This is the scale of R's glmnet.
 *
 * @param kind the form of the penalty
 * @param lambda its size λ, finite and 0 or more
 */
public record Penalty(Kind kind, double lambda) {
  /** The form of a penalty. */
  public enum Kind {
    /** λΣ|sβ| (Tibshirani 1997), which sets some coefficients to exactly 0. */
    LASSO,
    /** λΣ(sβ)²/2 (Verweij and van Houwelingen 1994). */
    RIDGE
  }

  private static final int PATH_LENGTH = 50;
  private static final double PATH_RANGE = 100;

  /**
   * Checks the size.
   *
   * @throws IllegalArgumentException if λ is negative or not finite
   */
  public Penalty {
    if (!(lambda >= 0 && Double.isFinite(lambda))) {
      throw new IllegalArgumentException("A penalty is finite, and 0 or more");
    }
  }

  /**
   * Lists 50 lasso penalties, evenly spaced in the logarithm from the largest to a hundredth of it.
   *
   * @param largest the first λ, 0 or more
   */
  public static List<Penalty> lassoPath(double largest) {
    return IntStream.range(0, PATH_LENGTH)
        .mapToObj(
            i -> new Penalty(Kind.LASSO, largest * Math.pow(PATH_RANGE, -i / (PATH_LENGTH - 1.0))))
        .toList();
  }
}
