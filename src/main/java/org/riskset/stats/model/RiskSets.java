package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Cores;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * The event times of each stratum, numbered consecutively, and the run of them at which each row is
 * at risk. It sums over the rows at risk at each time, and over the times of each row.
 *
 * <p>A running sum that adds rows as they enter and subtracts them as they leave is wiped out by
 * one large risk score, so nothing is subtracted here. A run that begins with its stratum is a
 * plain cumulative sum. Any other is cut in two at the multiple of the highest power of two inside
 * it, its <i>level</i>, and each half is a cumulative sum away from that cut. The cost is linear in
 * the rows, plus one pass over the times for each level in use.
 */
final class RiskSets {
  private static final int FROM_THE_BEGINNING = Integer.SIZE;

  /** Several, so that an addition to one does not wait for the addition before it. */
  private static final int SPARE_CELLS = 8;

  final SurvivalRows rows;
  final double[] times;

  /** The index of each stratum's first time, followed by the total number of times. */
  final int[] bounds;

  /**
   * The indexes of each row's first and last times at risk. It is never at risk if the last is the
   * smaller.
   */
  final int[] first;

  final int[] last;

  /** The weights that keep competing failures in later risk sets, in Fine and Gray's model. */
  final List<Tail> tails = new ArrayList<>();

  /** The rows that end in the event. */
  final int[] failing;

  /** The levels in use. Sums are made in a table with a run of cells for each, one cell a time. */
  private final int[] levels;

  /** Each row's cells for its two halves. A half that it lacks has a spare cell, past the runs. */
  private final int[] lower;

  private final int[] upper;

  RiskSets(SurvivalRows rows) {
    this.rows = rows;
    failing = Buckets.where(rows.size(), rows::isEvent);
    bounds = new int[rows.strata() + 1];
    DoubleStream.Builder all = DoubleStream.builder();
    int[][] events = Buckets.of(failing.length, rows.strata(), i -> rows.stratum(failing[i]));
    for (int stratum = 0; stratum < events.length; stratum++) {
      double[] own =
          Sorted.distinct(
              Arrays.stream(events[stratum]).mapToDouble(i -> rows.stop(failing[i])).toArray());
      Arrays.stream(own).forEach(all);
      bounds[stratum + 1] = bounds[stratum] + own.length;
    }
    times = all.build().toArray();
    first = new int[rows.size()];
    last = new int[rows.size()];
    Ranks[] ranks = new Ranks[events.length];
    Arrays.setAll(ranks, stratum -> new Ranks(times, bounds[stratum], bounds[stratum + 1]));
    long used =
        Cores.mapBlocks(rows.size(), (from, to) -> findRuns(ranks, from, to)).stream()
            .reduce(0L, (a, b) -> a | b);
    levels = BitSet.valueOf(new long[] {used}).stream().toArray();
    lower = new int[rows.size()];
    upper = new int[rows.size()];
    Cores.forBlocks(rows.size(), (from, to) -> findCells(used, from, to));
  }

  /**
   * Sets the first and last times of these rows, and returns the levels that they use as a bit
   * mask.
   */
  private long findRuns(Ranks[] ranks, int from, int to) {
    long used = 0;
    for (int row = from; row < to; row++) {
      first[row] = ranks[rows.stratum(row)].endOfThoseUpTo(rows.start(row));
      last[row] = ranks[rows.stratum(row)].endOfThoseUpTo(rows.stop(row)) - 1;
      used |= last[row] < first[row] ? 0 : 1L << level(row);
    }
    return used;
  }

  private void findCells(long used, int from, int to) {
    for (int row = from; row < to; row++) {
      int level = level(row);
      int run = Long.bitCount(used & ((1L << level) - 1)) * times.length;
      int spare = levels.length * times.length + row % SPARE_CELLS;
      upper[row] = last[row] < first[row] ? spare : run + last[row];
      lower[row] =
          last[row] <= first[row] || level == FROM_THE_BEGINNING ? spare : run + first[row];
    }
  }

  private int level(int row) {

    if (first[row] == bounds[rows.stratum(row)]) {
      return FROM_THE_BEGINNING;
    }
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros((first[row] ^ last[row]) | 1);
  }

  /** For each time, Σw·x over the rows at risk, or without a column Σw. */
  double[] sumOverRows(double[] weights, double @Nullable [] column) {
    double[] table = new double[levels.length * times.length + SPARE_CELLS];
    // Without late entry, no row has a lower half.
    boolean halves = levels.length > 0 && levels[0] != FROM_THE_BEGINNING;
    for (int row = 0; row < weights.length; row++) {
      double term = column == null ? weights[row] : weights[row] * column[row];
      if (halves) {
        table[lower[row]] += term;
      }
      table[upper[row]] += term;
    }
    double[] sums = new double[times.length];
    for (int run = 0; run < levels.length; run++) {
      cumulate(table, run, true);
      for (int time = 0; time < sums.length; time++) {
        sums[time] += table[run * sums.length + time];
      }
    }
    for (Tail tail : tails) {
      tail.addToTimes(sums, row -> column == null ? weights[row] : weights[row] * column[row]);
    }
    return sums;
  }

  /** Sets, for each row, the sum of the values of the times at which it is at risk. */
  void sumOverTimes(double[] values, double[] sums) {
    double[] table = new double[levels.length * times.length + SPARE_CELLS];
    for (int run = 0; run < levels.length; run++) {
      System.arraycopy(values, 0, table, run * times.length, times.length);
      cumulate(table, run, false);
    }

    Cores.forBlocks(
        sums.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            sums[row] = table[lower[row]] + table[upper[row]];
          }
        });
    tails.forEach(tail -> tail.addToRows(sums, values));
  }

  /** Cumulates each piece of a level towards its cut, or away from it. */
  private void cumulate(double[] table, int run, boolean towardsCut) {
    int level = levels[run];
    int at = run * times.length;
    if (level == FROM_THE_BEGINNING) {
      for (int stratum = 0; stratum + 1 < bounds.length; stratum++) {
        cumulate(table, at + bounds[stratum], at + bounds[stratum + 1], !towardsCut);
      }
      return;
    }
    for (int from = 0; from < times.length; from += 1 << level) {
      boolean beforeCut = (from >> level & 1) == 0;
      cumulate(
          table,
          at + from,
          at + Math.min(times.length, from + (1 << level)),
          beforeCut == towardsCut);
    }
  }

  private static void cumulate(double[] cells, int from, int to, boolean forwards) {
    double sum = 0;
    for (int step = 0; step < to - from; step++) {
      int cell = forwards ? from + step : to - 1 - step;
      sum += cells[cell];
      cells[cell] = sum;
    }
  }
}
