package org.riskset.intake.read;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.read.PatientCells.Found;
import org.riskset.intake.result.Problem.Reason;

/** Turns one patient's rows into facts, as the file's layout says. */
public final class FileFactsReader {
  private record Interval(long start, long end, Line line, Map<String, Value> values) {}

  private final Binding binding;
  private final PatientCells cells;
  private final FileFacts facts;
  private final EndReader ends;
  private final ValueChanges changes;
  private final SiteReader sites;
  private final History recorded;

  private FileFactsReader(Binding binding, String patient, List<Line> lines, History recorded) {
    this.binding = binding;
    this.cells = new PatientCells(binding, patient, lines);
    this.facts = cells.facts;
    this.ends = new EndReader(binding, cells);
    this.changes = new ValueChanges(binding, cells);
    this.sites = new SiteReader(binding, cells);
    this.recorded = recorded;
  }

  /** Reads one patient. If the file does not date the entry, the recorded history does. */
  public static FileFacts read(
      Binding binding, String patient, List<Line> lines, History recorded) {
    if (binding.mapping.layout() == Mapping.Layout.EVENTS) {
      return EventReader.read(binding, patient, lines);
    }
    FileFactsReader reader = new FileFactsReader(binding, patient, lines, recorded);
    reader.cells.countFromOrigin();
    reader.ends.readOutcomeDates();
    switch (binding.mapping.layout()) {
      case PATIENTS -> reader.readPatient(lines.get(0));
      case VISITS -> reader.readVisits();
      default -> reader.readIntervals();
    }
    reader.cells.checkSpan();
    binding.identifiers.forEach(source -> reader.cells.identify(source, lines));
    return reader.facts;
  }

  private void readPatient(Line line) {
    Map<String, Value> baseline = cells.values(line, binding.covariates, false);
    List<Visit> visits = new ArrayList<>();
    for (Binding.Repeat repeat : binding.repeats) {
      addVisit(visits, line, repeat);
    }
    takeInOrder(visits);
    ends.readPatientsEnd(enter(changes.firstTime(), baseline));
  }

  private void readVisits() {
    VisitRows rows = new VisitRows(binding, cells);
    List<Visit> dated = rows.datedRows();
    dated.forEach(visit -> sites.date(visit.line(), visit.at()));
    takeInOrder(rows.visits);
    long entry = enter(changes.firstTime(), rows.atEntry);
    if (binding.mapping.hasEnd() && Collections.disjoint(binding.ends, binding.ats)) {
      ends.readPatientsEnd(entry);
    } else if (binding.statusColumn >= 0) {
      ends.readVisitsStatus(dated, rows.visits);
    }
    dropContactsBefore(entry);
  }

  /** A visit before the entry is no follow-up. Its values stay, and give the values at entry. */
  private void dropContactsBefore(long entry) {
    Predicate<FileFacts.Stated> early =
        stated ->
            stated.fact().at() < entry
                && entry != Timeline.NO_TIME
                && binding.ats.contains(stated.column());
    if (facts.facts.stream().skip(1).anyMatch(early)) {
      facts.tally.add(ImportCounts.Case.VISITS_BEFORE_ENTRY);
      facts.facts.removeIf(early.and(stated -> stated.fact() instanceof Fact.Contact));
      if (!facts.entryAssumed
          && facts.facts.size() > 1
          && facts.facts.stream().skip(1).allMatch(early)) {
        facts.tally.add(ImportCounts.Case.NO_FOLLOW_UP);
      }
    }
  }

  private void addVisit(List<Visit> visits, Line line, Binding.Repeat repeat) {
    Map<String, Value> values = cells.values(line, repeat.covariates(), false);
    if (!values.isEmpty()) {
      cells.require(line, repeat.at());
    }
    Stream.ofNullable(cells.visit(line, repeat.at(), values)).forEach(visits::add);
  }

  /** Of two values on one day, keeps the later by time of day, or else by row. */
  private void takeInOrder(List<Visit> visits) {
    visits.sort(Visit.IN_ORDER);
    for (int index = 0; index < visits.size(); index++) {
      Visit visit = visits.get(index);
      if (changes.add(visit.at(), visit.values(), visit.line(), visit.column())) {
        int before = visits.get(index - 1).second();
        facts.tally.add(
            before >= 0 && before < visit.second()
                ? ImportCounts.Case.VALUE_REPLACED_BY_TIME
                : ImportCounts.Case.VALUE_REPLACED_BY_ROW);
      }
    }
  }

  private void readIntervals() {
    List<Interval> intervals = intervals();
    int startColumn = binding.column(Role.START);
    Interval previous = null;
    boolean observed = true;
    for (Interval next : intervals) {
      if (previous != null && next.start() < previous.end()) {
        cells.fault(
            next.line(),
            startColumn,
            Reason.INCONSISTENT_ROWS,
            Message.of(
                "It starts before the same patient's row %s ends.", previous.line().place()));
      } else if (previous != null && (next.start() > previous.end() || !observed)) {
        if (observed) {
          facts.state(
              new Fact.Exit(previous.end()),
              previous.line(),
              ends.column(List.of(previous.line())));
        }
        facts.state(
            new Fact.Entry(next.start(), null, null, null, Map.of()), next.line(), startColumn);
      }
      observed = readInterval(next, next.equals(intervals.get(intervals.size() - 1)));
      previous = next;
    }
    enter(intervals.isEmpty() ? null : intervals.get(0).start(), Map.of());
  }

  private List<Interval> intervals() {
    List<Interval> intervals = new ArrayList<>();
    for (Line line : cells.lines) {
      Long start = cells.requiredTime(line, binding.column(Role.START));
      int column = ends.column(List.of(line));
      cells.require(line, column);
      Long end = ends.time(line, column, requireNonNullElse(start, Timeline.NO_TIME));
      Map<String, Value> values = cells.values(line, binding.covariates, true);
      if (start != null && end != null && start > end) {
        cells.fault(
            line, column, Reason.IMPOSSIBLE_HISTORY, Message.of("The row ends before it starts."));
      } else if (start != null && end != null) {
        intervals.add(new Interval(start, end, line, values));
        sites.date(line, start);
      }
    }
    intervals.sort(Comparator.comparingLong(Interval::start).thenComparingLong(Interval::end));
    return intervals;
  }

  /** Returns whether the patient is still under observation at the interval's end. */
  private boolean readInterval(Interval interval, boolean last) {
    Line line = interval.line();
    changes.add(interval.start(), interval.values(), line, binding.column(Role.START));
    for (Binding.Fed fed : binding.covariates) {
      String name = fed.covariate().name();
      Value value = interval.values().getOrDefault(name, Value.UNKNOWN);
      facts.steady.add(
          new FileFacts.Steady(name, value, interval.start(), interval.end(), line, fed.column()));
    }
    return ends.readIntervalsEnd(line, interval.start(), interval.end(), last);
  }

  /**
   * Adds the entry, by default at the first row, and then the changes that are not part of it.
   * Returns the entry's time after the import, or {@link Timeline#NO_TIME}.
   */
  @CanIgnoreReturnValue
  private long enter(@Nullable Long firstRow, Map<String, Value> baseline) {
    int column = binding.column(Role.ENTRY);
    Found<Long> given = cells.singleTime(column);
    Found<Long> origin = cells.singleTime(binding.column(Role.ORIGIN));
    long time = entryTime(given, origin, firstRow);
    Long latest = time == Timeline.NO_TIME ? null : time;
    Found<Long> born =
        cells.single(
            binding.column(Role.BORN), line -> cells.time(line, binding.column(Role.BORN), latest));
    String site = sites.read(time);

    long effectiveEntry = facts.entryAssumed ? recordedEntry().orElse(time) : time;
    Map<String, Value> values =
        changes.takeAtEntry(
            baseline, time, firstRow == null ? effectiveEntry : Math.max(time, effectiveEntry));
    Fact entry = new Fact.Entry(time, valueOf(origin), valueOf(born), site, values);
    Line line = given != null ? given.line() : cells.lines.get(0);
    facts.facts.add(0, new FileFacts.Stated(entry, line, column));
    changes.stateAll();
    return effectiveEntry;
  }

  private long entryTime(
      @Nullable Found<Long> given, @Nullable Found<Long> origin, @Nullable Long firstRow) {
    if (binding.mapping.entersAtZero()) {
      return 0;
    }
    int column = binding.column(Role.ENTRY);
    Line first = cells.lines.get(0);
    boolean dated = binding.definition.clock() == Clock.DATE;
    Long at = given != null ? given.value() : firstRow;
    if (column >= 0 && cells.lines.stream().allMatch(line -> cells.isBlank(line, column))) {
      cells.require(first, column);
    } else if (at == null && dated && binding.mapping.has(Role.ORIGIN)) {
      at = valueOf(origin);
      if (at == null) {
        cells.require(first, binding.column(Role.ORIGIN));
      }
    } else {
      facts.entryAssumed = column < 0 && binding.mapping.layout() != Mapping.Layout.INTERVALS;
    }
    return at != null ? at : dated ? Timeline.NO_TIME : 0;
  }

  private OptionalLong recordedEntry() {
    return recorded.events().isEmpty()
        ? OptionalLong.empty()
        : recorded.live().stream()
            .map(live -> live.event().fact())
            .filter(Fact.Entry.class::isInstance)
            .mapToLong(Fact::at)
            .min();
  }

  private static <T> @Nullable T valueOf(@Nullable Found<T> found) {
    return found == null ? null : found.value();
  }
}
