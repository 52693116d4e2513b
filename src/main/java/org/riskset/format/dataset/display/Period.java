package org.riskset.format.dataset.display;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.Locale;

/** The smallest part of a date that a variable's format shows. */
public enum Period {
  /** A day, with its time if it has one. */
  DAY,
  /** A time in UTC. */
  INSTANT,
  WEEK,
  MONTH,
  QUARTER,
  HALF_YEAR,
  YEAR;

  /** Whether showing only the period hides nothing, because the day is its first. */
  boolean startsOn(LocalDate day) {
    boolean first = day.getDayOfMonth() == 1;
    return switch (this) {
      case DAY, INSTANT -> true;
      case WEEK -> day.getDayOfYear() == 7 * week(day) - 6;
      case MONTH -> first;
      case QUARTER -> first && day.getMonthValue() % 3 == 1;
      case HALF_YEAR -> first && day.getMonthValue() % 6 == 1;
      case YEAR -> day.getDayOfYear() == 1;
    };
  }

  /** A month and a year are written as partial dates. A week or a quarter is no date at all. */
  String text(LocalDateTime moment) {
    LocalDate day = moment.toLocalDate();
    return switch (this) {
      case DAY ->
          moment.toLocalTime().equals(LocalTime.MIDNIGHT) ? day.toString() : moment.toString();
      case INSTANT -> moment + "Z";
      case WEEK -> String.format(Locale.ROOT, "%d-W%02d", day.getYear(), week(day));
      case MONTH -> YearMonth.from(day).toString();
      case QUARTER -> day.getYear() + "-Q" + (day.getMonthValue() + 2) / 3;
      case HALF_YEAR -> day.getYear() + "-H" + (day.getMonthValue() + 5) / 6;
      case YEAR -> Integer.toString(day.getYear());
    };
  }

  private static int week(LocalDate day) {
    return Math.min(TimeScale.WEEKS_A_YEAR, (day.getDayOfYear() + 6) / 7);
  }
}
