package org.riskset.intake.mapping;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;
import org.riskset.format.BadCell;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.DateReader;
import org.riskset.format.column.NumberReader;
import org.riskset.format.table.Sheet;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.Problem;

/** Reads the cells of a file's mapped columns as times, numbers and ids. */
public final class Cells {
  private static final Pattern ROUNDED_ID =
      Pattern.compile("\\d[.,]\\d+[eE]\\+?\\d\\d|\\d[eE]\\+\\d\\d");

  public final Sheet sheet;
  public final ReadOptions format;
  public final NumberReader numbers;
  public final DateReader dates;
  private final Definition definition;
  private final EventRules rules;
  private final LocalDate today;
  private final Map<String, Integer> indexes = new HashMap<>();

  /** Refuses a file that lacks one of the columns, or has it twice. */
  public Cells(
      Sheet sheet, ReadOptions format, List<String> names, Definition definition, Instant now) {
    this.sheet = sheet;
    this.format = format;
    this.definition = definition;
    numbers = new NumberReader(sheet, format);
    dates = new DateReader(sheet, format, definition.timeZone());
    rules = new EventRules(definition, now);
    today = definition.today(now);
    List<Problem> problems = new ArrayList<>();
    for (String name : names) {
      int[] found = sheet.find(name);
      if (found.length == 1) {
        indexes.put(name, found[0]);
      } else {
        problems.add(Problem.ofFile(sheet.headerRow(), name, notOne(name, found.length), null));
      }
    }
    if (!problems.isEmpty()) {
      throw new FileRefusal(problems);
    }
  }

  private Message notOne(String name, int found) {
    return found == 0
        ? Message.of(
            "The file has no column %s. %s", quote(name), Words.remedy(name, sheet.columns()))
        : Message.of("The file has %s columns called %s. Rename all but one.", found, quote(name));
  }

  public int index(String name) {
    return requireNonNull(indexes.get(name));
  }

  CodeLabels valueLabels(int column) {
    return new CodeLabels(sheet.declared(column));
  }

  /** Returns the column's name in quotes, for a message. */
  public String name(int column) {
    return quote(sheet.columns().get(column));
  }

  public boolean isMissing(Line line, int column) {
    return format.isMissing(line.cell(column));
  }

  void surveyTime(Line line, int column) {
    if (isMissing(line, column)) {
      return;
    }
    if (definition.clock() == Clock.DATE) {
      dates.survey(line, column);
    } else {
      numbers.survey(line, column);
    }
  }

  /** Refuses a file whose dates are still ambiguous after the first pass. */
  public void settle() {
    List<Problem> problems =
        dates.doubts().stream().flatMap(doubt -> Problem.of(sheet, doubt).stream()).toList();
    if (!problems.isEmpty()) {
      throw new FileRefusal(problems);
    }
  }

  /**
   * Reads a time in ticks, or null if it is missing. A two-digit year does not put it after {@code
   * latest}.
   */
  public @Nullable Long time(Line line, int column, @Nullable Long latest) {
    if (isMissing(line, column)) {
      return null;
    }
    if (definition.clock() == Clock.NUMBER) {
      return Ticks.of(length(line, column, definition.unit()));
    }
    LocalDate date = dates.read(line, column, latest == null ? today : Ticks.toDate(latest));
    if (!format.exported()) {
      dates.checkMeant(line, column, date);
    }
    rules.checkPast(sheet.columns().get(column), Ticks.of(date));
    return Ticks.of(date);
  }

  /** Reads the value of a date field, which may lie in the future. */
  LocalDate fieldDate(Line line, int column) {
    LocalDate date = dates.readAhead(line, column, today);
    if (!format.exported()) {
      dates.checkMeant(line, column, date);
    }
    return date;
  }

  /** Returns what the cohort calls each level of a covariate, for those that have a label. */
  Map<String, String> labels(String covariate) {
    return definition.protocol().guidanceOf(covariate).labels();
  }

  /**
   * Adds a cell's length of follow-up to {@code start}. On the date clock it rounds to whole days.
   */
  public long timeAfter(long start, Line line, int column, Unit unit) {
    double length = length(line, column, unit);
    if (length < 0) {
      throw Refusal.invalid("A length of follow-up cannot be negative.");
    }
    Unit own = definition.clockUnit();
    double converted = unit == own ? length : length * unit.days() / own.days();
    long end =
        start
            + Ticks.of(definition.clock() == Clock.DATE ? Math.floor(converted + 0.5) : converted);
    rules.checkPast(sheet.columns().get(column), end);
    return end;
  }

  /**
   * Reads a time, which may carry its own unit. Refuses another unit, or a limit such as {@code
   * >5}.
   */
  private double length(Line line, int column, Unit unit) {
    try {
      return numbers.read(line, column, new NumberReader.Options(null, Words.of(unit)));
    } catch (BadCell bad) {
      throw bad.remedy() == Remedy.LIMITS
          ? Refusal.invalid(
              "A time cannot be a limit. Give the last time at which the patient was seen.")
          : bad;
    }
  }

  /** Whether a spreadsheet has written a long number in a form such as 1.23E+10. */
  static boolean isRounded(String cell) {
    return cell.length() > 4
        && Character.isDigit(cell.charAt(0))
        && ROUNDED_ID.matcher(cell).matches();
  }

  public static void checkId(String id) {
    EventRules.checkPatient(id);
    if (isRounded(id)) {
      throw Refusal.invalid(
          "A spreadsheet has rounded this id. Format the column as text, and export it again from its source.");
    }
  }

  /** Column −1 stands for the whole row. */
  public Problem problem(
      Line line, int column, @Nullable String patient, Problem.Reason reason, Message message) {
    return Problem.of(sheet, line, column, patient, reason, message);
  }

  /** Makes a problem for a cell that could not be read, with its remedy if it has one. */
  public Problem problem(Line line, int column, @Nullable String patient, Refusal refusal) {
    return problem(line, column, patient, Problem.Reason.BAD_VALUE, refusal.detail())
        .with(refusal instanceof BadCell bad ? bad.remedy() : null);
  }

  public List<Message> notes() {
    return Stream.of(sheet.notes(), numbers.notes(), dates.notes()).flatMap(List::stream).toList();
  }
}
