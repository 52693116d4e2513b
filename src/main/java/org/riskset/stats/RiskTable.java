package org.riskset.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * For each distinct time, how many enter, fail by each cause, and are censored. Cause 0 is the
 * event, and the others compete with it. Those who enter at a time are at risk only after it.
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

  /** From counts at increasing times; {@code failed} has one array a cause. */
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

  /** Of all the rows, whatever their strata. */
  public static RiskTable of(SurvivalRows rows) {
    return of(rows, row -> true);
  }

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

  /** The table of several groups taken together. */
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

  public int size() {
    return times.length;
  }

  public int causes() {
    return failed.length;
  }

  public double time(int index) {
    return times[index];
  }

  /** The last observation, or −∞ if the table is empty. */
  public double lastTime() {
    return size() == 0 ? Double.NEGATIVE_INFINITY : times[size() - 1];
  }

  /** How many of the table's times are at or before this one. */
  public int countUpTo(double time) {
    return Sorted.countUpTo(times, time);
  }

  /** How many have start < t ≤ stop. */
  public int atRisk(int index) {
    return atRisk[index];
  }

  /** As {@link #atRisk} at any time, except that at 0 those who start at 0 count too. */
  public int atRiskAt(double time) {
    return atRiskAt(time, 0);
  }

  /** The same for rows that were clipped at a time, where those who start count as at 0. */
  public int atRiskAt(double time, double from) {
    int next = Sorted.countBelow(times, time);
    if (next == size()) {
      return 0;
    }
    return atRisk[next] + ((time == 0 || time == from) && times[next] == time ? entered[next] : 0);
  }

  public int entered(int index) {
    return entered[index];
  }

  public int events(int index) {
    return failed[0][index];
  }

  public int failed(int cause, int index) {
    return failed[cause][index];
  }

  /** The failures by every cause but the event. */
  public int competing(int index) {
    int sum = 0;
    for (int cause = 1; cause < failed.length; cause++) {
      sum += failed[cause][index];
    }
    return sum;
  }

  public int censored(int index) {
    return censored[index];
  }

  /** How many rows stop at this time, for any reason. */
  public int leaving(int index) {
    return events(index) + competing(index) + censored[index];
  }

  public long totalEvents() {
    return Arrays.stream(failed[0]).asLongStream().sum();
  }

  /** The same table with another cause as the event. */
  public RiskTable ofCause(int cause) {
    int[][] swapped = failed.clone();
    swapped[0] = failed[cause];
    swapped[cause] = failed[0];
    return new RiskTable(times, entered, swapped, censored);
  }

  /** Whether everyone at risk failed, by any cause, while others were still to enter. */
  public boolean isExhaustedEarly() {
    return IntStream.range(1, size() - 1)
        .anyMatch(i -> atRisk[i] > 0 && events(i) + competing(i) == atRisk[i]);
  }
}
