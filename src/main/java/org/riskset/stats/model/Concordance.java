package org.riskset.stats.model;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * Harrell's C. Each event is compared with the rows of its stratum at risk then, including those
 * censored then and excluding tied events. Equal predictors count ½.
 */
final class Concordance {
  private final SurvivalRows rows;
  private final int[] rank;

  /** A Fenwick tree of the counts at risk, by the rank of their predictor. */
  private final int[] tree;

  private Concordance(SurvivalRows rows, double[] predictor) {
    this.rows = rows;
    double[] distinct = Sorted.distinct(predictor);
    rank = Arrays.stream(predictor).mapToInt(value -> Sorted.countUpTo(distinct, value)).toArray();
    tree = new int[distinct.length + 1];
  }

  /** NaN if no pair can be compared. */
  static double of(RiskSets sets, double[] predictor) {
    return new Concordance(sets.rows, predictor).sweep(sets);
  }

  private double sweep(RiskSets sets) {
    int times = sets.times.length;
    IntPredicate counts = row -> sets.first[row] <= sets.last[row];
    int[][] entering = Buckets.of(rank.length, times, r -> counts.test(r) ? sets.first[r] : -1);
    int[][] leaving = Buckets.of(rank.length, times, r -> counts.test(r) ? sets.last[r] : -1);
    double agreeing = 0;
    double pairs = 0;
    for (int time = 0; time < times; time++) {
      for (int row : entering[time]) {
        add(row, 1);
      }
      remove(leaving[time], true);
      for (int row : leaving[time]) {
        if (rows.isEvent(row)) {
          agreeing += rows.count(row) * (upTo(rank[row] - 1) + upTo(rank[row])) / 2;
          pairs += rows.count(row) * upTo(tree.length - 1);
        }
      }
      remove(leaving[time], false);
    }
    return agreeing / pairs;
  }

  private void remove(int[] leaving, boolean events) {
    for (int row : leaving) {
      if (rows.isEvent(row) == events) {
        add(row, -1);
      }
    }
  }

  private void add(int row, int sign) {
    for (int node = rank[row]; node < tree.length; node += node & -node) {
      tree[node] += sign * rows.count(row);
    }
  }

  private double upTo(int highestRank) {
    long sum = 0;
    for (int node = highestRank; node > 0; node -= node & -node) {
      sum += tree[node];
    }
    return (double) sum;
  }
}
