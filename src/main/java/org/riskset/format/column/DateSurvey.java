package org.riskset.format.column;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.RowSource;
import org.riskset.format.cell.DateText;
import org.riskset.format.cell.DayNumber;
import org.riskset.format.cell.ReadOptions;

/** The first pass over a file's dates, and the ambiguities that remain after it. */
final class DateSurvey {
  private static final int MOST_REMEMBERED = 50_000;
  private static final LocalDate UNIX_ZERO = LocalDate.of(1970, 1, 1);

  /** Written dates from this year on are no evidence that day numbers before 1970 are right. */
  private static final int RECENT_YEAR = 1980;

  final DateOrderEvidence order = new DateOrderEvidence();
  private final DateColumn[] columns;
  private final BitSet births = new BitSet();
  private final ReadOptions.DateOptions given;
  private final LocalDate serialZero;
  private final Map<String, DateText> remembered = new HashMap<>();

  DateSurvey(int width, ReadOptions.DateOptions given, LocalDate serialZero) {
    this.columns = new DateColumn[width];
    this.given = given;
    this.serialZero = serialZero;
    Arrays.setAll(columns, column -> new DateColumn());
  }

  DateText text(String cell) {
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    return remembered.computeIfAbsent(cell, DateText::of);
  }

  DateColumn column(int column) {
    return columns[column];
  }

  void markBirths(int column) {
    births.set(column);
  }

  boolean holdsBirths(int column) {
    return births.get(column);
  }

  void see(Line line, int column) {
    DateText text = text(line.cell(column));
    if (text.readings().isEmpty()) {
      DayNumber.of(line.cell(column)).ifPresent(number -> see(line, columns[column], number));
      return;
    }
    columns[column].see(line, line.type(column), text);
    if (!text.certain()) {
      order.see(line, column, text);
    }
  }

  private void see(Line line, DateColumn column, DayNumber number) {
    int days = number.days();
    column.hasSerials |= days >= DayNumber.LARGE && !number.isPlaceholder();
    column.years += number.isYear() ? 1 : 0;
    if (number.isYear() || number.isPlaceholder()) {
      return;
    }
    column.hasEarlySerials |= days > 0 && days < DayNumber.LARGE;
    column.leastNumber = Math.min(column.leastNumber, days);
    column.mostNumber = Math.max(column.mostNumber, days);
    column.firstNumber = column.firstNumber == null ? line : column.firstNumber;
    column.seeSerial(line, requireNonNullElse(given.epoch(), serialZero).plusDays(days));
  }

  List<DateDoubt> doubts() {
    return Stream.of(
            order.doubt().filter(doubt -> given.order() == null),
            swapDoubt().filter(doubt -> given.swapped() == null),
            epochDoubt().filter(doubt -> given.epoch() == null))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Whether the swapped dates are text, and not date cells. */
  boolean isSwappedAsText() {
    return Arrays.stream(columns).anyMatch(c -> !c.hasDateCells() && c.looksSwapped());
  }

  private Optional<DateDoubt> swapDoubt() {
    List<DateDoubt.Cell> cells =
        IntStream.range(0, columns.length)
            .filter(column -> columns[column].looksSwapped())
            .mapToObj(c -> new DateDoubt.Cell(requireNonNull(columns[c].firstSwappable), c))
            .toList();
    return cells.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new DateDoubt(
                Remedy.SWAPPED_DATES,
                cells,
                Message.of(
                    "This column's date cells fall on days 1 to 12, and its text dates on later days. A spreadsheet that is set to another country may have swapped day and month. Set format.swappedDates to true to swap them back, or to false.")));
  }

  /**
   * Suspects another epoch if the day numbers all look old as spreadsheet serials. SAS and Stata
   * count from 1960, and R from 1970.
   */
  private Optional<DateDoubt> epochDoubt() {
    long firstRecent = ChronoUnit.DAYS.between(serialZero, UNIX_ZERO);
    int[] followUp = IntStream.range(0, columns.length).filter(c -> !births.get(c)).toArray();
    if (Arrays.stream(columns).anyMatch(column -> column.mostNumber >= firstRecent)
        || Arrays.stream(followUp).anyMatch(c -> columns[c].earliestYear < RECENT_YEAR)) {
      return Optional.empty();
    }
    // Among written dates, a stray small number is reported as a problem of that cell alone.
    return Arrays.stream(followUp)
        .filter(c -> columns[c].hasSerials || columns[c].earliestYear == Integer.MAX_VALUE)
        .filter(c -> columns[c].mostNumber >= RowSource.FIRST_SERIAL)
        .mapToObj(c -> new DateDoubt.Cell(requireNonNull(columns[c].firstNumber), c))
        .findFirst()
        .map(
            cell ->
                new DateDoubt(
                    Remedy.EPOCH,
                    List.of(cell),
                    Message.of(
                        "As a spreadsheet counts days, these numbers all fall before 1970. Set format.epoch to day 0: 1960-01-01 for SAS or Stata, 1970-01-01 for R, or %s for a spreadsheet.",
                        serialZero.toString())));
  }
}
