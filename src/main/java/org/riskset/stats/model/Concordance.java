package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.stats.Cores;
import org.riskset.stats.Matrices;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * Harrell's C. Each event is compared with the rows of its stratum at risk then, including those
 * censored then and excluding tied events. Equal predictors count ½.
 *
 * <p>The rows at risk are those that have entered by the event's time, minus those that have left.
 * The two sets are counted separately, in integers.
 */
final class Concordance {
  private static final int BITS = 5;

  private final RiskSets sets;
  private final SurvivalRows rows;
  private final int[][] failing;

  /**
   * Each row's rank: odd if its predictor equals some event's, and even if it lies between them.
   */
  private final int[] rank;

  private final int ranks;

  private record Pairs(long all, long twiceAgreeing) {}

  private Concordance(RiskSets sets, double[] predictor) {
    this.sets = sets;
    rows = sets.rows;
    failing = Buckets.of(sets.failing.length, sets.times.length, i -> sets.last[sets.failing[i]]);
    double[] ofEvents = Sorted.distinct(Matrices.select(predictor, sets.failing));
    Ranks among = new Ranks(ofEvents, 0, ofEvents.length);
    ranks = 2 * ofEvents.length + 1;
    rank = new int[predictor.length];
    Cores.forBlocks(
        rank.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int end = among.endOfThoseUpTo(predictor[row]);
            rank[row] = 2 * end - (end > 0 && ofEvents[end - 1] == predictor[row] ? 1 : 0);
          }
        });
  }

  /** Returns the concordance, or NaN if no pair can be compared. */
  static double of(RiskSets sets, double[] predictor) {
    Concordance counter = new Concordance(sets, predictor);
    List<Pairs> pairs =
        Cores.map(
            2, predictor.length, side -> counter.count(side == 0 ? sets.first : counter.gone()));
    return (double) (pairs.get(0).twiceAgreeing() - pairs.get(1).twiceAgreeing())
        / 2
        / (double) (pairs.get(0).all() - pairs.get(1).all());
  }

  /** Returns, for each row, the first event time at which it is no longer compared. */
  private int[] gone() {
    int[] gone = new int[rank.length];
    Arrays.setAll(gone, row -> sets.last[row] + 1);
    for (int row : sets.failing) {
      gone[row]--;
    }
    return gone;
  }

  /**
   * Counts the pairs of an event and a row whose time in {@code from} is at or before the event's.
   */
  private Pairs count(int[] from) {
    int[] ends = new int[sets.times.length + 2];
    for (int time : from) {
      ends[time + 1]++;
    }
    Arrays.setAll(ends, time -> time == 0 ? 0 : ends[time - 1] + ends[time]);
    long[] inOrder = new long[from.length];
    for (int row = 0; row < from.length; row++) {
      inOrder[ends[from[row]]++] = (long) rank[row] << Integer.SIZE | rows.count(row);
    }
    // A tree of counts by rank, wide and shallow because far more rows are added than looked up.
    long[][] tree =
        IntStream.iterate(ranks, size -> size > 0, size -> size >> BITS)
            .mapToObj(size -> new long[size + 1])
            .toArray(long[][]::new);
    long present = 0;
    long all = 0;
    long twiceAgreeing = 0;
    for (int time = 0, next = 0; time < failing.length; time++) {
      for (; next < ends[time]; next++) {
        present += (int) inOrder[next];
        add(tree, (int) (inOrder[next] >> Integer.SIZE), (int) inOrder[next]);
      }
      for (int event : failing[time]) {
        int row = sets.failing[event];
        all += rows.count(row) * present;
        twiceAgreeing += rows.count(row) * (2 * below(tree, rank[row]) + tree[0][rank[row]]);
      }
    }
    return new Pairs(all, twiceAgreeing);
  }

  private static void add(long[][] tree, int rank, int count) {
    for (int depth = 0; depth < tree.length; depth++) {
      tree[depth][rank >> (BITS * depth)] += count;
    }
  }

  private static long below(long[][] tree, int rank) {
    long sum = 0;
    for (int depth = 0; depth < tree.length; depth++) {
      int node = rank >> (BITS * depth);
      for (int sibling = node >> BITS << BITS; sibling < node; sibling++) {
        sum += tree[depth][sibling];
      }
    }
    return sum;
  }
}
