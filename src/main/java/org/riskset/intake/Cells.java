package org.riskset.intake;

import static java.util.Objects.requireNonNull;
import static org.riskset.cohort.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Clock;
import org.riskset.cohort.Definition;
import org.riskset.cohort.EventRules;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Text;
import org.riskset.cohort.Ticks;
import org.riskset.cohort.Words;
import org.riskset.intake.sheet.DateReader;
import org.riskset.intake.sheet.Format;
import org.riskset.intake.sheet.Line;
import org.riskset.intake.sheet.NumberReader;
import org.riskset.intake.sheet.Sheet;

/** The cells of a file's mapped columns, as times, numbers and ids. */
final class Cells {
  private static final Pattern ROUNDED_ID = Pattern.compile("\\d[.,]\\d+[eE]\\+?\\d\\d");

  final Sheet sheet;
  final Format format;
  final NumberReader numbers;
  private final DateReader dates;
  private final Clock clock;
  private final EventRules rules;
  private final LocalDate today;
  private final Map<String, Integer> indexes = new HashMap<>();

  /** Refuses a file that lacks one of the columns, or has it twice. */
  Cells(Sheet sheet, Format format, List<String> names, Definition definition, Instant now) {
    this.sheet = sheet;
    this.format = format;
    numbers = new NumberReader(sheet, format);
    dates = new DateReader(sheet, format, definition.timeZone());
    clock = definition.clock();
    rules = new EventRules(definition, now);
    today = definition.today(now);
    List<Problem> problems = new ArrayList<>();
    for (String name : names) {
      int[] found = sheet.find(name);
      if (found.length == 1) {
        indexes.put(name, found[0]);
      } else {
        problems.add(
            new Problem(
                sheet.headerRow(),
                name,
                null,
                null,
                Problem.Reason.FILE,
                notOne(name, found.length)));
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

  int index(String name) {
    return requireNonNull(indexes.get(name));
  }

  boolean isMissing(Line line, int column) {
    return format.isMissing(line.cell(column));
  }

  void surveyTime(Line line, int column) {
    if (isMissing(line, column)) {
      return;
    }
    if (clock == Clock.DATE) {
      dates.survey(line, column);
    } else {
      numbers.survey(line, column);
    }
  }

  /** Refuses a file whose survey left the order of its dates open. */
  void settle() {
    Optional<DateReader.Cell> doubt = dates.doubt();
    if (doubt.isPresent()) {
      Message why =
          Message.of(
              "The file's dates can be read in more than one order. Set format.dates to dmy, mdy or ymd.");
      throw new FileRefusal(
          List.of(
              problem(doubt.get().line(), doubt.get().column(), null, Problem.Reason.FILE, why)));
    }
  }

  /** In ticks, or null if it is missing. A two-digit year does not put it after {@code latest}. */
  @Nullable Long time(Line line, int column, @Nullable Long latest) {
    if (isMissing(line, column)) {
      return null;
    }
    long time =
        clock == Clock.DATE
            ? Ticks.of(dates.read(line, column, latest == null ? today : Ticks.toDate(latest)))
            : Ticks.of(numbers.read(line, column));
    rules.checkPast(sheet.columns().get(column), time);
    return time;
  }

  static void checkId(String id) {
    EventRules.checkPatient(id);
    if (id.length() > 5 && Character.isDigit(id.charAt(0)) && ROUNDED_ID.matcher(id).matches()) {
      throw Refusal.invalid(
          "A spreadsheet has rounded this id. Format the column as text, and export it again from its source.");
    }
  }

  /** Column −1 stands for the whole row. */
  Problem problem(
      Line line, int column, @Nullable String patient, Problem.Reason reason, Message message) {
    String value = column < 0 ? null : line.cell(column);
    return new Problem(
        line.row(),
        column < 0 ? null : sheet.columns().get(column),
        value == null || value.length() <= Text.LONGEST_LINE
            ? value
            : value.substring(0, value.offsetByCodePoints(0, Text.LONGEST_LINE / 2)) + "…",
        patient,
        reason,
        message);
  }

  List<Message> notes() {
    return Stream.of(sheet.notes(), numbers.notes(), dates.notes()).flatMap(List::stream).toList();
  }
}
