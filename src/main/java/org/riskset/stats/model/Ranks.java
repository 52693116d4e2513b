package org.riskset.stats.model;

import org.riskset.stats.Sorted;

/**
 * Ranks many numbers within a sorted range of an array. An evenly spaced grid narrows each binary
 * search to about one element.
 */
final class Ranks {
  private final double[] sorted;
  private final double least;
  private final double cellsPerUnit;

  /** For each cell of the grid, the index of the first number in it or past it. */
  private final int[] starts;

  Ranks(double[] sorted, int from, int to) {
    this.sorted = sorted;
    starts = new int[4 * (to - from) + 2];
    least = from < to ? sorted[from] : 0;
    cellsPerUnit = to - from > 1 ? (starts.length - 2) / (sorted[to - 1] - least) : 0;
    starts[0] = from;
    for (int i = from; i < to; i++) {
      starts[cell(sorted[i]) + 1]++;
    }
    for (int cell = 1; cell < starts.length; cell++) {
      starts[cell] += starts[cell - 1];
    }
  }

  /**
   * Returns a value's grid cell. The search needs only that this never decreases as the value
   * grows, which rounding preserves.
   */
  private int cell(double value) {
    return Math.max(0, Math.min(starts.length - 2, (int) ((value - least) * cellsPerUnit)));
  }

  /**
   * Returns the index of the first element above the value, or the end of the range if there is
   * none.
   */
  int endOfThoseUpTo(double value) {
    int cell = cell(value);
    return Sorted.endOfThoseUpTo(sorted, starts[cell], starts[cell + 1], value);
  }
}
