package org.riskset.intake.read;

import static org.riskset.base.Message.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;
import org.riskset.format.BadCell;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Cells;
import org.riskset.intake.mapping.CovariateColumn;
import org.riskset.intake.mapping.IdentifierColumn;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;

/** One patient's rows, read cell by cell. A bad cell becomes a problem, and reading goes on. */
final class PatientCells {
  /** Nobody has lived this long. */
  private static final int LONGEST_YEARS = 125;

  /** A value, and the row that has it. */
  record Found<T>(T value, Line line) {}

  private record Dated(long time, Line line, int column) {}

  final FileFacts facts;
  final List<Line> lines;
  private final Binding binding;
  private final Cells cells;
  private @Nullable Dated earliest;
  private long latest = Long.MIN_VALUE;
  private long zero;

  PatientCells(Binding binding, String patient, List<Line> lines) {
    this.binding = binding;
    this.cells = binding.cells;
    this.facts = new FileFacts(patient);
    this.lines = lines;
  }

  void fault(Line line, int column, Reason reason, Message message) {
    fault(cells.problem(line, column, facts.patient, reason, message));
  }

  void fault(Line line, int column, Reason reason, BadCell bad) {
    fault(cells.problem(line, column, facts.patient, reason, bad.detail()).with(bad.remedy()));
  }

  private void fault(Problem problem) {
    facts.problems.add(problem);
  }

  private <T> @Nullable T attempt(Line line, int column, Supplier<@Nullable T> read) {
    try {
      return column < 0 ? null : read.get();
    } catch (Refusal refusal) {
      fault(cells.problem(line, column, facts.patient, refusal));
      return null;
    }
  }

  boolean isBlank(Line line, int column) {
    return column < 0 || cells.isMissing(line, column);
  }

  @Nullable Long time(Line line, int column) {
    return time(line, column, null);
  }

  @Nullable Long time(Line line, int column, @Nullable Long notAfter) {
    Long time = attempt(line, column, () -> cells.time(line, column, notAfter));
    return noted(line, column, time == null ? null : time - zero);
  }

  /** On the number clock, times count from the patient's origin, if a column gives one. */
  void countFromOrigin() {
    int column = binding.definition.clock() == Clock.NUMBER ? binding.column(Role.ORIGIN) : -1;
    Found<Long> origin = singleTime(column);
    if (origin != null) {
      zero = origin.value();
    }
  }

  /** Adds a cell's length of follow-up to the start. Returns null if the cell is blank. */
  @Nullable Long timeAfter(long start, Line line, int column, Unit unit) {
    return isBlank(line, column)
        ? null
        : noted(
            line, column, attempt(line, column, () -> cells.timeAfter(start, line, column, unit)));
  }

  private @Nullable Long noted(Line line, int column, @Nullable Long time) {
    if (time != null) {
      latest = Math.max(latest, time);
      if (earliest == null || time < earliest.time()) {
        earliest = new Dated(time, line, column);
      }
    }
    return time;
  }

  /** Reports dates that span more than one lifetime. */
  void checkSpan() {
    if (earliest != null
        && binding.definition.clock() == Clock.DATE
        && Ticks.toDate(earliest.time()).plusYears(LONGEST_YEARS).isBefore(Ticks.toDate(latest))) {
      Message why =
          Message.of(
              "It is more than %s years before the patient's date %s.",
              LONGEST_YEARS, Ticks.toDate(latest));
      fault(
          cells.problem(
              earliest.line(), earliest.column(), facts.patient, BadCell.perhapsMissing(why)));
    }
  }

  /** Reports the cell if it is blank. */
  void require(Line line, int column) {
    if (isBlank(line, column)) {
      fault(
          line,
          column,
          Reason.MISSING_DATE,
          Message.of("It is blank, and this row needs a date or time here."));
    }
  }

  @Nullable Long requiredTime(Line line, int column) {
    require(line, column);
    return time(line, column);
  }

  /** Dates some values by a cell. Returns null if the cell is blank or cannot be read. */
  @Nullable Visit visit(Line line, int column, Map<String, Value> values) {
    Long at = time(line, column);
    if (at == null) {
      return null;
    }
    int second =
        binding.definition.clock() == Clock.DATE ? cells.dates.secondOfDay(line, column) : -1;
    return new Visit(at, second, line, column, values);
  }

  @Nullable String site(Line line) {
    int column = binding.column(Role.SITE);
    if (isBlank(line, column)) {
      return null;
    }
    return attempt(
        line,
        column,
        () -> {
          SpreadsheetErrors.check(line, column);
          String site = binding.site(line.cell(column));
          Text.checkLine("site", site);
          return site;
        });
  }

  /** The row's status, or null if it is blank or not understood. */
  Binding.@Nullable Ending ending(Line line) {
    int column = binding.statusColumn;
    String cell = line.cell(column);
    Binding.Ending ending = binding.endings.find(cell);
    if (ending != null || isBlank(line, column)) {
      return ending;
    }
    return attempt(
        line,
        column,
        () -> {
          SpreadsheetErrors.check(line, column);
          throw new BadCell(
              Remedy.STATUS,
              Message.of(
                  "The mapping does not say what this status means. %s",
                  binding.endings.remedy(cell)));
        });
  }

  /** Reports a blank status, unless the mapping gives it a meaning. */
  void requireStatus(Line line) {
    String cell = line.cell(binding.statusColumn);
    if (isBlank(line, binding.statusColumn) && binding.endings.find(cell) == null) {
      Message why =
          Message.of(
              "The status is blank. If that means censored, list %s under status.censored.",
              quote(cell));
      fault(
          cells.problem(
              line, binding.statusColumn, facts.patient, new BadCell(Remedy.STATUS, why)));
    }
  }

  /** The row's values of some covariates; a blank one is unknown, or left out. */
  Map<String, Value> values(Line line, List<Binding.Fed> covariates, boolean blankIsUnknown) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (Binding.Fed fed : covariates) {
      Value value = value(line, fed.covariate());
      if (value != null && (blankIsUnknown || !value.equals(Value.UNKNOWN))) {
        values.put(fed.covariate().name(), value);
      }
    }
    return values;
  }

  private @Nullable Value value(Line line, CovariateColumn covariate) {
    try {
      return covariate.read(line);
    } catch (Refusal refusal) {
      fault(cells.problem(line, covariate.columnAtFault(line), facts.patient, refusal));
      return null;
    }
  }

  /** Reads an identifier from the rows that have it. They must agree, apart from its spelling. */
  void identify(IdentifierColumn source, List<Line> rows) {
    FileFacts.Identifying first = null;
    for (Line line : rows) {
      String value = attempt(line, source.column(), () -> source.read(line));
      if (value != null && first == null) {
        first = new FileFacts.Identifying(source, value, line);
        facts.identifiers.add(first);
      } else if (value != null
          && first != null
          && !Identifier.plain(value).equals(Identifier.plain(first.value()))) {
        disagree(line, source.column(), first.line());
      }
    }
  }

  void disagree(Line line, int column, Line other) {
    fault(
        line,
        column,
        Reason.INCONSISTENT_ROWS,
        Message.of("Row %s has another value for the same patient.", other.place()));
  }

  /** Reads a value that belongs to the patient. All the rows that have it must agree. */
  <T> @Nullable Found<T> single(int column, Function<Line, @Nullable T> read) {
    Found<T> first = null;
    for (Line line : column < 0 ? List.<Line>of() : lines) {
      T value = read.apply(line);
      if (value != null && first == null) {
        first = new Found<>(value, line);
      } else if (value != null && first != null && !value.equals(first.value())) {
        disagree(line, column, first.line());
      }
    }
    return first;
  }

  @Nullable Found<Long> singleTime(int column) {
    return single(column, line -> time(line, column));
  }
}
