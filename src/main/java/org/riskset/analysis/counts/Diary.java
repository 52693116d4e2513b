package org.riskset.analysis.counts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Study;
import org.riskset.analysis.rows.Selector;
import org.riskset.cohort.Ticks;
import org.riskset.cohort.Timeline;
import org.riskset.cohort.Variable;

/**
 * Counts by group and calendar day, from one pass over the patients. Entry alone is enough to
 * count.
 */
final class Diary {
  private static final int ENTRIES = 0;
  private static final int EVENTS = 1;
  private static final int PRESENT = 2;
  private static final int OUTCOMES = 3;

  /**
   * One group's counts. Those of presence are kept as changes, so that a sum over days gives them.
   */
  final class Page {
    private final NavigableMap<Long, int[]> days = new TreeMap<>();
    int patients;

    private void add(long day, int count, int change) {
      if (day <= lastDay) {
        days.computeIfAbsent(day, absent -> new int[tallyAt + tallyLevels])[count] += change;
      }
    }

    /** Over the days from one to another, both included. */
    Sums over(long from, long to) {
      int[] sums = new int[tallyAt + tallyLevels];
      days.subMap(from, true, to, true)
          .values()
          .forEach(day -> Arrays.setAll(sums, i -> sums[i] + day[i]));
      return new Sums(sums);
    }
  }

  /** The counts of some days. */
  final class Sums {
    private final int[] sums;

    private Sums(int[] sums) {
      this.sums = sums;
    }

    Sums plus(Sums other) {
      return new Sums(IntStream.range(0, sums.length).map(i -> sums[i] + other.sums[i]).toArray());
    }

    int entries() {
      return sums[ENTRIES];
    }

    int events() {
      return sums[EVENTS];
    }

    int present() {
      return sums[PRESENT];
    }

    int outcome(int index) {
      return sums[OUTCOMES + index];
    }

    int census(int level) {
      return sums[censusAt + level];
    }

    int tally(int level) {
      return sums[tallyAt + level];
    }
  }

  final Map<List<Integer>, Page> pages = new HashMap<>();
  final long lastDay;
  long firstDay = Long.MAX_VALUE;

  private final int events;
  private final @Nullable Variable census;
  private final int tallySlot;
  private final int censusAt;
  private final int tallyAt;
  private final int tallyLevels;

  Diary(Study study, @Nullable Variable census, @Nullable Variable tally) {
    this.census = census;
    long cutoff = requireNonNullElse(study.selection().cutoff(), study.snapshot().latest());
    lastDay = Math.min(day(cutoff), study.definition().today(Instant.now()).toEpochDay());
    events = study.selection().endpoint().events();
    tallySlot = tally == null ? -1 : study.definition().covariates().slot(tally.name());
    censusAt = OUTCOMES + study.definition().outcomes().size();
    tallyAt = censusAt + levels(census).size();
    tallyLevels = levels(tally).size();
    study.visit(study.grouping(), (selector, timeline) -> add(selector, selector.placed(timeline)));
  }

  static List<String> levels(@Nullable Variable category) {
    return category == null ? List.of() : requireNonNull(category.levels()).names();
  }

  private static long day(long ticks) {
    return Math.floorDiv(ticks, Ticks.PER_UNIT);
  }

  private void add(Selector selector, Timeline timeline) {
    List<Page> seen = new ArrayList<>(1);
    for (int segment = 0;
        segment < timeline.segments() && day(timeline.start(segment)) <= lastDay;
        segment++) {
      List<Integer> group = selector.codes(timeline, segment);
      if (group != null) {
        Page page = pages.computeIfAbsent(group, absent -> new Page());
        if (!seen.contains(page)) {
          seen.add(page);
          page.patients++;
        }
        add(page, timeline, segment);
      }
    }
  }

  private void add(Page page, Timeline timeline, int segment) {
    long start = day(timeline.start(segment));
    long stop = day(timeline.stop(segment));
    boolean last = segment == timeline.segments() - 1;
    firstDay = Math.min(firstDay, start);
    page.add(start, ENTRIES, segment == 0 ? 1 : 0);
    double level = census == null ? Double.NaN : census.value(timeline, segment);
    for (int count :
        Double.isNaN(level) ? new int[] {PRESENT} : new int[] {PRESENT, censusAt + (int) level}) {
      page.add(start, count, 1);
      page.add(stop, count, last && timeline.isOpen() ? 0 : -1);
    }
    for (int bits = timeline.outcomes(segment); bits != 0; bits &= bits - 1) {
      page.add(
          day(timeline.outcomeTime(segment)), OUTCOMES + Integer.numberOfTrailingZeros(bits), 1);
    }
    page.add(
        day(timeline.outcomeTime(segment)),
        EVENTS,
        (timeline.outcomes(segment) & events) != 0 ? 1 : 0);
    if (tallySlot >= 0) {
      timeline.forEachRecording(
          segment, tallySlot, (time, code) -> page.add(day(time), tallyAt + code, 1));
    }
  }
}
