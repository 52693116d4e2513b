package org.riskset.stats;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Intervals (start, stop] at risk. A row's status is 0 if it ends in censoring, 1 in the event, and
 * 2 or more in a competing cause. Identical rows may be given once, with a count.
 */
public final class SurvivalRows {
  public static final int CENSORED = 0;
  public static final int EVENT = 1;

  private final double[] start;
  private final double[] stop;
  private final int[] status;
  private final int[] count;
  private final int[] stratum;

  private SurvivalRows(double[] start, double[] stop, int[] status, int[] count, int[] stratum) {
    this.start = start;
    this.stop = stop;
    this.status = status;
    this.count = count;
    this.stratum = stratum;
    if (IntStream.of(start.length, status.length, count.length, stratum.length)
        .anyMatch(length -> length != stop.length)) {
      throw new IllegalArgumentException("The columns differ in length");
    }
    for (int row = 0; row < stop.length; row++) {
      if (!(start[row] < stop[row]) || !Double.isFinite(stop[row] - start[row])) {
        throw new IllegalArgumentException("Row " + row + " must stop after it starts");
      }
      if (status[row] < 0 || count[row] < 1 || stratum[row] < 0) {
        throw new IllegalArgumentException("Row " + row + " has a bad status, count or stratum");
      }
    }
  }

  /** One row a patient, from time 0. */
  public static SurvivalRows of(double[] time, int[] status) {
    return of(new double[time.length], time, status);
  }

  public static SurvivalRows of(double[] start, double[] stop, int[] status) {
    int[] ones = new int[stop.length];
    Arrays.fill(ones, 1);
    return of(start, stop, status, ones, new int[stop.length]);
  }

  /** Strata are numbered from 0. */
  public static SurvivalRows of(
      double[] start, double[] stop, int[] status, int[] count, int[] stratum) {
    return new SurvivalRows(
        start.clone(), stop.clone(), status.clone(), count.clone(), stratum.clone());
  }

  public int size() {
    return stop.length;
  }

  public double start(int row) {
    return start[row];
  }

  public double stop(int row) {
    return stop[row];
  }

  public int status(int row) {
    return status[row];
  }

  public boolean isEvent(int row) {
    return status[row] == EVENT;
  }

  public int count(int row) {
    return count[row];
  }

  public int stratum(int row) {
    return stratum[row];
  }

  public int strata() {
    return Arrays.stream(stratum).max().orElse(0) + 1;
  }

  public long events() {
    return IntStream.range(0, size()).filter(this::isEvent).mapToLong(this::count).sum();
  }
}
