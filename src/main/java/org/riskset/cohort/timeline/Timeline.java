package org.riskset.cohort.timeline;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;

/**
 * A patient's follow-up as consecutive segments with constant covariates, before any endpoint or
 * cutoff is applied. Times are {@code Ticks} of the cohort's clock. A segment may have zero length:
 * it then holds the values at an entry, or after the last event.
 *
 * <p>The segments share one array, so that a whole country's patients fit in memory.
 */
public final class Timeline {
  /** Stands for a time that is not known. */
  public static final long NO_TIME = Long.MIN_VALUE;

  static final int START = 0;
  static final int STOP = 1;
  static final int MARKS = 2;
  static final int VALUES = 3;

  // The marks hold the outcomes at the stop, this flag, and from bit 32 the outcomes so far.
  static final long MOVED = 1L << Definition.MOST_OUTCOMES;

  private final long origin;
  private final long born;
  private final long latest;
  private final boolean open;
  final int stride;
  final long[] cells;
  final @Nullable String @Nullable [] sites;
  final List<Window> windows;
  final List<Recording> recordings;
  final List<Repeat> repeats;
  final @Nullable Timeline atMidpoints;

  /**
   * The derived covariates that a {@link Lag} has given slots, after those of the recorded ones.
   */
  final List<String> lagged;

  /** An outcome known only to lie between {@code after} and its segment's stop. */
  record Window(int segment, int outcome, long after) {}

  /** A further occurrence of a non-terminal outcome at its segment's stop. */
  record Repeat(int segment, int outcome) {}

  /** A level that was recorded, even if it equals the previous one. */
  record Recording(long time, int slot, int code) {}

  Timeline(
      long origin,
      long born,
      long latest,
      boolean open,
      int stride,
      long[] cells,
      @Nullable String @Nullable [] sites,
      List<Window> windows,
      List<Recording> recordings,
      List<Repeat> repeats,
      @Nullable Timeline atMidpoints,
      List<String> lagged) {
    this.origin = origin;
    this.born = born;
    this.latest = latest;
    this.open = open;
    this.stride = stride;
    this.cells = cells;
    this.sites = sites;
    this.windows = List.copyOf(windows);
    this.recordings = List.copyOf(recordings);
    this.repeats = List.copyOf(repeats);
    this.atMidpoints = atMidpoints;
    this.lagged = lagged;
  }

  public long origin() {
    return origin;
  }

  /** The time of the first entry. */
  public long entry() {
    return start(0);
  }

  /** The time of birth, or {@link #NO_TIME}. */
  public long born() {
    return born;
  }

  /** The time of the latest live event. */
  public long latest() {
    return latest;
  }

  /** Whether the last segment was ended by neither an exit nor a terminal outcome. */
  public boolean isOpen() {
    return open;
  }

  public int segments() {
    return cells.length / stride;
  }

  public long start(int segment) {
    return cells[segment * stride + START];
  }

  public long stop(int segment) {
    return cells[segment * stride + STOP];
  }

  /** Returns the segment whose values hold just after a time, or the first if there is none. */
  public int segmentAfter(long time) {
    int segment = segments() - 1;
    while (segment > 0 && start(segment) > time) {
      segment--;
    }
    return segment;
  }

  /** The site that has the patient now, or had them last. */
  public @Nullable String currentSite() {
    return site(segments() - 1);
  }

  /** The outcomes at the segment's stop, as bits by declared order. */
  public int outcomes(int segment) {
    return (int) (cells[segment * stride + MARKS] & (MOVED - 1));
  }

  /** The outcomes that happened at or before the segment's start. */
  public int outcomesBefore(int segment) {
    return (int) (cells[segment * stride + MARKS] >>> Integer.SIZE);
  }

  /**
   * Returns the recorded time of the segment's outcomes: its stop, or its start if they fell on an
   * entry.
   */
  public long outcomeTime(int segment) {
    return (cells[segment * stride + MARKS] & MOVED) != 0 ? start(segment) : stop(segment);
  }

  /** The start of an inexact outcome's interval, or {@link #NO_TIME} if its time is exact. */
  public long after(int segment, int outcome) {
    for (int index = 0; index < windows.size(); index++) {
      Window window = windows.get(index);
      if (window.segment() == segment && window.outcome() == outcome) {
        return window.after();
      }
    }
    return NO_TIME;
  }

  /**
   * Counts the occurrences of these outcomes at the segment's stop, apart from the first of each.
   */
  public int repeats(int segment, int outcomes) {
    int count = 0;
    for (int index = 0; index < repeats.size(); index++) {
      Repeat repeat = repeats.get(index);
      count += repeat.segment() == segment ? (outcomes >> repeat.outcome()) & 1 : 0;
    }
    return count;
  }

  /**
   * Returns the cutoff for this patient. If it falls inside the censoring interval of one of these
   * outcomes, returns the last earlier time at which the patient was known to be free of that
   * outcome, or had another of them.
   */
  long knownUntil(long cutoff, int outcomes) {
    long until = cutoff;
    for (int index = 0; index < windows.size(); index++) {
      Window window = windows.get(index);
      if (((outcomes >> window.outcome()) & 1) != 0 && outcomeTime(window.segment()) > cutoff) {
        until = Math.min(until, window.after());
      }
    }
    for (int segment = 0; until < cutoff && segment < segments(); segment++) {
      if ((outcomes(segment) & outcomes) != 0 && outcomeTime(segment) <= cutoff) {
        until = Math.max(until, outcomeTime(segment));
      }
    }
    return until;
  }

  /** A recorded covariate's number or level code, or NaN if it is not known. */
  public double value(int segment, int slot) {
    return Double.longBitsToDouble(cells[segment * stride + VALUES + slot]);
  }

  int slots() {
    return stride - VALUES;
  }

  /** The slot that holds a derived covariate's lagged values, or −1 if it has no lag. */
  int laggedSlot(String name) {
    return lagged.isEmpty() || !lagged.contains(name)
        ? -1
        : slots() - lagged.size() + lagged.indexOf(name);
  }

  /** Returns one segment's values as they are once some more outcomes have happened. */
  public Timeline having(int segment, int outcomes) {
    long[] marked = cells.clone();
    marked[segment * stride + MARKS] |= (long) outcomes << Integer.SIZE;
    return new Timeline(
        origin, born, latest, open, stride, marked, sites, List.of(), List.of(), List.of(), null,
        lagged);
  }

  public @Nullable String site(int segment) {
    return sites == null ? null : sites[segment];
  }

  /**
   * Gives the time and the code of each level of a category recorded in a segment, repeats
   * included. The value at entry counts once.
   */
  public void forEachRecording(int segment, int slot, BiConsumer<Long, Integer> action) {
    if (segment == 0 && !Double.isNaN(value(0, slot))) {
      action.accept(entry(), (int) value(0, slot));
    }
    long until = segment + 1 < segments() ? start(segment + 1) : Long.MAX_VALUE;
    for (Recording recording : recordings) {
      if (recording.slot() == slot
          && recording.time() >= start(segment)
          && recording.time() < until) {
        action.accept(recording.time(), recording.code());
      }
    }
  }

  /**
   * Returns this timeline with each interval-censored outcome moved to the middle of its interval.
   */
  public Timeline atMidpoints() {
    return atMidpoints == null ? this : atMidpoints;
  }

  /** Estimates the memory that the timeline uses. */
  public long bytes() {
    return 80
        + 8L * cells.length
        + 36L * recordings.size()
        + (sites == null ? 0 : 16 + 4L * sites.length)
        + (atMidpoints == null ? 0 : atMidpoints.bytes());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Timeline that
        && origin == that.origin
        && born == that.born
        && latest == that.latest
        && open == that.open
        && Arrays.equals(cells, that.cells)
        && Arrays.equals(sites, that.sites)
        && windows.equals(that.windows)
        && recordings.equals(that.recordings)
        && repeats.equals(that.repeats)
        && Objects.equals(atMidpoints, that.atMidpoints);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(cells);
  }
}
