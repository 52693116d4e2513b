package org.riskset.stats;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Survival data as immutable rows, each an interval (start, stop] at risk.
 *
 * <p>A row's status is 0 if it ends in censoring, 1 if it ends in the event, and 2 or more if it
 * ends in a competing cause. Identical rows may be given once, with a count. Each row is a separate
 * patient unless {@link #withPatients} says otherwise. The factories copy their arrays.
 */
public final class SurvivalRows {
  /** The status of a row that ends in censoring. */
  public static final int CENSORED = 0;

  /** The status of a row that ends in the event. Higher values are competing causes. */
  public static final int EVENT = 1;

  private final double[] start;
  private final double[] stop;
  private final int[] status;
  private final int[] count;
  private final int[] stratum;
  private final int strata;
  private final long events;
  private int @Nullable [] patient;
  private double @Nullable [] after;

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
    int highest = 0;
    long failed = 0;
    for (int row = 0; row < stop.length; row++) {
      highest = Math.max(highest, stratum[row]);
      failed += status[row] == EVENT ? count[row] : 0;
      if (!(start[row] < stop[row]) || !Double.isFinite(stop[row] - start[row])) {
        throw new IllegalArgumentException("Row " + row + " must stop after it starts");
      }
      if (status[row] < 0 || count[row] < 1 || stratum[row] < 0) {
        throw new IllegalArgumentException("Row " + row + " has a bad status, count or stratum");
      }
    }
    strata = highest + 1;
    events = failed;
  }

  /**
   * Creates one row for each patient, followed from time 0, in a single stratum.
   *
   * @param time when each patient failed or was censored; finite and above 0
   * @param status 0 for censoring, 1 for the event, 2 or more for a competing cause
   * @throws IllegalArgumentException if the arrays differ in length or a value is out of range
   */
  public static SurvivalRows of(double[] time, int[] status) {
    return of(new double[time.length], time, status);
  }

  /**
   * Creates rows that may enter late, each with a count of 1, in a single stratum.
   *
   * @param start when each row enters; finite, and may be negative
   * @param stop when each row ends; finite and above its start
   * @param status 0 for censoring, 1 for the event, 2 or more for a competing cause
   * @throws IllegalArgumentException if the arrays differ in length or a value is out of range
   */
  public static SurvivalRows of(double[] start, double[] stop, int[] status) {
    int[] ones = new int[stop.length];
    Arrays.fill(ones, 1);
    return of(start, stop, status, ones, new int[stop.length]);
  }

  /**
   * Creates rows with counts and strata.
   *
   * @param start when each row enters; finite, and may be negative
   * @param stop when each row ends; finite and above its start
   * @param status 0 for censoring, 1 for the event, 2 or more for a competing cause
   * @param count how many identical patients each row stands for, 1 or more
   * @param stratum each row's stratum, numbered from 0
   * @throws IllegalArgumentException if the arrays differ in length or a value is out of range
   */
  public static SurvivalRows of(
      double[] start, double[] stop, int[] status, int[] count, int[] stratum) {
    return new SurvivalRows(
        start.clone(), stop.clone(), status.clone(), count.clone(), stratum.clone());
  }

  private SurvivalRows(SurvivalRows other) {
    start = other.start;
    stop = other.stop;
    status = other.status;
    count = other.count;
    stratum = other.stratum;
    strata = other.strata;
    events = other.events;
    patient = other.patient;
    after = other.after;
  }

  /**
   * Returns a copy that records which rows belong to the same patient, as time-varying covariates
   * and recurrent events need.
   *
   * <p>A patient's rows must be adjacent and in order of time. Rows that share an id but are not
   * adjacent are treated as different patients, with no error.
   *
   * @param patients an id for each row; any ints will do
   * @throws IllegalArgumentException if there is not one id for each row, or a patient's row starts
   *     before their previous row stops or has a different count
   */
  public SurvivalRows withPatients(int[] patients) {
    SurvivalRows rows = withStays(patients);
    if (IntStream.range(0, size())
        .anyMatch(row -> rows.isSamePatient(row) && start[row] < stop[row - 1])) {
      throw new IllegalArgumentException("A patient's rows must follow one another");
    }
    return rows;
  }

  /**
   * As {@link #withPatients}, but a patient's clock may start again, as at each of their stays in a
   * state. Their rows may then overlap.
   *
   * @param patients an id for each row; any ints will do
   * @throws IllegalArgumentException if there is not one id for each row, or a patient's rows have
   *     different counts
   */
  public SurvivalRows withStays(int[] patients) {
    SurvivalRows rows = new SurvivalRows(this);
    rows.patient = patients.clone();
    if (patients.length != size()
        || IntStream.range(0, size())
            .anyMatch(row -> rows.isSamePatient(row) && count[row] != count[row - 1])) {
      throw new IllegalArgumentException("Each row needs an id, and each patient one count");
    }
    return rows;
  }

  /**
   * Returns a copy in which events may be interval-censored: known only to lie in (after, stop].
   * Turnbull's curve and the parametric models use the intervals. Other estimators put each event
   * at its row's stop.
   *
   * @param afters for each row, the start of its event's interval, or NaN for an exact time. It has
   *     no effect on a row that does not end in the event.
   * @throws IllegalArgumentException if there is not one value for each row, or a value is at or
   *     after its row's stop
   */
  public SurvivalRows withIntervals(double[] afters) {
    boolean sound = afters.length == size();
    boolean any = false;
    for (int row = 0; sound && row < afters.length; row++) {
      sound = !(afters[row] >= stop[row]);
      any |= !Double.isNaN(afters[row]);
    }
    if (!sound) {
      throw new IllegalArgumentException("An interval must start before its row stops");
    }
    SurvivalRows rows = new SurvivalRows(this);
    rows.after = any ? afters.clone() : null;
    return rows;
  }

  /**
   * Returns a copy whose statuses are recoded, as when a competing cause is made the event or is
   * censored. It has no intervals.
   *
   * @param recoded gives the new status for an old one
   * @throws IllegalArgumentException if a new status is negative
   */
  public SurvivalRows withStatuses(IntUnaryOperator recoded) {
    SurvivalRows rows =
        new SurvivalRows(start, stop, Arrays.stream(status).map(recoded).toArray(), count, stratum);
    rows.patient = patient;
    return rows;
  }

  /** Returns a copy without intervals, so that each event is at its row's stop. */
  public SurvivalRows withExactTimes() {
    SurvivalRows rows = new SurvivalRows(this);
    rows.after = null;
    return rows;
  }

  /** Returns whether any event's interval starts before its row does. */
  public boolean hasIntervalBeforeItsRow() {
    return IntStream.range(0, size()).anyMatch(row -> isInexact(row) && after(row) < start[row]);
  }

  /**
   * Selects rows, keeping their order, strata, patients and intervals.
   *
   * @param kept tests a row's index
   * @return the selected rows, indexed from 0 again; there may be none
   */
  public SurvivalRows where(IntPredicate kept) {
    int[] rows = IntStream.range(0, size()).filter(kept).toArray();
    UnaryOperator<int[]> pick = column -> Arrays.stream(rows).map(row -> column[row]).toArray();
    SurvivalRows some =
        new SurvivalRows(
            Matrices.select(start, rows),
            Matrices.select(stop, rows),
            pick.apply(status),
            pick.apply(count),
            pick.apply(stratum));
    some.patient = patient == null ? null : pick.apply(patient);
    some.after = after == null ? null : Matrices.select(after, rows);
    return some;
  }

  /**
   * Returns whether a row belongs to the same patient as the row before it.
   *
   * @param row any index; the result is false for the first row and for one out of range
   */
  public boolean isSamePatient(int row) {
    return patient != null && row > 0 && row < size() && patient[row] == patient[row - 1];
  }

  /**
   * Returns whether a row belongs to the same patient as the row before it, and starts where that
   * row stops.
   *
   * @param row any index; the result is false for the first row and for one out of range
   */
  public boolean continues(int row) {
    return isSamePatient(row) && start[row] == stop[row - 1];
  }

  /**
   * Returns the start of the interval that holds a row's event, or NaN if none was given.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public double after(int row) {
    return after == null ? Double.NaN : after[row];
  }

  /**
   * Returns whether a row ends in an interval-censored event.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public boolean isInexact(int row) {
    return isEvent(row) && !Double.isNaN(after(row));
  }

  /** Returns the number of rows, ignoring their counts. */
  public int size() {
    return stop.length;
  }

  /**
   * Returns the time after which a row is at risk.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public double start(int row) {
    return start[row];
  }

  /**
   * Returns the time at which a row fails or is censored.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public double stop(int row) {
    return stop[row];
  }

  /**
   * Returns a row's status: 0 for censoring, 1 for the event, 2 or more for a competing cause.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public int status(int row) {
    return status[row];
  }

  /**
   * Returns whether a row ends in the event (status 1).
   *
   * @param row from 0 to {@code size() - 1}
   */
  public boolean isEvent(int row) {
    return status[row] == EVENT;
  }

  /**
   * Returns how many identical patients a row stands for.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public int count(int row) {
    return count[row];
  }

  /** Returns every row's count in a new array, for use as weights. */
  public double[] counts() {
    double[] counts = new double[size()];
    for (int row = 0; row < counts.length; row++) {
      counts[row] = count[row];
    }
    return counts;
  }

  /**
   * Returns a row's stratum, numbered from 0.
   *
   * @param row from 0 to {@code size() - 1}
   */
  public int stratum(int row) {
    return stratum[row];
  }

  /**
   * Returns the highest stratum number plus 1, or 1 if there are no rows. A stratum may be empty.
   */
  public int strata() {
    return strata;
  }

  /** Returns the number of events: the sum of the counts of the rows with status 1. */
  public long events() {
    return events;
  }
}
