package org.riskset.intake;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Text;
import org.riskset.cohort.Value;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.Problem.Reason;
import org.riskset.intake.sheet.Line;

/** One patient's rows, read cell by cell. A bad cell becomes a problem, and reading goes on. */
final class PatientCells {
  /** A value, and the row that has it. */
  record Found<T>(T value, Line line) {}

  final Account account;
  final List<Line> lines;
  private final Binding binding;
  private final Cells cells;

  PatientCells(Binding binding, String patient, List<Line> lines) {
    this.binding = binding;
    this.cells = binding.cells;
    this.account = new Account(patient);
    this.lines = lines;
  }

  void fault(Line line, int column, Reason reason, Message message) {
    account.problems.add(cells.problem(line, column, account.patient, reason, message));
  }

  private <T> @Nullable T attempt(Line line, int column, Supplier<@Nullable T> read) {
    try {
      return column < 0 ? null : read.get();
    } catch (Refusal refusal) {
      fault(line, column, Reason.BAD_VALUE, refusal.detail());
      return null;
    }
  }

  boolean isBlank(Line line, int column) {
    return column < 0 || cells.isMissing(line, column);
  }

  @Nullable Long time(Line line, int column) {
    return time(line, column, null);
  }

  @Nullable Long time(Line line, int column, @Nullable Long latest) {
    return attempt(line, column, () -> cells.time(line, column, latest));
  }

  @Nullable Long requiredTime(Line line, int column) {
    if (isBlank(line, column)) {
      fault(
          line,
          column,
          Reason.MISSING_DATE,
          Message.of("It is blank, and this row needs a date or time here."));
    }
    return time(line, column);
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
          Text.checkLine("site", line.cell(column));
          return line.cell(column);
        });
  }

  /** The row's status, or null if it is blank or not understood. */
  Binding.@Nullable Ending ending(Line line) {
    int column = binding.statusColumn;
    Binding.Ending ending = binding.endings.find(line.cell(column));
    if (ending == null && !isBlank(line, column)) {
      fault(
          line,
          column,
          Reason.BAD_VALUE,
          Message.of(
              "The mapping does not say what this status means. %s",
              binding.endings.remedy(line.cell(column))));
    }
    return ending;
  }

  /** The row's covariates; a blank one is unknown, or left out. */
  Map<String, Value> values(Line line, boolean blankIsUnknown) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (Binding.Fed fed : binding.covariates) {
      Value value =
          attempt(
              line,
              fed.column(),
              () -> fed.covariate().read(line, fed.column(), cells.format, cells.numbers));
      if (value != null && (blankIsUnknown || !value.equals(Value.UNKNOWN))) {
        values.put(fed.covariate().name(), value);
      }
    }
    return values;
  }

  /** A value that belongs to the patient, on which all the rows that have it must agree. */
  <T> @Nullable Found<T> single(int column, Function<Line, @Nullable T> read) {
    Found<T> first = null;
    for (Line line : column < 0 ? List.<Line>of() : lines) {
      T value = read.apply(line);
      if (value != null && first == null) {
        first = new Found<>(value, line);
      } else if (value != null && first != null && !value.equals(first.value())) {
        fault(
            line,
            column,
            Reason.INCONSISTENT_ROWS,
            Message.of("Row %s has another value for the same patient.", first.line().row()));
      }
    }
    return first;
  }

  @Nullable Found<Long> singleTime(int column) {
    return single(column, line -> time(line, column));
  }
}
