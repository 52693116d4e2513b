package org.riskset.stats;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Arrays of distinct numbers in increasing order. */
public final class Sorted {
  private Sorted() {}

  public static double[] distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int size = 0;
    for (double value : sorted) {
      if (size == 0 || value != sorted[size - 1]) {
        sorted[size++] = value;
      }
    }
    return Arrays.copyOf(sorted, size);
  }

  public static boolean isIncreasing(double[] values) {
    return IntStream.range(0, values.length)
        .allMatch(i -> Double.isFinite(values[i]) && (i == 0 || values[i - 1] < values[i]));
  }

  /** How many are at or below the value. */
  public static int countUpTo(double[] sorted, double value) {
    return endOfThoseUpTo(sorted, 0, sorted.length, value);
  }

  /** How many are below the value. */
  public static int countBelow(double[] sorted, double value) {
    return countUpTo(sorted, Math.nextDown(value));
  }

  /** Within [from, to), the index of the first that is above the value, or {@code to}. */
  public static int endOfThoseUpTo(double[] sorted, int from, int to, double value) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public static void requireBreaks(double[] breaks) {
    if (breaks.length < 2 || !isIncreasing(breaks)) {
      throw new IllegalArgumentException("There must be two or more breaks, in increasing order");
    }
  }
}
