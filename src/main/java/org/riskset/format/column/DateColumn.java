package org.riskset.format.column;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.cell.DateText;

/** The evidence in one column about how its dates are written. */
final class DateColumn {
  /** A day after this one cannot be a month. */
  private static final int MONTHS = 12;

  /** Dates of one form, and how many of them could not have their day and month swapped. */
  private static final class Days {
    int all;
    int late;
    int swappable;

    void see(int day, int month) {
      all++;
      late += day > MONTHS ? 1 : 0;
      swappable += day <= MONTHS && day != month ? 1 : 0;
    }
  }

  /** A workbook's date cells. */
  private final Days stored = new Days();

  /** Serials and ISO dates, which is how a text file shows what were date cells. */
  private final Days converted = new Days();

  private final Days isoText = new Days();
  private final Days otherText = new Days();

  @Nullable Line firstSwappable;
  @Nullable Line firstNumber;
  boolean hasSerials;
  boolean hasEarlySerials;

  /** The range of the bare numbers that are neither years nor codes for "unknown". */
  int leastNumber = Integer.MAX_VALUE;

  int mostNumber = Integer.MIN_VALUE;

  /** The earliest year that is written out, apart from a program's day zero. */
  int earliestYear = Integer.MAX_VALUE;

  /** Bare numbers that could be years. */
  int years;

  private int writtenWithoutDay;
  private int shownMonths;
  private boolean shownMonthsHaveDays;
  private int withOffset;
  private int atMidnightUtc;

  void see(Line line, CellType type, DateText text) {
    DateText.Reading date = text.anyReading();
    if (!DateText.EPOCHS.contains(date)) {
      earliestYear = Math.min(earliestYear, date.year() < 100 ? 2000 : date.year());
    }
    shownMonthsHaveDays |= type == CellType.MONTH && date.day() != 1;
    shownMonths += type == CellType.MONTH ? 1 : 0;
    writtenWithoutDay += text.precision() == DateText.Precision.DAY ? 0 : 1;
    withOffset += text.offset() == null ? 0 : 1;
    atMidnightUtc += text.isMidnightUtc() ? 1 : 0;
    if (text.precision() != DateText.Precision.DAY || DateText.SPREADSHEET_ZERO.contains(date)) {
      return;
    }
    if (type.isDate()) {
      seeConverted(line, stored, date.day(), date.month());
    } else if (text.isYearFirst()) {
      isoText.see(date.day(), date.month());
      seeConverted(line, converted, date.day(), date.month());
    } else {
      otherText.see(date.day(), date.month());
    }
  }

  void seeSerial(Line line, LocalDate date) {
    seeConverted(line, converted, date.getDayOfMonth(), date.getMonthValue());
  }

  private void seeConverted(Line line, Days days, int day, int month) {
    days.see(day, month);
    if (firstSwappable == null && days.swappable > 0) {
      firstSwappable = line;
    }
  }

  /**
   * Whether a spreadsheet seems to have swapped day and month. One set to another country converts
   * 03/04 the wrong way round, and leaves 25/04 as text. So the date cells fall on days 1 to 12,
   * and the text on later days. A few cells may have been retyped since.
   */
  boolean looksSwapped() {
    int text = isoText.all + otherText.all;
    int earlyText = text - isoText.late - otherText.late;
    return stored.all > 0
        ? stored.swappable > 0 && mayHaveSwapped(stored) && text > 0 && 10 * earlyText <= text
        : looksSwappedAsText();
  }

  /**
   * The same test for a sheet that was then saved as text. That is weaker evidence, so it needs
   * more dates.
   */
  private boolean looksSwappedAsText() {
    return converted.swappable >= 3
        && converted.late == 0
        && otherText.late >= 3
        && otherText.late == otherText.all
        && converted.all + otherText.all >= 10;
  }

  private static boolean mayHaveSwapped(Days days) {
    return 20 * days.late <= days.all;
  }

  /** Whether to swap back a cell of this type, when the mapping says that dates are swapped. */
  boolean isSwapped(CellType type, boolean savedAsText) {
    return type.isDate()
        ? mayHaveSwapped(stored)
        : savedAsText && stored.all == 0 && converted.late == 0;
  }

  boolean hasDateCells() {
    return stored.all > 0;
  }

  /** A spreadsheet stores a typed month as its first day, and shows it without the day. */
  boolean shownMonthsArePartial() {
    return !shownMonthsHaveDays;
  }

  int partialDates() {
    return writtenWithoutDay + (shownMonthsArePartial() ? shownMonths : 0);
  }

  /**
   * Whether all times with an offset are midnight UTC. Those are dates, which converting to another
   * zone could move by a day.
   */
  boolean holdsDatesAsUtc() {
    return withOffset > 0 && atMidnightUtc == withOffset;
  }
}
