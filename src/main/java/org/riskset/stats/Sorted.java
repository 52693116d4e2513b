package org.riskset.stats;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Builds, checks and searches arrays of distinct numbers in increasing order. */
public final class Sorted {
  private Sorted() {}

  /**
   * Returns the distinct values in increasing order, as a new array.
   *
   * @param values numbers in any order, with no NaN
   */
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

  /** Returns whether the values are all finite and strictly increasing; true if there are none. */
  public static boolean isIncreasing(double[] values) {
    return IntStream.range(0, values.length)
        .allMatch(i -> Double.isFinite(values[i]) && (i == 0 || values[i - 1] < values[i]));
  }

  /**
   * Counts the elements at or below a value, by binary search.
   *
   * @param sorted numbers in increasing order
   * @param value any number but NaN
   */
  public static int countUpTo(double[] sorted, double value) {
    return endOfThoseUpTo(sorted, 0, sorted.length, value);
  }

  /**
   * Counts the elements below a value, by binary search. If the value is present, this is its
   * index.
   *
   * @param sorted numbers in increasing order
   * @param value any number but NaN
   */
  public static int countBelow(double[] sorted, double value) {
    return countUpTo(sorted, Math.nextDown(value));
  }

  /**
   * Finds the first element above a value within part of an array, by binary search.
   *
   * @param sorted numbers that increase within the part searched
   * @param from the first index to search
   * @param to one past the last index to search, at most the array's length
   * @param value any number but NaN
   * @return the element's index, or {@code to} if there is none
   */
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

  /**
   * Checks the boundaries of a series of intervals.
   *
   * @throws IllegalArgumentException unless there are two or more, finite and strictly increasing
   */
  public static void requireBreaks(double[] breaks) {
    if (breaks.length < 2 || !isIncreasing(breaks)) {
      throw new IllegalArgumentException("There must be two or more breaks, in increasing order");
    }
  }
}
