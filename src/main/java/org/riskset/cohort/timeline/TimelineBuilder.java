package org.riskset.cohort.timeline;

import static org.riskset.cohort.timeline.Timeline.MARKS;
import static org.riskset.cohort.timeline.Timeline.MOVED;
import static org.riskset.cohort.timeline.Timeline.NO_TIME;
import static org.riskset.cohort.timeline.Timeline.START;
import static org.riskset.cohort.timeline.Timeline.STOP;
import static org.riskset.cohort.timeline.Timeline.VALUES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.timeline.Timeline.Recording;
import org.riskset.cohort.timeline.Timeline.Repeat;
import org.riskset.cohort.timeline.Timeline.Window;

/** Builds a timeline's segments in time order. */
final class TimelineBuilder {
  private final int stride;
  private final List<@Nullable String> sites = new ArrayList<>();
  private final List<Window> windows = new ArrayList<>();
  private final List<Recording> recordings = new ArrayList<>();
  private final List<Repeat> repeats = new ArrayList<>();
  private long[] cells;
  private int segments;
  private long outcomesSoFar;
  private boolean open;
  private boolean anySite;
  private List<String> lagged = List.of();

  TimelineBuilder(int slots) {
    stride = VALUES + slots;
    cells = new long[2 * stride];
  }

  /** Starts an empty timeline with another's slots, and more for some derived covariates. */
  static TimelineBuilder like(Timeline other, List<String> derived) {
    TimelineBuilder builder = new TimelineBuilder(other.slots() + derived.size());
    builder.lagged = Stream.concat(other.lagged.stream(), derived.stream()).toList();
    return builder;
  }

  void begin(long time, double[] values, @Nullable String site) {
    int at = segments++ * stride;
    if (at + stride > cells.length) {
      cells = Arrays.copyOf(cells, 2 * cells.length);
    }
    cells[at + START] = time;
    cells[at + STOP] = time;
    cells[at + MARKS] = outcomesSoFar << Integer.SIZE;
    for (int slot = 0; slot < values.length; slot++) {
      cells[at + VALUES + slot] = Double.doubleToLongBits(values[slot]);
    }
    sites.add(site == null ? null : site.intern());
    anySite |= site != null;
    open = true;
  }

  void recorded(long time, int slot, int code) {
    recordings.add(new Recording(time, slot, code));
  }

  void extend(long time) {
    cells[last() + STOP] = time;
  }

  /** Extends a segment whose outcomes fell on its start, so that it has a length. */
  void move(long time) {
    extend(time);
    cells[last() + MARKS] |= MOVED;
  }

  void outcome(int outcome, boolean terminal, long after) {
    if (!terminal && (cells[last() + MARKS] >> outcome & 1) != 0) {
      repeats.add(new Repeat(segments - 1, outcome));
    }
    cells[last() + MARKS] |= 1L << outcome;
    outcomesSoFar |= 1L << outcome;
    if (after != NO_TIME) {
      windows.add(new Window(segments - 1, outcome, after));
    }
  }

  void end() {
    open = false;
  }

  /** Sets the outcomes that have happened before the next segment. */
  void after(int outcomes) {
    outcomesSoFar = outcomes;
  }

  /** Ends the last segment with the outcomes of another timeline's. */
  void endAs(Timeline other, int segment, long time) {
    extend(time);
    cells[last() + MARKS] |= other.cells[segment * other.stride + MARKS] & (2 * MOVED - 1);
    for (Window window : other.windows) {
      if (window.segment() == segment) {
        windows.add(new Window(segments - 1, window.outcome(), window.after()));
      }
    }
    for (Repeat repeat : other.repeats) {
      if (repeat.segment() == segment) {
        repeats.add(new Repeat(segments - 1, repeat.outcome()));
      }
    }
  }

  /** Builds another course for the same patient. */
  Timeline buildAs(Timeline other) {
    open = other.isOpen();
    return build(other.origin(), other.born(), other.latest(), null);
  }

  boolean holds(double[] values, @Nullable String site) {
    if (!Objects.equals(site, sites.get(segments - 1))) {
      return false;
    }
    for (int slot = 0; slot < values.length; slot++) {
      if (cells[last() + VALUES + slot] != Double.doubleToLongBits(values[slot])) {
        return false;
      }
    }
    return true;
  }

  private int last() {
    return (segments - 1) * stride;
  }

  Timeline build(long origin, long born, long latest, @Nullable Timeline atMidpoints) {
    return new Timeline(
        origin,
        born,
        latest,
        open,
        stride,
        Arrays.copyOf(cells, segments * stride),
        anySite ? sites.toArray(new String[0]) : null,
        windows,
        recordings,
        repeats,
        atMidpoints,
        lagged);
  }
}
