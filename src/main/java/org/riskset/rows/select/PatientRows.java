package org.riskset.rows.select;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.riskset.cohort.definition.Endpoint;

/**
 * One patient's selected rows, in the request's scale and unit. The buffer is filled anew for each
 * patient, so that a pass over a cohort allocates nothing.
 */
public final class PatientRows {
  private static final int START = 0;
  private static final int STOP = 1;
  private static final int STATUS = 2;
  private static final int OUTCOME = 3;
  private static final int AFTER = 4;
  private static final int SEGMENT = 5;
  private static final int VALUES = 6;

  private final int stride;
  private double[] cells;
  private int size;
  InclusionStatus inclusion = InclusionStatus.NO_FOLLOW_UP;
  boolean inexact;

  /** Whether the patient has entered but has no time at risk, whatever the selection. */
  boolean unfollowed;

  /** The events on rows that are left out. */
  int eventsLeftOut;

  /** The number of extra events that share a time with a row's event. */
  int merged;

  /** Outcomes that were moved off the time of an entry: at time 0, and later. */
  int movedFromZero;

  int movedFromLater;

  /** Whether one of the patient's own times is within half a day after time 0. */
  boolean early;

  PatientRows(int columns) {
    stride = VALUES + columns;
    cells = new double[4 * stride];
  }

  void clear() {
    size = 0;
    inclusion = InclusionStatus.NO_FOLLOW_UP;
    inexact = false;
    unfollowed = false;
    eventsLeftOut = 0;
    merged = 0;
    movedFromZero = 0;
    movedFromLater = 0;
    early = false;
  }

  /** Returns whether a row with this start and these values would only extend the last row. */
  boolean isContinuedBy(double start, double[] values) {
    int last = (size - 1) * stride;
    return size > 0
        && cells[last + STOP] == start
        && cells[last + STATUS] == Endpoint.CENSORED
        && Arrays.equals(cells, last + VALUES, last + stride, values, 0, values.length);
  }

  void begin(double start, int segment, double[] values) {
    int at = size++ * stride;
    if (at + stride > cells.length) {
      cells = Arrays.copyOf(cells, 2 * cells.length);
    }
    cells[at + START] = start;
    cells[at + SEGMENT] = segment;
    System.arraycopy(values, 0, cells, at + VALUES, values.length);
  }

  void end(double stop, int status, int outcome, double after) {
    int at = (size - 1) * stride;
    cells[at + STOP] = stop;
    cells[at + STATUS] = status;
    cells[at + OUTCOME] = outcome;
    cells[at + AFTER] = after;
  }

  public InclusionStatus inclusion() {
    return inclusion;
  }

  public int size() {
    return size;
  }

  public int columns() {
    return stride - VALUES;
  }

  public double start(int row) {
    return cells[row * stride + START];
  }

  public double stop(int row) {
    return cells[row * stride + STOP];
  }

  public int status(int row) {
    return (int) cells[row * stride + STATUS];
  }

  /** The index of the outcome at the stop, or −1. */
  public int outcome(int row) {
    return (int) cells[row * stride + OUTCOME];
  }

  /** Where the interval of an inexact outcome starts, or NaN. */
  public double after(int row) {
    return cells[row * stride + AFTER];
  }

  /** The timeline's segment in which the row starts. */
  public int segment(int row) {
    return (int) cells[row * stride + SEGMENT];
  }

  public double value(int row, int column) {
    return cells[row * stride + VALUES + column];
  }

  /** Returns a copy of the contents as a list, so that two patients' rows can be compared. */
  public List<Double> contents() {
    return DoubleStream.concat(
            DoubleStream.of(
                InclusionStatus.INCLUDED.compareTo(inclusion),
                inexact ? 1 : 0,
                unfollowed ? 1 : 0,
                eventsLeftOut,
                merged,
                movedFromZero,
                movedFromLater,
                early ? 1 : 0),
            Arrays.stream(cells, 0, size * stride))
        .boxed()
        .toList();
  }
}
