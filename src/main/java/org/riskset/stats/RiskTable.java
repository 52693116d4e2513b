package org.riskset.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numbers who enter, fail by each cause, and are censored, at each distinct time.
 *
 * <p>Cause 0 is the event, and the other causes compete with it. Those who enter at a time are at
 * risk only after it. Those censored at a time are at risk for its failures. An index refers to one
 * of the table's times, in increasing order.
 */
public final class RiskTable {
  private final double[] times;
  private final int[] entered;
  private final int[][] failed;
  private final int[] censored;
  private final int[] atRisk;

  private RiskTable(double[] times, int[] entered, int[][] failed, int[] censored) {
    this.times = times;
    this.entered = entered;
    this.failed = failed;
    this.censored = censored;
    this.atRisk = new int[times.length];
    int present = 0;
    for (int i = 0; i < times.length; i++) {
      atRisk[i] = present;
      if (leaving(i) > present) {
        throw new IllegalArgumentException("More leave than are at risk, at index " + i);
      }
      present = Math.addExact(present - leaving(i), entered[i]);
    }
  }

  /**
   * Builds a table from counts. The arrays are copied.
   *
   * @param times finite and strictly increasing, including the times of entry
   * @param entered the number who enter at each time
   * @param failed for each cause, the number who fail at each time; the event comes first
   * @param censored the number censored at each time
   * @throws IllegalArgumentException if the times are not finite and increasing, an array of counts
   *     has another length, a count is negative, there is no cause, or more leave at a time than
   *     are at risk
   * @throws ArithmeticException if the number at risk overflows an int
   */
  public static RiskTable of(double[] times, int[] entered, int[][] failed, int[] censored) {
    boolean counts =
        Stream.concat(Stream.of(entered, censored), Arrays.stream(failed))
            .allMatch(c -> c.length == times.length && Arrays.stream(c).allMatch(n -> n >= 0));
    if (!counts || failed.length == 0 || !Sorted.isIncreasing(times)) {
      throw new IllegalArgumentException("Times must increase, each with counts of 0 or more");
    }
    return new RiskTable(
        times.clone(),
        entered.clone(),
        Arrays.stream(failed).map(int[]::clone).toArray(int[][]::new),
        censored.clone());
  }

  /**
   * Builds the table of all the rows, ignoring strata. See {@link #of(SurvivalRows, IntPredicate)}.
   */
  public static RiskTable of(SurvivalRows rows) {
    return of(rows, row -> true);
  }

  /**
   * Builds the table of some rows, ignoring strata. Each row enters at its start and leaves at its
   * stop, as many times as its count. Status k becomes cause k − 1, and an interval-censored event
   * counts at its row's stop.
   *
   * @param rows the rows to choose from
   * @param included tests a row's index
   * @return the table, which is empty if no row is included
   */
  public static RiskTable of(SurvivalRows rows, IntPredicate included) {
    int[] chosen = IntStream.range(0, rows.size()).filter(included).toArray();
    double[] ends = new double[2 * chosen.length];
    int causes = 1;
    for (int i = 0; i < chosen.length; i++) {
      ends[2 * i] = rows.start(chosen[i]);
      ends[2 * i + 1] = rows.stop(chosen[i]);
      causes = Math.max(causes, rows.status(chosen[i]));
    }
    double[] times = Sorted.distinct(ends);
    int[] entered = new int[times.length];
    int[][] left = new int[causes + 1][times.length];
    for (int row : chosen) {
      entered[Sorted.countBelow(times, rows.start(row))] += rows.count(row);
      left[rows.status(row)][Sorted.countBelow(times, rows.stop(row))] += rows.count(row);
    }
    return new RiskTable(times, entered, Arrays.copyOfRange(left, 1, causes + 1), left[0]);
  }

  /**
   * Merges the tables of several groups by adding their counts at each time.
   *
   * @param tables tables that number their causes alike
   * @return the pooled table, which is empty if the list is
   */
  public static RiskTable pool(List<RiskTable> tables) {
    if (tables.size() == 1) {
      return tables.get(0);
    }
    double[] times =
        Sorted.distinct(tables.stream().flatMapToDouble(t -> Arrays.stream(t.times)).toArray());
    int causes = tables.stream().mapToInt(RiskTable::causes).max().orElse(1);
    int[] entered = new int[times.length];
    int[][] failed = new int[causes][times.length];
    int[] censored = new int[times.length];
    for (RiskTable table : tables) {
      for (int i = 0; i < table.size(); i++) {
        int at = Sorted.countBelow(times, table.times[i]);
        entered[at] += table.entered[i];
        censored[at] += table.censored[i];
        for (int cause = 0; cause < table.causes(); cause++) {
          failed[cause][at] += table.failed[cause][i];
        }
      }
    }
    return new RiskTable(times, entered, failed, censored);
  }

  /** Returns the number of distinct times, including those at which rows only enter. */
  public int size() {
    return times.length;
  }

  /**
   * Returns the number of causes, which is at least 1. For a table built from rows, this is the
   * highest status among those rows.
   */
  public int causes() {
    return failed.length;
  }

  /**
   * Returns the time at an index.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public double time(int index) {
    return times[index];
  }

  /** Returns the table's last time, or −∞ if the table is empty. */
  public double lastTime() {
    return size() == 0 ? Double.NEGATIVE_INFINITY : times[size() - 1];
  }

  /** Returns how many of the table's times are at or before the given time. */
  public int countUpTo(double time) {
    return Sorted.countUpTo(times, time);
  }

  /**
   * Returns the number at risk at an index's time t: those with {@code start < t ≤ stop}.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public int atRisk(int index) {
    return atRisk[index];
  }

  /**
   * Counts those at risk at any time, as {@link #atRisk} does. At time 0 it also counts those who
   * enter at 0.
   *
   * @param time need not be one of the table's times
   * @return the number at risk, which is 0 past the last time
   */
  public int atRiskAt(double time) {
    return atRiskAt(time, 0);
  }

  /**
   * Counts those at risk at any time, for rows that were clipped to start no earlier than {@code
   * from}.
   *
   * @param time need not be one of the table's times
   * @param from the time of clipping. At this time, as at 0, those who enter then are counted too.
   * @return the number at risk, which is 0 past the last time
   */
  public int atRiskAt(double time, double from) {
    int next = Sorted.countBelow(times, time);
    if (next == size()) {
      return 0;
    }
    return atRisk[next] + ((time == 0 || time == from) && times[next] == time ? entered[next] : 0);
  }

  /**
   * Returns the number who enter at an index's time.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public int entered(int index) {
    return entered[index];
  }

  /**
   * Returns the number of events (cause 0) at an index's time.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public int events(int index) {
    return failed[0][index];
  }

  /**
   * Returns the number who fail by one cause at an index's time.
   *
   * @param cause from 0 (the event) to {@code causes() - 1}
   * @param index from 0 to {@code size() - 1}
   */
  public int failed(int cause, int index) {
    return failed[cause][index];
  }

  /**
   * Returns the number who fail at an index's time by any cause other than the event.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public int competing(int index) {
    int sum = 0;
    for (int cause = 1; cause < failed.length; cause++) {
      sum += failed[cause][index];
    }
    return sum;
  }

  /**
   * Returns the number censored at an index's time. Competing failures are not included.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public int censored(int index) {
    return censored[index];
  }

  /**
   * Returns the number who leave at an index's time, by failure of any cause or by censoring.
   *
   * @param index from 0 to {@code size() - 1}
   */
  public int leaving(int index) {
    return events(index) + competing(index) + censored[index];
  }

  /** Returns the number of events (cause 0) over all times. */
  public long totalEvents() {
    return Arrays.stream(failed[0]).asLongStream().sum();
  }

  /**
   * Returns a table in which another cause is the event. That cause and cause 0 swap numbers.
   *
   * @param cause from 0 to {@code causes() - 1}
   */
  public RiskTable ofCause(int cause) {
    int[][] swapped = failed.clone();
    swapped[0] = failed[cause];
    swapped[cause] = failed[0];
    return new RiskTable(times, entered, swapped, censored);
  }

  /**
   * Returns whether everyone at risk failed, by any cause, before the table's last time. This
   * happens under late entry, when others have still to enter.
   */
  public boolean isExhaustedEarly() {
    return IntStream.range(1, size() - 1)
        .anyMatch(i -> atRisk[i] > 0 && events(i) + competing(i) == atRisk[i]);
  }
}
