package org.riskset.stats.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The distinct combinations of a design's covariates. A large cohort has many rows for each, which
 * differ only in their times, so what depends on the covariates alone is worked out once for each.
 */
final class Patterns {
  private static final int MOST = 1 << 12;

  /** With fewer rows for each pattern, finding them would cost more than it saves. */
  private static final int FEWEST_ROWS_EACH = 4;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  /** The first row of each pattern. */
  final int[] examples;

  final Clusters ofRows;

  private Patterns(int[] examples, Clusters ofRows) {
    this.examples = examples;
    this.ofRows = ofRows;
  }

  /** Finds the patterns of some covariates, or gives up with null as soon as there are too many. */
  static @Nullable Patterns of(double[][] covariates, int rows) {
    int most = Math.min(MOST, rows / FEWEST_ROWS_EACH);
    int[] examples = new int[most];
    int[] ofRow = new int[rows];
    // Open addressing. A slot holds a pattern's number plus one, or zero if it is free.
    int[] slots = new int[4 * Integer.highestOneBit(most + 1)];
    int size = 0;
    for (int row = 0; row < rows; row++) {
      int slot = hash(covariates, row) & (slots.length - 1);
      while (slots[slot] != 0 && !areAlike(covariates, row, examples[slots[slot] - 1])) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0) {
        if (size == most) {
          return null;
        }
        examples[size] = row;
        slots[slot] = ++size;
      }
      ofRow[row] = slots[slot] - 1;
    }
    return new Patterns(Arrays.copyOf(examples, size), new Clusters(ofRow, size));
  }

  private static int hash(double[][] covariates, int row) {
    long hash = 0;
    for (double[] values : covariates) {
      hash = (hash + Double.hashCode(values[row])) * MIXER;
    }
    return (int) (hash >>> (Long.SIZE - 16));
  }

  private static boolean areAlike(double[][] covariates, int row, int other) {
    for (double[] values : covariates) {
      if (values[row] != values[other]) {
        return false;
      }
    }
    return true;
  }
}
