package org.riskset.stats.model;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** A counting sort of row numbers. */
final class Buckets {
  private Buckets() {}

  /** For each bucket, its rows in increasing order. A row whose bucket is negative is left out. */
  static int[][] of(int rows, int buckets, IntUnaryOperator bucketOfRow) {
    int[] bucket = new int[rows];
    int[] sizes = new int[buckets];
    for (int row = 0; row < rows; row++) {
      bucket[row] = bucketOfRow.applyAsInt(row);
      if (bucket[row] >= 0) {
        sizes[bucket[row]]++;
      }
    }
    int[][] sorted = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = rows - 1; row >= 0; row--) {
      if (bucket[row] >= 0) {
        sorted[bucket[row]][--sizes[bucket[row]]] = row;
      }
    }
    return sorted;
  }
}
