package org.riskset.cohort.timeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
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

  private static final int START = 0;
  private static final int STOP = 1;
  private static final int MARKS = 2;
  private static final int VALUES = 3;

  // The marks hold the outcomes at the stop, this flag, and from bit 32 the outcomes so far.
  private static final long MOVED = 1L << Definition.MOST_OUTCOMES;

  private final long origin;
  private final long born;
  private final long latest;
  private final boolean open;
  private final int stride;
  private final long[] cells;
  private final @Nullable String @Nullable [] sites;
  private final List<Window> windows;
  private final List<Recording> recordings;
  private final List<Repeat> repeats;
  private final @Nullable Timeline atMidpoints;

  /**
   * The derived covariates that a {@link Lag} has given slots, after those of the recorded ones.
   */
  private final List<String> lagged;

  /** An outcome known only to lie between {@code after} and its segment's stop. */
  private record Window(int segment, int outcome, long after) {}

  /** A further occurrence of a non-terminal outcome at its segment's stop. */
  private record Repeat(int segment, int outcome) {}

  /** A level that was recorded, even if it equals the previous one. */
  private record Recording(long time, int slot, int code) {}

  private Timeline(
      Builder builder, long origin, long born, long latest, @Nullable Timeline atMidpoints) {
    this.origin = origin;
    this.born = born;
    this.latest = latest;
    this.open = builder.open;
    this.stride = builder.stride;
    this.cells = Arrays.copyOf(builder.cells, builder.segments * stride);
    this.sites = builder.anySite ? builder.sites.toArray(new String[0]) : null;
    this.windows = List.copyOf(builder.windows);
    this.recordings = List.copyOf(builder.recordings);
    this.repeats = List.copyOf(builder.repeats);
    this.atMidpoints = atMidpoints;
    this.lagged = builder.lagged;
  }

  private Timeline(ByteCodec codec) {
    origin = codec.number();
    born = codec.number();
    latest = codec.number();
    long shape = codec.number();
    open = (shape & 1) != 0;
    stride = (int) shape >> 2;
    cells = new long[(int) (shape >>> Integer.SIZE)];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = codec.number();
    }
    sites = (shape & 2) == 0 ? null : new String[segments()];
    for (int segment = 0; sites != null && segment < sites.length; segment++) {
      String site = codec.text();
      sites[segment] = site == null ? null : site.intern();
    }
    Window[] someWindows = new Window[(int) codec.number()];
    Arrays.setAll(
        someWindows, i -> new Window((int) codec.number(), (int) codec.number(), codec.number()));
    windows = List.of(someWindows);
    Recording[] someRecordings = new Recording[(int) codec.number()];
    Arrays.setAll(
        someRecordings,
        i -> new Recording(codec.number(), (int) codec.number(), (int) codec.number()));
    recordings = List.of(someRecordings);
    Repeat[] someRepeats = new Repeat[(int) codec.number()];
    Arrays.setAll(someRepeats, i -> new Repeat((int) codec.number(), (int) codec.number()));
    repeats = List.of(someRepeats);
    atMidpoints = read(codec);
    lagged = List.of();
  }

  public static @Nullable Timeline read(ByteCodec codec) {
    return codec.number() == 0 ? null : new Timeline(codec);
  }

  /** Serialises a timeline. Only the same build needs to be able to read it. */
  public static void write(@Nullable Timeline timeline, ByteCodec codec) {
    codec.put(timeline == null ? 0 : 1);
    if (timeline != null) {
      timeline.write(codec);
    }
  }

  private void write(ByteCodec codec) {
    long shape =
        (long) cells.length << Integer.SIZE
            | (long) stride << 2
            | (sites == null ? 0 : 2)
            | (open ? 1 : 0);
    LongStream.of(origin, born, latest, shape).forEach(codec::put);
    Arrays.stream(cells).forEach(codec::put);
    for (int segment = 0; sites != null && segment < sites.length; segment++) {
      codec.put(sites[segment]);
    }
    codec.put(windows.size());
    windows.forEach(w -> LongStream.of(w.segment(), w.outcome(), w.after()).forEach(codec::put));
    codec.put(recordings.size());
    recordings.forEach(r -> LongStream.of(r.time(), r.slot(), r.code()).forEach(codec::put));
    codec.put(repeats.size());
    repeats.forEach(r -> LongStream.of(r.segment(), r.outcome()).forEach(codec::put));
    write(atMidpoints, codec);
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

  /** Starts an empty timeline with this one's slots, and more for some derived covariates. */
  Builder rebuilder(List<String> derived) {
    Builder builder = new Builder(slots() + derived.size());
    builder.lagged = Stream.concat(lagged.stream(), derived.stream()).toList();
    return builder;
  }

  /** Returns one segment's values as they are once some more outcomes have happened. */
  public Timeline having(int segment, int outcomes) {
    Builder builder = rebuilder(List.of());
    builder.cells = cells;
    builder.segments = segments();
    builder.anySite = sites != null;
    IntStream.range(0, segments()).forEach(own -> builder.sites.add(site(own)));
    Timeline copy = builder.buildAs(this);
    copy.cells[segment * stride + MARKS] |= (long) outcomes << Integer.SIZE;
    return copy;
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

  /** Builds the segments in time order. */
  static final class Builder {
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

    Builder(int slots) {
      stride = VALUES + slots;
      cells = new long[2 * stride];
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
      open = other.open;
      return build(other.origin, other.born, other.latest, null);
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
      return new Timeline(this, origin, born, latest, atMidpoints);
    }
  }
}
