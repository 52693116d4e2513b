package org.riskset.stats;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Adjustments of p-values for multiple tests. Each controls the family-wise error rate. */
public enum Multiplicity {
  /** Multiplies each p-value by the number of tests, m. */
  BONFERRONI,
  /**
   * Multiplies the i-th smallest p-value by m − i + 1, then raises it to the largest adjusted value
   * before it (Holm 1979).
   */
  HOLM;

  /**
   * Adjusts a family of p-values.
   *
   * @param p values from 0 to 1. A NaN does not count as a test.
   * @return the adjusted values in the same order, capped at 1; NaN where the input is NaN
   */
  public double[] adjust(double[] p) {
    List<Integer> order =
        IntStream.range(0, p.length)
            .filter(i -> !Double.isNaN(p[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> p[i]))
            .toList();
    double[] adjusted = p.clone();
    double largest = 0;
    for (int rank = 0; rank < order.size(); rank++) {
      int factor = order.size() - (this == HOLM ? rank : 0);
      largest = Math.max(largest, Math.min(1, factor * p[order.get(rank)]));
      adjusted[order.get(rank)] = largest;
    }
    return adjusted;
  }
}
