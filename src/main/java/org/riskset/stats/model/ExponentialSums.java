package org.riskset.stats.model;

import java.util.Map;
import java.util.TreeMap;

/**
 * The sums Σ v·exp(−H·r) over many risk scores r, for any H at a cost that does not grow with their
 * number.
 *
 * <p>Scores whose logarithms round to the same multiple of {@link #WIDTH} share a centre c. With r
 * = c(1 + ε), exp(−Hr) = exp(−Hc)·Σ (−Hc)ᵏεᵏ/k!, so only the moments Σ v·εᵏ are kept. Since |ε| ≤
 * 0.065, the terms that are left out come to under 10⁻¹⁶·Σ|v|, whatever H is.
 */
final class ExponentialSums {
  private static final double WIDTH = 0.125;
  private static final int TERMS = 14;

  private final int size;

  /** By the centre's multiple, the moments of each power for each part of v. */
  private final Map<Long, double[][]> moments = new TreeMap<>();

  /** Sums vectors v of this size. */
  ExponentialSums(int size) {
    this.size = size;
  }

  void add(double logScore, double[] values) {
    long centre = Math.round(logScore / WIDTH);
    double excess = Math.expm1(logScore - (double) centre * WIDTH);
    double power = 1;
    for (double[] sums : moments.computeIfAbsent(centre, absent -> new double[TERMS][size])) {
      for (int j = 0; j < size; j++) {
        sums[j] += power * values[j];
      }
      power *= excess;
    }
  }

  /** The sums at a cumulative hazard, which may be infinite. */
  double[] at(double hazard) {
    double[] total = new double[size];
    moments.forEach(
        (centre, own) -> {
          double exponent = hazard * Math.exp((double) centre * WIDTH);
          double factor = Math.exp(-exponent);
          for (int k = 0; k < TERMS && factor != 0; k++) {
            for (int j = 0; j < size; j++) {
              total[j] += factor * own[k][j];
            }
            factor *= -exponent / (k + 1);
          }
        });
    return total;
  }
}
