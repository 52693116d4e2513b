package org.riskset.format.column;

import static org.riskset.base.Message.quote;

import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.format.BadCell;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.RowSource;
import org.riskset.format.cell.DateText;
import org.riskset.format.cell.DayNumber;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.cell.ReadOptions.DateOrder;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.format.table.Sheet;

/** Reads a file's dates, after a first pass has learnt how they are written. */
public final class DateReader {

  private static final int DAYS_A_YEAR = 366;
  private static final int SECONDS_A_DAY = 86_400;

  /**
   * A program's epoch is suspected of meaning a blank if the column's other dates start this many
   * years later.
   */
  private static final int YEARS_APART = 10;

  /** How far ahead a two-digit year may put a date that can lie in the future. */
  private static final int YEARS_AHEAD = 10;

  private final ReadOptions.DateOptions given;
  private final List<String> names;
  private final ZoneId zone;
  private final LocalDate serialZero;
  private final DateSurvey survey;
  private final Set<Message> notes = new LinkedHashSet<>();

  private @Nullable Boolean swappedAsText;

  public DateReader(Sheet sheet, ReadOptions format, ZoneId zone) {
    this.given = format.dates();
    this.names = sheet.columns();
    this.zone = zone;
    serialZero = sheet.source().serialZero();
    survey = new DateSurvey(names.size(), given, serialZero);
  }

  /** Whether a cell is written as a date, in any order, and is not a bare number. */
  public boolean isWrittenAsDate(String cell) {
    return !survey.text(cell).readings().isEmpty();
  }

  /** Marks a column as dates of birth, for which old dates are plausible. */
  public void markBirths(int column) {
    survey.markBirths(column);
  }

  public void survey(Line line, int column) {
    survey.see(line, column);
  }

  /** Returns the ambiguities that neither the first pass nor the mapping resolves. */
  public List<DateDoubt> doubts() {
    return survey.doubts();
  }

  private DateOrder order() {
    return given.order() != null ? given.order() : survey.order.likeliest();
  }

  /**
   * Reads a date. A two-digit year gets the latest century that does not put it after {@code
   * latest}.
   */
  public LocalDate read(Line line, int column, LocalDate latest) {
    return read(line, column, latest, false);
  }

  /** Reads a date that may lie in the future, such as that of a planned operation. */
  public LocalDate readAhead(Line line, int column, LocalDate today) {
    return read(line, column, today.plusYears(YEARS_AHEAD), true);
  }

  private LocalDate read(Line line, int column, LocalDate latest, boolean ahead) {
    DateText text = survey.text(line.cell(column));
    if (text.readings().isEmpty()) {
      SpreadsheetErrors.check(line, column);
      return fromNumber(line, column);
    }
    DateText.Reading reading = text.readings().get(order());
    if (reading == null) {
      throw Refusal.invalid(
          "It is not a date in the order %s, which the file's other dates or format.dates give.",
          Words.of(order()));
    }
    if (!text.certain() && given.order() == null) {
      notes.add(
          order() == DateOrder.DMY
              ? Message.of("Dates are day-first.")
              : Message.of("Dates are month-first."));
    }
    DateColumn seen = survey.column(column);
    if (reading.year() < 100) {
      notes.add(
          ahead
              ? Message.of(
                  "A two-digit year in %s is the latest that is at most %s years ahead.",
                  quote(names.get(column)), YEARS_AHEAD)
              : Message.of(
                  "A two-digit year is the latest that is not in the future, nor a birth after its entry."));
    }
    LocalDate date = date(reading, latest);
    if (text.precision() != DateText.Precision.DAY) {
      return partial(date, text.precision());
    }
    if (line.type(column) == CellType.MONTH && seen.shownMonthsArePartial()) {
      return partial(date, DateText.Precision.MONTH);
    }
    date = line.type(column).isDate() || text.isYearFirst() ? unswapped(date, line, column) : date;
    if (text.offset() == null || text.time() == null) {
      return date;
    }
    if (seen.holdsDatesAsUtc()) {
      notes.add(
          Message.of(
              "Every time in %s is midnight in UTC, so its dates were kept as they are written.",
              quote(names.get(column))));
      return date;
    }
    notes.add(Message.of("Times with an offset were given their date in %s.", zone.getId()));
    return date.atTime(text.time()).atOffset(text.offset()).atZoneSameInstant(zone).toLocalDate();
  }

  /** The second of its day that a cell gives, in the cohort's zone; −1 if it gives none. */
  public int secondOfDay(Line line, int column) {
    DateText text = survey.text(line.cell(column));
    if (text.time() == null) {
      return DayNumber.of(line.cell(column))
          .filter(number -> number.fraction() > 0)
          .map(number -> (int) (number.fraction() * SECONDS_A_DAY))
          .orElse(-1);
    }
    return text.offset() == null
        ? text.time().toSecondOfDay()
        : date(text.anyReading(), LocalDate.MAX)
            .atTime(text.time())
            .atOffset(text.offset())
            .atZoneSameInstant(zone)
            .toLocalTime()
            .toSecondOfDay();
  }

  /**
   * Refuses a date that a program wrote for a blank, or made by reading a year as a serial number.
   */
  public void checkMeant(Line line, int column, LocalDate date) {
    if (date.getYear() > 1970) {
      return;
    }
    DateText.Reading day =
        new DateText.Reading(date.getYear(), date.getMonthValue(), date.getDayOfMonth());
    int earliest = survey.column(column).earliestYear;
    boolean strayEpoch =
        DateText.EPOCHS.contains(day)
            && earliest != Integer.MAX_VALUE
            && earliest > date.getYear() + YEARS_APART;
    if (DateText.SPREADSHEET_ZERO.contains(day) || (strayEpoch && !survey.holdsBirths(column))) {
      throw BadCell.perhapsMissing(Message.of("This is the date that a program writes for zero."));
    }
    long serial = ChronoUnit.DAYS.between(serialZero, date);
    if (line.type(column).isDate()
        && !survey.holdsBirths(column)
        && new DayNumber((int) serial, 0).isYear()) {
      throw Refusal.invalid(
          "This cell holds the number %s, formatted as a date. If that is a year, format the cell as a number.",
          serial);
    }
  }

  private static LocalDate date(DateText.Reading reading, LocalDate latest) {
    if (reading.year() >= 100) {
      return LocalDate.of(reading.year(), reading.month(), reading.day());
    }
    LocalDate date = LocalDate.of(2000 + reading.year(), reading.month(), reading.day());
    while (date.isAfter(latest)) {
      date = date.minusYears(100);
    }
    return date;
  }

  private LocalDate unswapped(LocalDate date, Line line, int column) {
    if (!Boolean.TRUE.equals(given.swapped()) || date.getDayOfMonth() > 12) {
      return date;
    }
    if (swappedAsText == null) {
      swappedAsText = survey.isSwappedAsText();
    }
    if (!survey.column(column).isSwapped(line.type(column), swappedAsText)) {
      return date;
    }
    notes.add(Message.of("Day and month were swapped back in %s.", quote(names.get(column))));
    return LocalDate.of(date.getYear(), date.getDayOfMonth(), date.getMonthValue());
  }

  private LocalDate partial(LocalDate first, DateText.Precision precision) {
    if (given.partial() == null) {
      throw new BadCell(
          Remedy.PARTIAL_DATES,
          Message.of(
              "This date has no day. Complete it, or set format.partialDates to middle, for the 15th or 1 July."));
    }
    if (given.partial() == ReadOptions.PartialDates.FIRST) {
      return first;
    }
    return precision == DateText.Precision.YEAR ? first.withMonth(7) : first.withDayOfMonth(15);
  }

  /**
   * Reads a day number. A small one is a date only in a column of serials, and 1968 is one only
   * among equally small numbers.
   */
  private LocalDate fromNumber(Line line, int column) {
    DayNumber number = DayNumber.of(line.cell(column)).orElseThrow(DateReader::notADate);
    DateColumn seen = survey.column(column);
    int days = number.days();
    if (number.isYear() && holdsYears(column) && number.fraction() == 0) {
      return partial(LocalDate.of(days, 1, 1), DateText.Precision.YEAR);
    }
    if (given.epoch() != null) {
      if (number.isPlaceholder()
          && (days + DAYS_A_YEAR < seen.leastNumber || days - DAYS_A_YEAR > seen.mostNumber)) {
        throw notADate();
      }
      notes.add(Message.of("Numbers among the dates were read as days since %s.", given.epoch()));
      return unswapped(given.epoch().plusDays(days), line, column);
    }
    if (days < RowSource.FIRST_SERIAL
        || number.isPlaceholder()
        || !seen.hasSerials
        || (number.isYear() && !seen.hasEarlySerials)) {
      throw notADate();
    }
    notes.add(
        Message.of(
            "Numbers among the dates were read as spreadsheet serials, counted from %s.",
            serialZero));
    return unswapped(serialZero.plusDays(days), line, column);
  }

  /** Whether a number such as 2019 is a year here, and not a day number. */
  private boolean holdsYears(int column) {
    DateColumn seen = survey.column(column);
    if (given.epoch() != null && seen.firstNumber == null && given.partial() == null) {
      return seen.earliestYear != Integer.MAX_VALUE;
    }
    return !seen.hasEarlySerials;
  }

  private static BadCell notADate() {
    return BadCell.perhapsMissing(Message.of("It is not a date. Write it as 2020-03-31."));
  }

  /** Lists the assumptions made for the dates read so far. */
  public List<Message> notes() {
    List<Message> all = new ArrayList<>(notes);
    for (int column = 0; given.partial() != null && column < names.size(); column++) {
      DateColumn seen = survey.column(column);
      int partial = seen.partialDates() + (holdsYears(column) ? seen.years : 0);
      String name = quote(names.get(column));
      if (partial > 0) {
        all.add(
            given.partial() == ReadOptions.PartialDates.MIDDLE
                ? Message.of(
                    "Dates in %s with no day, put in the middle of their month or year: %s.",
                    name, partial)
                : Message.of(
                    "Dates in %s with no day, put at the start of their month or year: %s.",
                    name, partial));
      }
    }
    return all;
  }
}
