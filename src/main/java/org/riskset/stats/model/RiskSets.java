package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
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

  final SurvivalRows rows;
  final double[] times;

  /** Where each stratum's times begin, and lastly their number. */
  final int[] bounds;

  /** Each row is at risk from its first time to its last; never, if the last is the smaller. */
  final int[] first;

  final int[] last;

  /** What keeps rows in later risk sets, in Fine and Gray's model. */
  final List<Tail> tails = new ArrayList<>();

  private final int[][] rowsByLevel;

  RiskSets(SurvivalRows rows) {
    this.rows = rows;
    int strata = rows.strata();
    bounds = new int[strata + 1];
    DoubleStream.Builder all = DoubleStream.builder();
    int[][] events = Buckets.of(rows.size(), strata, r -> rows.isEvent(r) ? rows.stratum(r) : -1);
    for (int stratum = 0; stratum < strata; stratum++) {
      double[] own =
          Sorted.distinct(Arrays.stream(events[stratum]).mapToDouble(rows::stop).toArray());
      Arrays.stream(own).forEach(all);
      bounds[stratum + 1] = bounds[stratum] + own.length;
    }
    times = all.build().toArray();
    first = new int[rows.size()];
    last = new int[rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      int end = bounds[rows.stratum(row) + 1];
      first[row] = Sorted.endOfThoseUpTo(times, bounds[rows.stratum(row)], end, rows.start(row));
      last[row] = Sorted.endOfThoseUpTo(times, first[row], end, rows.stop(row)) - 1;
    }
    rowsByLevel = Buckets.of(rows.size(), FROM_THE_BEGINNING + 1, this::level);
  }

  private int level(int row) {
    if (last[row] < first[row]) {
      return -1;
    }
    if (first[row] == bounds[rows.stratum(row)]) {
      return FROM_THE_BEGINNING;
    }
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros((first[row] ^ last[row]) | 1);
  }

  /** For each time, Σw and then Σw·x over the rows at risk: {@code x.width + 1} numbers a time. */
  double[] sumOverRows(double[] weights, Predictors x) {
    int stride = x.width + 1;
    double[] sums = new double[times.length * stride];
    double[] part = new double[sums.length];
    for (int level = 0; level <= FROM_THE_BEGINNING; level++) {
      if (rowsByLevel[level].length == 0) {
        continue;
      }
      for (int row : rowsByLevel[level]) {
        add(part, last[row], weights[row], x, row);
        if (level != FROM_THE_BEGINNING && first[row] != last[row]) {
          add(part, first[row], weights[row], x, row);
        }
      }
      cumulate(part, stride, level, true);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += part[i];
        part[i] = 0;
      }
    }
    tails.forEach(tail -> tail.addToTimes(sums, weights, x));
    return sums;
  }

  /** Adds w and w·x of a row to the sums of one time. */
  static void add(double[] sums, int time, double weight, Predictors x, int row) {
    int at = time * (x.width + 1);
    sums[at] += weight;
    for (int j = 0; j < x.width; j++) {
      sums[at + 1 + j] += weight * x.cells[row * x.width + j];
    }
  }

  /** For each row, the sum of the values of the times at which it is at risk. */
  double[] sumOverTimes(double[] values) {
    double[] sums = new double[rows.size()];
    for (int level = 0; level <= FROM_THE_BEGINNING; level++) {
      if (rowsByLevel[level].length == 0) {
        continue;
      }
      double[] part = values.clone();
      cumulate(part, 1, level, false);
      for (int row : rowsByLevel[level]) {
        boolean whole = level == FROM_THE_BEGINNING || first[row] == last[row];
        sums[row] = part[last[row]] + (whole ? 0 : part[first[row]]);
      }
    }
    tails.forEach(tail -> tail.addToRows(sums, values));
    return sums;
  }

  /** Cumulates each piece of a level towards its cut, or away from it. */
  private void cumulate(double[] cells, int stride, int level, boolean towardsCut) {
    if (level == FROM_THE_BEGINNING) {
      for (int stratum = 0; stratum + 1 < bounds.length; stratum++) {
        cumulate(cells, stride, bounds[stratum], bounds[stratum + 1], !towardsCut);
      }
      return;
    }
    for (int from = 0; from < times.length; from += 1 << level) {
      boolean beforeCut = (from >> level & 1) == 0;
      int to = Math.min(times.length, from + (1 << level));
      cumulate(cells, stride, from, to, beforeCut == towardsCut);
    }
  }

  private static void cumulate(double[] cells, int stride, int from, int to, boolean forwards) {
    if (forwards) {
      for (int i = (from + 1) * stride; i < to * stride; i++) {
        cells[i] += cells[i - stride];
      }
    } else {
      for (int i = (to - 1) * stride - 1; i >= from * stride; i--) {
        cells[i] += cells[i + stride];
      }
    }
  }
}
