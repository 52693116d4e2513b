package org.riskset.stats.model;

import java.util.Arrays;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/** A division of rows into clusters that are numbered from 0. */
final class Clusters {
  final int size;
  private final int[] ofRow;

  Clusters(int[] ofRow, int size) {
    this.ofRow = ofRow;
    this.size = size;
  }

  /** Checks and copies a caller's numbers. */
  static Clusters of(SurvivalRows rows, int[] ofRow) {
    if (ofRow.length != rows.size() || Arrays.stream(ofRow).anyMatch(cluster -> cluster < 0)) {
      throw new IllegalArgumentException("Every row needs a cluster, numbered from 0");
    }
    return new Clusters(ofRow.clone(), Arrays.stream(ofRow).max().orElse(-1) + 1);
  }

  /** Adds up the rows' values in each cluster. */
  double[] sums(double[] ofRows) {
    double[] sums = new double[size];
    for (int row = 0; row < ofRow.length; row++) {
      sums[ofRow[row]] += ofRows[row];
    }
    return sums;
  }

  /** Gives each row its cluster's value. */
  double[] spread(double[] ofClusters) {
    return Matrices.select(ofClusters, ofRow);
  }
}
