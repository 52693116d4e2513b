package org.riskset.intake.read;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Binding.Ending;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.read.PatientCells.Found;

/** Reads how and when a patient's follow-up ended: their outcomes, exits and last contact. */
final class EndReader {
  private static final long EVER = Long.MIN_VALUE;

  private final Binding binding;
  private final PatientCells cells;
  private final FileFacts facts;

  EndReader(Binding binding, PatientCells cells) {
    this.binding = binding;
    this.cells = cells;
    this.facts = cells.facts;
  }

  void readOutcomeDates() {
    int afterColumn = binding.statusColumn < 0 ? binding.column(Role.AFTER) : -1;
    binding.outcomeDates.forEach(
        (outcome, column) -> {
          for (Line line : cells.lines) {
            Long at = cells.time(line, column);
            if (at != null && !hasOutcome(outcome, at)) {
              facts.state(
                  new Fact.Outcome(at, outcome, cells.time(line, afterColumn)), line, column);
            }
          }
        });
  }

  private boolean hasOutcome(String outcome, @Nullable Long at) {
    return facts.states(
        fact ->
            fact instanceof Fact.Outcome other
                && other.outcome().equals(outcome)
                && (at == null || other.at() == at));
  }

  /** Returns the first end column that one of these rows fills, or the last if none does. */
  int column(List<Line> lines) {
    int last = binding.ends.size() - 1;
    for (int index = 0; index < last; index++) {
      int column = binding.ends.get(index);
      if (lines.stream().anyMatch(line -> !cells.isBlank(line, column))) {
        return column;
      }
    }
    return last < 0 ? -1 : binding.ends.get(last);
  }

  /** The end that a cell gives, or null. A duration counts from {@code start}. */
  @Nullable Long time(Line line, int column, long start) {
    Mapping.Duration duration = binding.mapping.duration();
    if (duration == null) {
      return cells.time(line, column);
    }
    return start == Timeline.NO_TIME ? null : cells.timeAfter(start, line, column, duration.unit());
  }

  /** Reads the status and the end when they apply to the patient, and not to one row. */
  void readPatientsEnd(long entry) {
    int column = column(cells.lines);
    Found<Long> end = cells.single(column, line -> time(line, column, entry));
    Found<Ending> status = patientsStatus();
    Line line = end != null ? end.line() : status != null ? status.line() : cells.lines.get(0);
    Long at = end == null ? null : end.value();
    if (binding.statusColumn < 0) {
      state(Ending.CENSORED, line, column, at, true);
    } else if (status == null) {
      cells.requireStatus(line);
    } else if (end != null || cells.isBlank(line, column)) {
      state(status.value(), line, column, at, true);
    }
    if (at != null) {
      facts.complete.add(
          new FileFacts.Complete(binding.statusOutcomes, EVER, at, line, binding.statusColumn));
    }
    if (at != null && status != null) {
      countEnd(status.value(), column);
    }
  }

  /** Counts which of several end columns dates a patient's status. */
  private void countEnd(Ending ending, int column) {
    if (binding.ends.size() > 1) {
      boolean first = column == binding.ends.get(0);
      facts.tally.add(
          ending.outcome() == null
              ? (first
                  ? ImportCounts.Case.CENSORED_AT_FIRST_END
                  : ImportCounts.Case.CENSORED_AT_LATER_END)
              : (first
                  ? ImportCounts.Case.OUTCOME_AT_FIRST_END
                  : ImportCounts.Case.OUTCOME_AT_LATER_END));
    }
  }

  /**
   * Reads the patient's status. It may be on one row only, so a blank counts only if every row is
   * blank.
   */
  private @Nullable Found<Ending> patientsStatus() {
    int column = binding.statusColumn;
    boolean written =
        cells.lines.size() > 1
            && cells.lines.stream().anyMatch(line -> !cells.isBlank(line, column));
    return cells.single(
        column, line -> written && cells.isBlank(line, column) ? null : cells.ending(line));
  }

  /**
   * Reads each row's status, or the patient's status at the last visit. Both lists are in order.
   *
   * @param rows the time of each dated row
   * @param visits every time that the rows give, of which a row may have several
   */
  void readVisitsStatus(List<Visit> rows, List<Visit> visits) {
    if (requireNonNull(binding.mapping.status()).lastRow()) {
      Found<Ending> status = patientsStatus();
      Visit last = visits.isEmpty() ? null : visits.get(visits.size() - 1);
      Line line = last != null ? last.line() : cells.lines.get(cells.lines.size() - 1);
      if (status == null) {
        cells.requireStatus(line);
      } else {
        stateAtVisit(
            status.value(),
            line,
            last != null ? last.column() : binding.column(Role.AT),
            cells.lines);
        int end = column(cells.lines);
        if (!binding.ats.contains(end)) {
          var unused = cells.singleTime(end); // reports rows that disagree
        }
        if (status.value().outcome() == null) {
          countEnd(status.value(), end);
        }
      }
      return;
    }
    List<Line> undated =
        cells.lines.stream().filter(line -> binding.visitDates.column(line) < 0).toList();
    for (Line line : Stream.concat(undated.stream(), rows.stream().map(Visit::line)).toList()) {
      Ending ending = cells.ending(line);
      if (ending != null) {
        stateAtVisit(ending, line, statusTime(line), datingRows(ending, line));
        if (isTerminal(ending)) {
          dropReport(line);
        }
      }
    }
    countBlankStatus();
    if (!binding.ends.isEmpty()
        && !binding.ats.contains(binding.ends.get(0))
        && !facts.states(Fact.Outcome.class::isInstance)) {
      countEnd(Ending.CENSORED, column(cells.lines));
    }
  }

  /**
   * Counts a patient with no outcome whose rows have only blanks that the mapping does not list.
   */
  private void countBlankStatus() {
    if (!facts.states(Fact.Outcome.class::isInstance)
        && cells.lines.stream()
            .allMatch(
                line -> cells.isBlank(line, binding.statusColumn) && cells.ending(line) == null)) {
      facts.tally.add(ImportCounts.Case.STATUS_ALWAYS_BLANK);
    }
  }

  /**
   * Returns the column that dates a row's status: the first of the ends that dates visits, if any.
   */
  private int statusTime(Line line) {
    List<Integer> own = binding.ends.stream().filter(binding.ats::contains).toList();
    return (own.isEmpty() ? binding.ats : own)
        .stream()
            .filter(column -> !cells.isBlank(line, column))
            .findFirst()
            .orElse(own.isEmpty() ? binding.column(Role.AT) : own.get(0));
  }

  private boolean isTerminal(Ending ending) {
    String outcome = ending.outcome();
    return outcome != null
        && binding.definition.outcomes().get(binding.definition.outcomeIndex(outcome)).terminal();
  }

  /**
   * The only row that reports a death may be dated by the call at which the staff learned of it.
   */
  private void dropReport(Line line) {
    int at = statusTime(line);
    Long reported = cells.time(line, at);
    String status = line.cell(binding.statusColumn);
    String outcome = requireNonNull(cells.ending(line)).outcome();
    if (reported != null
        && cells.lines.stream()
                .filter(other -> other.cell(binding.statusColumn).equals(status))
                .count()
            == 1
        && facts.states(
            fact ->
                fact instanceof Fact.Outcome end
                    && end.outcome().equals(outcome)
                    && end.at() < reported)
        && facts.facts.removeIf(
            stated ->
                stated.line().row() == line.row()
                    && stated.fact().at() == reported
                    && (stated.fact() instanceof Fact.Contact
                        || stated.fact() instanceof Fact.Change))) {
      facts.tally.add(ImportCounts.Case.REPORT_AFTER_OUTCOME);
    }
  }

  /**
   * The date of an outcome that ends follow-up may stand on an undated row with no status. Where
   * instruments share rows, it may stand on any.
   */
  private List<Line> datingRows(Ending ending, Line line) {
    if (!isTerminal(ending)) {
      return List.of(line);
    }
    boolean shared = !binding.visitDates.instruments.isEmpty();
    return Stream.concat(
            Stream.of(line),
            cells.lines.stream()
                .filter(
                    other ->
                        shared
                            || (binding.visitDates.column(other) < 0
                                && cells.isBlank(other, binding.statusColumn))))
        .toList();
  }

  /** Dates a status. An end such as a date of death may take priority over the visit's own date. */
  private void stateAtVisit(Ending ending, Line visit, int at, List<Line> dating) {
    int end = column(dating);
    boolean own = end < 0 || binding.ats.contains(end);
    int column = own ? at : end;
    Line line =
        own
            ? visit
            : dating.stream().filter(row -> !cells.isBlank(row, column)).findFirst().orElse(visit);
    Long time = cells.time(line, column);
    if (own && ending.outcome() != null && end >= 0 && !binding.ats.contains(binding.ends.get(0))) {
      facts.tally.add(ImportCounts.Case.OUTCOME_AT_VISIT);
    }
    if (own || ending.outcome() == null || !hasOutcome(ending.outcome(), time)) {
      state(ending, line, column, time, !own);
    }
  }

  /** Returns whether the patient is still under observation at the interval's end. */
  boolean readIntervalsEnd(Line line, long start, long end, boolean last) {
    Ending ending = Ending.CENSORED;
    Mapping.Status status = binding.mapping.status();
    if (status != null && status.lastRow()) {
      Found<Ending> own = last ? patientsStatus() : null;
      ending = !last ? ending : own == null ? null : own.value();
    } else if (status != null) {
      ending = cells.ending(line);
    }
    if (ending == null) {
      cells.requireStatus(line);
    } else {
      state(ending, line, column(List.of(line)), end, last);
    }
    facts.complete.add(
        new FileFacts.Complete(binding.statusOutcomes, start + 1, end, line, binding.statusColumn));
    return ending == null || !ending.lost();
  }

  /**
   * Adds the fact that a status stands for.
   *
   * @param at the time in the cell, or null if it is blank or could not be read
   * @param contact whether to record a contact for a censored patient
   */
  private void state(Ending ending, Line line, int column, @Nullable Long at, boolean contact) {
    String outcome = ending.outcome();
    int afterColumn = binding.column(Role.AFTER);
    if (outcome != null) {
      boolean dated = binding.outcomeDates.containsKey(outcome) && hasOutcome(outcome, null);
      if (!dated) {
        cells.require(line, column);
      }
      if (at != null && !(dated && hasOutcome(outcome, at))) {
        facts.state(new Fact.Outcome(at, outcome, cells.time(line, afterColumn)), line, column);
      }
    } else if (ending.lost()) {
      cells.require(line, column);
      if (at != null) {
        facts.state(new Fact.Exit(at), line, column);
      }
    } else if (contact && at != null) {
      facts.state(new Fact.Contact(at), line, column);
    } else if (contact && cells.isBlank(line, column)) {
      Long lastFree = cells.time(line, afterColumn);
      if (lastFree != null) {
        facts.state(new Fact.Contact(lastFree), line, afterColumn);
      }
    }
  }
}
