package org.riskset.rows.select;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Timeline;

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

  // What a row has besides, if the selection has states.
  private static final int STATE = 0;
  private static final int TO = 1;
  private static final int OUTCOMES = 2;
  private static final int MARKS = 3;

  private final int stride;
  private double[] cells;
  private int[] marks = new int[0];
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

  /** Whether a change of the states' category is no move, since no row follows it. */
  boolean unmoved;

  /** The segment whose values hold from the landmark on, or −1. */
  int held = -1;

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
    unmoved = false;
    held = -1;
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

  /** Gives the last row its state, the move that ends it, and the outcomes at its stop. */
  void mark(int state, int to, int outcomes) {
    if (size * MARKS > marks.length) {
      marks = Arrays.copyOf(marks, 2 * size * MARKS);
    }
    int at = (size - 1) * MARKS;
    marks[at + STATE] = state;
    marks[at + TO] = to;
    marks[at + OUTCOMES] = outcomes;
  }

  private boolean hasStates() {
    return marks.length > 0;
  }

  /** The row's state. The selection must have states. */
  public int state(int row) {
    return marks[row * MARKS + STATE];
  }

  /** The state to which the patient moves at the stop, or {@link States#NONE}. */
  public int to(int row) {
    return marks[row * MARKS + TO];
  }

  /** The place of a row's competing cause among the competing ones, from 0 in declared order. */
  public int placeOfCause(int row, int competing) {
    return Integer.bitCount(competing & ((1 << cause(row)) - 1));
  }

  /** What ends the row, as an index into {@link Selection#competing}'s bits. */
  public int cause(int row) {
    return hasStates() ? to(row) : outcome(row);
  }

  /** Every outcome at the stop of a row that was not merged, as bits. */
  public int outcomes(int row, Timeline placed) {
    if (hasStates()) {
      return marks[row * MARKS + OUTCOMES];
    }
    return outcome(row) < 0 ? 0 : placed.outcomes(segment(row));
  }

  /** The timeline's segment from which the row takes its variables. */
  public int valuesIn(int row) {
    return held < 0 ? segment(row) : held;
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

  /** Whether no earlier row is in this row's group, which the first {@code by} columns make. */
  public boolean isFirstInGroup(int row, int by) {
    for (int earlier = row - 1; earlier >= 0; earlier--) {
      if (areInOneGroup(earlier, row, by)) {
        return false;
      }
    }
    return true;
  }

  public boolean areInOneGroup(int one, int other, int by) {
    for (int column = 0; column < by; column++) {
      if (value(one, column) != value(other, column)) {
        return false;
      }
    }
    return true;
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
                early ? 1 : 0,
                unmoved ? 1 : 0),
            DoubleStream.concat(
                Arrays.stream(cells, 0, size * stride),
                Arrays.stream(marks, 0, hasStates() ? size * MARKS : 0).asDoubleStream()))
        .boxed()
        .toList();
  }
}
