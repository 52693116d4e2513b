package org.riskset.rows.select;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Cursor;
import org.riskset.cohort.timeline.Lag;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.live.Snapshot;

/** Applies a plan to one timeline after another. It is not thread-safe. */
public final class Selector {
  private record Column(Variable variable, double imputed) {
    double value(Timeline timeline, int segment) {
      double value = variable.value(timeline, segment);
      return Double.isNaN(value) ? imputed : value;
    }
  }

  private record Filter(Column column, DoublePredicate test) {}

  private final Definition definition;
  private final Plan plan;
  private final Selection selection;
  private final Column[] columns;
  private final Filter[] filters;
  private final long cutoff;
  private final long halfDay;
  private final Cursor cursor;

  /** The same cursor, if the selection has states. */
  private final @Nullable StateCursor stays;

  private final Lag[] lags;
  private final int laggedOutcomes;
  private final PatientRows rows;
  private final double[] values;

  /** What the landmark has decided of the patient, or null until their rows reach it. */
  private @Nullable InclusionStatus atLandmark;

  public Selector(Definition definition, Plan plan, long cutoff) {
    this.definition = definition;
    this.plan = plan;
    this.selection = plan.selection();
    this.cutoff = cutoff;
    halfDay = definition.halfDay();
    columns = plan.columns().stream().map(this::column).toArray(Column[]::new);
    filters = selection.where().stream().map(this::filter).toArray(Filter[]::new);
    stays = selection.states() == null ? null : stays(selection.states());
    cursor = stays != null ? stays : new RowCursor(definition, selection.endpoint(), cutoff);
    lags = Lag.inOrder(definition, selection.lags());
    laggedOutcomes = Stream.of(lags).mapToInt(Lag::outcome).sum();
    rows = new PatientRows(columns.length);
    values = new double[columns.length];
  }

  private StateCursor stays(States states) {
    String category = states.category();
    return new StateCursor(
        definition, states, category == null ? null : column(category)::value, cutoff);
  }

  private Column column(String name) {
    return new Column(
        plan.variable(definition, name, cutoff), plan.imputed().getOrDefault(name, Double.NaN));
  }

  private Filter filter(Condition condition) {
    Column column = column(condition.variable());
    return new Filter(column, condition.test(column.variable()));
  }

  /** The timeline to which the rows' segments refer. */
  public Timeline placed(Timeline recorded) {
    Timeline timeline =
        selection.inexact() == Selection.Inexact.MIDPOINT ? recorded.atMidpoints() : recorded;
    for (Lag lag : lags) {
      timeline = lag.applyTo(timeline);
    }
    return timeline;
  }

  /** The patient's rows, in a buffer that the next call overwrites. */
  public PatientRows select(Timeline recorded) {
    Timeline timeline = placed(recorded);
    long zero = selection.scale().zero(timeline);
    rows.clear();
    cursor.rewind();
    atLandmark = null;
    int events = 0;
    boolean followed = false;
    while (cursor.next(timeline)) {
      InclusionStatus inclusion =
          zero == Timeline.NO_TIME ? InclusionStatus.MISSING : take(timeline, zero);
      rows.inclusion = inclusion.compareTo(rows.inclusion) > 0 ? inclusion : rows.inclusion;
      followed = true;
      if (cursor.status() == Endpoint.EVENT) {
        events++;
        rows.eventsLeftOut += inclusion == InclusionStatus.INCLUDED ? 0 : 1;
      }
    }
    if (!followed && timeline.entry() <= cutoff) {
      takeUnfollowed(timeline, zero);
    }
    if (rows.inexact && selection.inexact() == Selection.Inexact.EXCLUDE) {
      rows.clear();
      rows.inclusion = InclusionStatus.INEXACT;
      rows.eventsLeftOut = events;
    } else if (selection.inexact() == Selection.Inexact.MIDPOINT) {
      rows.inexact = hasInterval(recorded);
    }
    if (selection.truncation() != null
        && rows.size() > 0
        && rows.status(rows.size() - 1) != Endpoint.EVENT) {
      rows.clear();
      rows.inclusion = InclusionStatus.NO_EVENT;
      rows.eventsLeftOut = events;
    }
    return rows;
  }

  /**
   * Handles a patient with no time at risk. If the plan counts everyone, they get a row of zero
   * length at their entry.
   */
  private void takeUnfollowed(Timeline timeline, long zero) {
    rows.unfollowed = timeline.stop(timeline.segments() - 1) == timeline.entry();
    double entry = zero == Timeline.NO_TIME ? Double.NaN : span(timeline.entry() - zero);
    if (plan.everyone() && !(entry < selection.from()) && !selection.landmark() && stays == null) {
      rows.inclusion = Double.isNaN(entry) ? InclusionStatus.MISSING : read(timeline, 0);
      if (rows.inclusion == InclusionStatus.INCLUDED) {
        rows.begin(entry, 0, values);
        rows.end(entry, Endpoint.CENSORED, -1, Double.NaN);
      }
    }
  }

  /** Counts the ways in which the row's end differs from what was recorded. */
  private void noteAdjustments(Timeline timeline, int segment, long zero) {
    Endpoint endpoint = selection.endpoint();
    if (cursor.status() == Endpoint.EVENT && endpoint.recurrent()) {
      int together = Integer.bitCount(timeline.outcomes(segment) & endpoint.events());
      rows.merged += together - 1 + timeline.repeats(segment, endpoint.events());
    }
    // Dates are whole days apart, so moving an outcome by half a day cannot reorder them.
    if (definition.clock() == Clock.DATE) {
      return;
    }
    long start = cursor.start() - zero;
    long stop = cursor.stop() - zero;
    boolean moved =
        cursor.outcome() >= 0 && timeline.outcomeTime(segment) != timeline.stop(segment);
    if (moved && cursor.status() != Endpoint.CENSORED) {
      rows.movedFromZero += start == 0 ? 1 : 0;
      rows.movedFromLater += start == 0 ? 0 : 1;
    } else if (!moved) {
      rows.early |=
          (stop > 0 && stop <= halfDay)
              || (cursor.start() == timeline.entry() && start > 0 && start < halfDay);
    }
  }

  /** Visits the rows and key of each patient who has a live entry. */
  public void forEach(Snapshot snapshot, ObjIntConsumer<PatientRows> action) {
    for (int key = 0; key < snapshot.keys(); key++) {
      Timeline timeline = snapshot.timeline(key);
      if (timeline != null) {
        action.accept(select(timeline), key);
      }
    }
  }

  /** Returns whether a segment is included, even if it has no time at risk. */
  public boolean includes(Timeline timeline, int segment) {
    return read(timeline, segment) == InclusionStatus.INCLUDED;
  }

  /** The value in one column of the segment that was last read, if that was included. */
  public double value(int column) {
    return values[column];
  }

  /** The level in each column of the segment that was last read, if that was included. */
  public List<Integer> codes() {
    return Arrays.stream(values).mapToObj(code -> (int) code).toList();
  }

  private InclusionStatus take(Timeline timeline, long firstZero) {
    long zero =
        stays != null && selection.scale() == Selection.Scale.STATE ? stays.began() : firstZero;
    double start = Math.max(span(cursor.start() - zero), selection.from());
    double stop = span(cursor.stop() - zero);
    if (start >= stop) {
      return InclusionStatus.NO_FOLLOW_UP;
    }
    int segment = cursor.segment();
    InclusionStatus inclusion =
        stays == null && !selection.landmark()
            ? read(timeline, segment)
            : readReshaped(timeline, start);
    if (inclusion == InclusionStatus.INCLUDED) {
      if (!(plan.merged() && rows.isContinuedBy(start, values))) {
        rows.begin(start, segment, values);
      }
      noteAdjustments(timeline, segment, zero);
      boolean counts = cursor.status() != Endpoint.CENSORED;
      long after = counts ? timeline.after(segment, cursor.outcome()) : Timeline.NO_TIME;
      if (stays != null) {
        after = mark(stays, after);
        rows.unmoved |= stays.changesUnfollowed(timeline);
      }
      rows.inexact |= after != Timeline.NO_TIME;
      rows.end(
          stop,
          cursor.status(),
          cursor.outcome(),
          after == Timeline.NO_TIME ? Double.NaN : span(after - zero));
    }
    return inclusion;
  }

  /** Reads the cursor's row, which starts at this time, under a landmark or with states. */
  private InclusionStatus readReshaped(Timeline timeline, double start) {
    if (selection.landmark() && atLandmark == null) {
      atLandmark = start > selection.from() ? InclusionStatus.NO_FOLLOW_UP : readRow(timeline);
      rows.held = cursor.segment();
    }
    if (stays != null && stays.isElsewhere()) {
      return InclusionStatus.NO_FOLLOW_UP;
    }
    return atLandmark == null ? readRow(timeline) : unlessStateless(atLandmark);
  }

  private InclusionStatus readRow(Timeline timeline) {
    int segment = cursor.segment();
    int tied = stays == null ? 0 : stays.tiedBefore() & ~laggedOutcomes;
    return unlessStateless(read(tied == 0 ? timeline : timeline.having(segment, tied), segment));
  }

  private InclusionStatus unlessStateless(InclusionStatus inclusion) {
    return inclusion == InclusionStatus.INCLUDED && stays != null && stays.state() == States.NONE
        ? InclusionStatus.MISSING
        : inclusion;
  }

  /** Notes the last row's state and move, and returns where an inexact move's interval starts. */
  private long mark(StateCursor stay, long after) {
    rows.mark(stay.state(), stay.to(), stay.outcomes());
    rows.merged += stay.skipped();
    return after == Timeline.NO_TIME || !stay.movesByOutcome() || after >= stay.stop()
        ? Timeline.NO_TIME
        : Math.max(after, stay.began());
  }

  /**
   * Whether patients with equal rows at two cutoffs may differ at a third: a change may still be to
   * take effect, or a stay to reach {@code from}.
   */
  public boolean isOneOfAKind(Timeline placed) {
    return (lags.length > 0 && placed.start(placed.segments() - 1) > placed.latest())
        || (selection.scale() == Selection.Scale.STATE && selection.from() > 0);
  }

  /**
   * Reads a segment's columns into {@link #values}, and returns whether it is included or why not.
   * The segment may have no time at risk.
   */
  public InclusionStatus read(Timeline timeline, int segment) {
    boolean missing = false;
    for (Filter filter : filters) {
      double value = filter.column().value(timeline, segment);
      if (Double.isNaN(value)) {
        missing = true;
      } else if (!filter.test().test(value)) {
        return InclusionStatus.WHERE;
      }
    }
    for (int column = 0; column < columns.length; column++) {
      values[column] = columns[column].value(timeline, segment);
      missing |= column < plan.required() && Double.isNaN(values[column]);
    }
    return missing ? InclusionStatus.MISSING : InclusionStatus.INCLUDED;
  }

  private boolean hasInterval(Timeline recorded) {
    for (int segment = 0; segment < recorded.segments(); segment++) {
      int outcome = selection.endpoint().decisive(recorded.outcomes(segment));
      long after = recorded.after(segment, outcome);
      if (after != Timeline.NO_TIME
          && after < cutoff
          && selection.endpoint().status(outcome) != Endpoint.CENSORED) {
        return true;
      }
    }
    return false;
  }

  private double span(long ticks) {
    return definition.span(ticks, selection.unit());
  }
}
