package org.riskset.intake.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.cohort.field.Value;
import org.riskset.format.BadCell;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.mapping.VisitDates;
import org.riskset.intake.result.Problem.Reason;

/** Sorts one patient's values in a table of visits into dated visits and values at entry. */
final class VisitRows {
  final List<Visit> visits = new ArrayList<>();
  final Map<String, Value> atEntry = new LinkedHashMap<>();

  /** The time of each row that has one. */
  private final List<Visit> rows = new ArrayList<>();

  private final Binding binding;
  private final VisitDates dates;
  private final PatientCells cells;
  private final Map<String, Line> givenBy = new HashMap<>();

  VisitRows(Binding binding, PatientCells cells) {
    this.binding = binding;
    this.dates = binding.visitDates;
    this.cells = cells;
    cells.lines.forEach(this::read);
  }

  /** The dated rows, in order of time. */
  List<Visit> datedRows() {
    rows.sort(Visit.IN_ORDER);
    return rows;
  }

  private void read(Line line) {
    Map<String, Value> ofEntry = cells.values(line, dates.atEntry, false);
    if (!ofEntry.isEmpty() && isLater(line)) {
      cells.facts.tally.add(ImportCounts.Case.UNDATED_LATER_EVENT);
    }
    enter(line, dates.atEntry, ofEntry);
    Map<String, Value> values = cells.values(line, dates.ofRow, false);
    int column = dates.column(line);
    if (column < 0) {
      readUndated(line, values);
    } else {
      Visit visit = cells.visit(line, column, values);
      if (visit != null) {
        visits.add(visit);
        rows.add(visit);
        noteOtherDates(visit);
      }
    }
    for (Binding.Repeat instrument : dates.instruments) {
      Map<String, Value> own = cells.values(line, instrument.covariates(), false);
      if (!cells.isBlank(line, instrument.at())) {
        Stream.ofNullable(cells.visit(line, instrument.at(), own)).forEach(visits::add);
      } else if (!own.isEmpty()) {
        lacksDate(line, instrument.at());
      }
    }
  }

  private void noteOtherDates(Visit visit) {
    if (binding.ats.size() > 1
        && !visit.values().isEmpty()
        && binding.ats.stream()
            .filter(
                other ->
                    dates.instruments.stream().noneMatch(instrument -> instrument.at() == other))
            .map(other -> cells.time(visit.line(), other))
            .anyMatch(time -> time != null && time != visit.at())) {
      cells.facts.tally.add(ImportCounts.Case.ROW_WITH_SEVERAL_DATES);
    }
  }

  private void readUndated(Line line, Map<String, Value> values) {
    if (values.isEmpty()) {
      return;
    }

    if (!binding.ats.isEmpty()
        && (dates.isRepeat(line) || (!holdsEntry(line) && isLikeAVisit(line, values.keySet())))) {
      lacksDate(line, binding.ats.get(0));
      return;
    }

    cells.facts.tally.add(
        isLater(line) ? ImportCounts.Case.UNDATED_LATER_EVENT : ImportCounts.Case.UNDATED_ROW);
    enter(line, dates.ofRow, values);
  }

  /** Whether a row is a repeat, or of another REDCap event than the patient's first. */
  private boolean isLater(Line line) {
    return dates.isRepeat(line)
        || (!dates.event(line).equals(dates.event(cells.lines.get(0))) && !holdsEntry(line));
  }

  /** Whether a row gives the entry or the birth, and none of the patient's dated rows does. */
  private boolean holdsEntry(Line line) {
    return Stream.of(Role.ENTRY, Role.BORN)
        .map(binding::column)
        .anyMatch(
            column ->
                !cells.isBlank(line, column)
                    && cells.lines.stream()
                        .allMatch(
                            other -> dates.column(other) < 0 || cells.isBlank(other, column)));
  }

  /** Whether an undated row holds what dated rows hold, so that its date was probably left out. */
  private boolean isLikeAVisit(Line line, Set<String> covariates) {
    long measured = covariates.stream().filter(dates::isMeasuredAtVisits).count();
    if (dates.isOfDatedEvent(line) || measured == 0) {
      return dates.isOfDatedEvent(line);
    }
    boolean hasEntry = binding.mapping.has(Role.ENTRY) || binding.mapping.entersAtZero();
    return line.row() != cells.lines.get(0).row() || (measured == covariates.size() && !hasEntry);
  }

  private void lacksDate(Line line, int column) {
    if (binding.mapping.dating().skipUndated()) {
      cells.facts.tally.add(ImportCounts.Case.UNDATED_VISIT_SKIPPED);
    } else {
      cells.fault(
          line,
          column,
          Reason.MISSING_DATE,
          new BadCell(
              Remedy.UNDATED,
              Message.of(
                  "It is blank, and this row needs a date or time here. Fill it in, or set undated to skip to leave out the values of such visits.")));
    }
  }

  private void enter(Line line, List<Binding.Fed> covariates, Map<String, Value> values) {
    for (Binding.Fed fed : covariates) {
      String name = fed.covariate().name();
      Value value = values.get(name);
      if (value != null) {
        Line first = givenBy.computeIfAbsent(name, absent -> line);
        if (!atEntry.computeIfAbsent(name, absent -> value).equals(value)) {
          cells.disagree(line, fed.column(), first);
        }
      }
    }
  }
}
