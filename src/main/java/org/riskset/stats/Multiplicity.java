package org.riskset.stats;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Adjustments of p-values that hold the chance of any false rejection at their level. */
public enum Multiplicity {
  /** Each times their number, m. */
  BONFERRONI,
  /** The i-th smallest times m − i + 1, and no less than those before it (Holm 1979). */
  HOLM;

  /** A NaN stays one, and is not counted. */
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
