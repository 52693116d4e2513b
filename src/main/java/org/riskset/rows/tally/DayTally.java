package org.riskset.rows.tally;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.InclusionStatus;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.PopulationCover;
import org.riskset.rows.select.Selector;

/**
 * Counts by group and calendar day. A patient counts from entry, even with no time at risk, and no
 * cutoff is applied. The numbers present are stored as daily changes, so a sum over days gives
 * them.
 */
public final class DayTally extends Tally {
  /**
   * Identifies this tally by its optional categories.
   *
   * @param census the category whose levels are counted among the patients present
   * @param tally the category whose values are counted as they are recorded
   */
  public record Of(@Nullable String census, @Nullable String tally) implements Kind<DayTally> {
    @Override
    public DayTally create(Definition definition, Plan plan) {
      return new DayTally(definition, plan, this);
    }

    @Override
    public boolean readsTimelines() {
      return true;
    }
  }

  private static final int JOINED = 0;
  private static final int ENTRIES = 1;
  private static final int EVENTS = 2;
  private static final int PRESENT = 3;
  private static final int OUTCOMES = 4;

  /**
   * The counts up to some day.
   *
   * @param pages the counts of each group that had a patient, in order
   * @param incomplete whether a missing value kept anyone out
   * @param merged the number of outcomes that repeat one for the same patient and day, and are not
   *     counted again
   */
  public record Days(
      SortedMap<List<Integer>, Page> pages, Page empty, boolean incomplete, int merged) {}

  /** One group's counts. */
  public final class Page {
    private final NavigableMap<Long, int[]> days = new TreeMap<>();

    private final Set<String> uncovered = new TreeSet<>();

    /** The levels that some of its patients have, and for which the cohort has no population. */
    public Set<String> uncovered() {
      return uncovered;
    }

    /** Returns the first day on which the group had a patient. */
    public long firstDay() {
      return days.firstKey();
    }

    /** Sums the counts from one day to another, both included. */
    public Sums over(long from, long to) {
      int[] sums = new int[width];
      days.subMap(from, true, to, true)
          .values()
          .forEach(day -> Arrays.setAll(sums, i -> sums[i] + day[i]));
      return new Sums(sums);
    }
  }

  /** The counts of some days. */
  public final class Sums {
    private final int[] sums;

    private Sums(int[] sums) {
      this.sums = sums;
    }

    public Sums plus(Sums other) {
      return new Sums(IntStream.range(0, width).map(i -> sums[i] + other.sums[i]).toArray());
    }

    /** The patients who were in the group for the first time. */
    public int joined() {
      return sums[JOINED];
    }

    public int entries() {
      return sums[ENTRIES];
    }

    public int events() {
      return sums[EVENTS];
    }

    public int present() {
      return sums[PRESENT];
    }

    public int outcome(int index) {
      return sums[OUTCOMES + index];
    }

    public int census(int level) {
      return sums[censusAt + level];
    }

    public int tally(int level) {
      return sums[tallyAt + level];
    }
  }

  private final DatedRecords records;
  private final int censusAt;
  private final int tallyAt;
  private final int width;
  private final int by;
  private final double[] key;
  private final CountTable counts;

  /** The segments that lack a value, by their first day. */
  private final CountTable lacking = new CountTable(1, 1);

  /** The repeated outcomes, by their day. */
  private final CountTable merged = new CountTable(1, 1);

  private final PopulationCover cover;

  /** The segments whose levels have no population: by group, first day and those levels. */
  private final CountTable uncovered;

  private DayTally(Definition definition, Plan plan, Of kind) {
    records = new DatedRecords(definition, plan, kind);
    censusAt = OUTCOMES + definition.outcomes().size();
    tallyAt = censusAt + levels(records.census).size();
    width = tallyAt + levels(records.tally).size();
    by = plan.columns().size();
    key = new double[by + 1];
    counts = new CountTable(key.length, width);
    cover = new PopulationCover(definition, plan);
    uncovered = new CountTable(key.length + cover.width(), 1);
  }

  public static List<String> levels(@Nullable Variable category) {
    return category == null ? List.of() : requireNonNull(category.levels()).names();
  }

  public static long day(long ticks) {
    return Math.floorDiv(ticks, Ticks.PER_UNIT);
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows rows, int weight) {
    Timeline timeline = selector.placed(recorded);
    List<double[]> seen = new ArrayList<>(0);
    for (int segment = 0; segment < timeline.segments(); segment++) {
      InclusionStatus inclusion = selector.read(timeline, segment);
      if (inclusion == InclusionStatus.INCLUDED) {
        for (int column = 0; column < by; column++) {
          key[column] = selector.value(column);
        }
        if (seen.isEmpty() || seen.stream().noneMatch(this::isCurrentGroup)) {
          count(timeline.start(segment), JOINED, weight);
          if (segment + 1 < timeline.segments()) {
            seen.add(key.clone());
          }
        }
        records.forEach(
            timeline, segment, (time, kind, code) -> addRecord(time, kind, code, weight));
        addExceptions(timeline, segment, weight);
      } else if (inclusion == InclusionStatus.MISSING) {
        lacking.add(new double[] {(double) day(timeline.start(segment))}, 0, weight);
      }
    }
  }

  private boolean isCurrentGroup(double[] other) {
    return Arrays.equals(other, 0, by, key, 0, by);
  }

  private void addExceptions(Timeline timeline, int segment, int weight) {
    int repeats = timeline.repeats(segment, -1);
    if (repeats > 0) {
      merged.add(new double[] {(double) day(timeline.outcomeTime(segment))}, 0, weight * repeats);
    }
    List<Integer> levels = cover.uncovered(timeline, segment);
    if (levels != null) {
      double[] place = Arrays.copyOf(key, key.length + levels.size());
      place[by] = (double) day(timeline.start(segment));
      IntStream.range(0, levels.size()).forEach(i -> place[key.length + i] = levels.get(i));
      uncovered.add(place, 0, weight);
    }
  }

  private void addRecord(long time, DatedRecords.Kind kind, int code, int weight) {
    int signed = kind == DatedRecords.Kind.STOP ? -weight : weight;
    int count =
        switch (kind) {
          case ENTRY -> ENTRIES;
          case START, STOP -> PRESENT;
          case OUTCOME -> OUTCOMES + code;
          case EVENT -> EVENTS;
          case TALLY -> tallyAt + code;
        };
    count(time, count, signed);
    if (count == PRESENT && code >= 0) {
      count(time, censusAt + code, signed);
    }
  }

  private void count(long time, int count, int weight) {
    key[by] = (double) day(time);
    counts.add(key, count, weight);
  }

  @Override
  List<CountTable> tables() {
    return List.of(counts, lacking, merged, uncovered);
  }

  public Days upTo(long lastDay) {
    Map<List<Integer>, Page> pages = new HashMap<>();
    for (int entry : counts.live()) {
      long day = (long) counts.key(entry, by);
      if (day <= lastDay) {
        int[] own = new int[width];
        Arrays.setAll(own, count -> counts.count(entry, count));
        pages.computeIfAbsent(counts.codes(entry, 0, by), group -> new Page()).days.put(day, own);
      }
    }
    for (int entry : uncovered.live()) {
      Page page = pages.get(uncovered.codes(entry, 0, by));
      if (page != null && uncovered.key(entry, by) <= (double) lastDay) {
        page.uncovered.add(
            cover.describe(uncovered.codes(entry, key.length, key.length + cover.width())));
      }
    }
    SortedMap<List<Integer>, Page> sorted = new TreeMap<>(Group.ORDER);
    sorted.putAll(pages);
    return new Days(sorted, new Page(), sumUpTo(lacking, lastDay) > 0, sumUpTo(merged, lastDay));
  }

  private static int sumUpTo(CountTable byDay, long lastDay) {
    return Arrays.stream(byDay.live())
        .filter(entry -> byDay.key(entry, 0) <= (double) lastDay)
        .map(entry -> byDay.count(entry, 0))
        .sum();
  }
}
