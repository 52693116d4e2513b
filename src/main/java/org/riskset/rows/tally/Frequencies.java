package org.riskset.rows.tally;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.riskset.rows.select.RowSet;

/** How many patients have each value. With no patients, every quantile is NaN. */
public final class Frequencies {
  private final NavigableMap<Double, Integer> counts = new TreeMap<>();
  private int size;

  /** Counts the rows by their value of a variable. */
  public static Frequencies of(RowSet rows, String variable) {
    // A hash table first, since there are often far more rows than values.
    CountTable table = new CountTable(1, 1);
    double[] values = rows.values(variable);
    double[] key = new double[1];
    for (int row = 0; row < values.length; row++) {
      key[0] = values[row];
      table.add(key, 0, rows.count(row));
    }
    Frequencies counts = new Frequencies();
    for (int entry : table.live()) {
      counts.add(table.key(entry, 0), table.count(entry, 0));
    }
    return counts;
  }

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

  public double mean() {
    return sum() / size;
  }

  /** Returns the sample variance, with divisor n − 1. */
  public double variance() {
    double mean = mean();
    double squares =
        counts.entrySet().stream()
            .mapToDouble(
                value -> (value.getKey() - mean) * (value.getKey() - mean) * value.getValue())
            .sum();
    // Rounding in the mean must not give a constant a spread.
    return size < 2 ? Double.NaN : counts.size() == 1 ? 0 : squares / (size - 1);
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
