package org.riskset.rows.tally;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How many patients have each value. With no patients, every quantile is NaN. */
public final class Frequencies {
  private final NavigableMap<Double, Integer> counts = new TreeMap<>();
  private int size;

  void add(double value, int count) {
    if (count != 0) {
      counts.merge(value, count, Integer::sum);
      size += count;
    }
  }

  public int size() {
    return size;
  }

  public int count(double value) {
    return counts.getOrDefault(value, 0);
  }

  public double sum() {
    return counts.entrySet().stream().mapToDouble(value -> value.getKey() * value.getValue()).sum();
  }

  /** Returns the most frequent value, or the smallest of them if several tie. */
  double mode() {
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Returns a quantile by R's default method (type 7). */
  public double quantile(double probability) {
    double place = (size - 1) * probability;
    double lower = at(Math.floor(place));
    double upper = at(Math.ceil(place));
    double share = place - Math.floor(place);
    return lower == upper ? lower : (1 - share) * lower + share * upper;
  }

  private double at(double index) {
    int passed = 0;
    for (Map.Entry<Double, Integer> value : counts.entrySet()) {
      passed += value.getValue();
      if (passed > index) {
        return value.getKey();
      }
    }
    return Double.NaN;
  }
}
