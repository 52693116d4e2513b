package org.riskset.rows.select;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Endpoint;

/** How many patients a selection uses and sets aside, and what kinds of follow-up they have. */
@SuppressWarnings("EnumOrdinal") // only as indexes of its own arrays
public final class SelectionCounts {
  private enum Count {
    EVENTS,
    COMPETING,
    INEXACT,
    LATE,
    INTERRUPTED,
    RETURNING,
    EVENTS_LEFT_OUT,
    UNFOLLOWED,
    MERGED,
    MOVED_FROM_ZERO,
    MOVED_FROM_LATER,
    UNMOVED,
    EARLY
  }

  private final int[] byInclusion = new int[InclusionStatus.values().length];
  private final int[] counts = new int[Count.values().length];
  private final Plan plan;
  private final int[] varying;

  public SelectionCounts(Plan plan) {
    this.plan = plan;
    this.varying = new int[plan.columns().size()];
  }

  public void add(PatientRows rows, int weight) {
    byInclusion[rows.inclusion().ordinal()] += weight;
    counts[Count.EVENTS_LEFT_OUT.ordinal()] += weight * rows.eventsLeftOut;
    count(Count.UNFOLLOWED, rows.unfollowed, weight);
    if (rows.size() == 0) {
      return;
    }
    counts[Count.MERGED.ordinal()] += weight * rows.merged;
    counts[Count.MOVED_FROM_ZERO.ordinal()] += weight * rows.movedFromZero;
    counts[Count.MOVED_FROM_LATER.ordinal()] += weight * rows.movedFromLater;
    count(Count.EARLY, rows.early, weight);
    count(Count.UNMOVED, rows.unmoved, weight);
    boolean interrupted = false;
    for (int row = 0; row < rows.size(); row++) {
      count(Count.EVENTS, rows.status(row) == Endpoint.EVENT, weight);
      count(Count.COMPETING, rows.status(row) == Endpoint.COMPETING, weight);
      interrupted |= row > 0 && rows.start(row) != rows.stop(row - 1);
    }
    count(Count.INEXACT, rows.inexact, weight);
    count(Count.LATE, rows.start(0) > Math.max(0, plan.selection().from()), weight);
    count(Count.INTERRUPTED, interrupted, weight);
    count(Count.RETURNING, interrupted && returns(rows), weight);
    for (int column = 0; column < varying.length && rows.size() > 1; column++) {
      varying[column] += varies(rows, column) ? weight : 0;
    }
  }

  public void addAll(SelectionCounts other) {
    Arrays.setAll(byInclusion, i -> byInclusion[i] + other.byInclusion[i]);
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
    Arrays.setAll(varying, i -> varying[i] + other.varying[i]);
  }

  private void count(Count count, boolean applies, int weight) {
    if (applies) {
      counts[count.ordinal()] += weight;
    }
  }

  private boolean returns(PatientRows rows) {
    States states = plan.selection().states();
    return states != null
        && states.transition() != null
        && IntStream.range(0, rows.size() - 1).anyMatch(row -> rows.to(row) != States.NONE);
  }

  private static boolean varies(PatientRows rows, int column) {
    for (int row = 1; row < rows.size(); row++) {
      if (Double.compare(rows.value(row, column), rows.value(0, column)) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns the current counts. */
  public Totals totals() {
    return new Totals(
        of(InclusionStatus.INCLUDED),
        of(Count.EVENTS),
        of(Count.COMPETING),
        new Excluded(
            of(InclusionStatus.NO_FOLLOW_UP),
            of(InclusionStatus.WHERE),
            of(InclusionStatus.MISSING),
            of(InclusionStatus.INEXACT),
            of(InclusionStatus.NO_EVENT),
            of(Count.EVENTS_LEFT_OUT)),
        new Adjusted(
            of(Count.UNFOLLOWED),
            of(Count.MERGED),
            of(Count.MOVED_FROM_LATER) + (of(Count.EARLY) > 0 ? of(Count.MOVED_FROM_ZERO) : 0),
            of(Count.UNMOVED)),
        of(Count.INEXACT),
        of(Count.LATE),
        of(Count.INTERRUPTED),
        of(Count.RETURNING),
        IntStream.range(0, varying.length)
            .filter(column -> varying[column] > 0)
            .mapToObj(plan.columns()::get)
            .distinct()
            .toList());
  }

  private int of(InclusionStatus inclusion) {
    return byInclusion[inclusion.ordinal()];
  }

  private int of(Count count) {
    return counts[count.ordinal()];
  }

  /**
   * The numbers of patients left out altogether, by {@link InclusionStatus}, and the number of
   * events on rows that were left out.
   */
  public record Excluded(
      int noFollowUp, int where, int missing, int inexact, int noEvent, int events) {}

  /**
   * Counts of the ways in which the rows differ from what was recorded.
   *
   * @param unfollowed the patients with nothing recorded after their entry
   * @param merged the extra events that share a time with a row's event
   * @param movedPastOthers the outcomes moved off an entry's time, where that may alter the order
   *     of times
   * @param unmoved the patients with a change of state that has no row after it
   */
  public record Adjusted(int unfollowed, int merged, int movedPastOthers, int unmoved) {}

  /**
   * The totals of a selection.
   *
   * @param inexact the patients whose outcome was given a point in its interval
   * @param late the patients who enter after time zero, or after {@code from}
   * @param interrupted the patients with a gap between two rows
   * @param returning the patients with more than one stay in the state that a transition leaves
   * @param varying the columns whose value changes within some patient
   */
  public record Totals(
      int patients,
      int events,
      int competing,
      Excluded excluded,
      Adjusted adjusted,
      int inexact,
      int late,
      int interrupted,
      int returning,
      List<String> varying) {}
}
