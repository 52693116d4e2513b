package org.riskset.format.dataset.display;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.stream.Stream;

/** What a stored date counts. Stata and SAS count from 1 January 1960. */
public enum TimeScale {
  /** Seconds since 14 October 1582. */
  SPSS_SECONDS,
  MILLISECONDS,
  /** Stata's %tC. */
  MILLISECONDS_WITH_LEAP_SECONDS,
  SECONDS,
  DAYS,
  /** Stata's weeks. Each year has 52, and the first starts on 1 January. */
  WEEKS,
  MONTHS,
  QUARTERS,
  HALF_YEARS;

  static final int WEEKS_A_YEAR = 52;

  private static final LocalDateTime SPSS_ZERO = LocalDate.of(1582, 10, 14).atStartOfDay();
  private static final LocalDateTime ZERO = LocalDate.of(1960, 1, 1).atStartOfDay();
  private static final double MILLISECONDS_A_DAY = 86_400_000;

  /** More months than lie between 1960 and any year of four digits. */
  private static final int MOST_MONTHS = 100_000;

  /** The midnights that followed a leap second, in milliseconds since 1960. */
  private static final long[] LEAPS =
      Stream.of(
              "1972-07", "1973-01", "1974-01", "1975-01", "1976-01", "1977-01", "1978-01",
              "1979-01", "1980-01", "1981-07", "1982-07", "1983-07", "1985-07", "1988-01",
              "1990-01", "1991-01", "1992-07", "1993-07", "1994-07", "1996-01", "1997-07",
              "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01")
          .map(month -> YearMonth.parse(month).atDay(1).atStartOfDay())
          .mapToLong(midnight -> ChronoUnit.MILLIS.between(ZERO, midnight))
          .toArray();

  /** Returns the moment, to the millisecond, if its year has four digits. */
  Optional<LocalDateTime> moment(double value) {
    LocalDateTime moment =
        switch (this) {
          case SPSS_SECONDS -> after(SPSS_ZERO, 1000 * value);
          case MILLISECONDS -> after(ZERO, value);
          case MILLISECONDS_WITH_LEAP_SECONDS -> after(ZERO, withoutLeapSeconds(value));
          case SECONDS -> after(ZERO, 1000 * value);
          case DAYS -> after(ZERO, MILLISECONDS_A_DAY * value);
          case WEEKS ->
              afterMonths(12 * Math.floor(value / WEEKS_A_YEAR))
                  .plusWeeks(Math.floorMod((long) Math.floor(value), WEEKS_A_YEAR));
          case MONTHS -> afterMonths(Math.floor(value));
          case QUARTERS -> afterMonths(3 * Math.floor(value));
          case HALF_YEARS -> afterMonths(6 * Math.floor(value));
        };
    return Optional.of(moment).filter(at -> at.getYear() >= 1000 && at.getYear() <= 9999);
  }

  private static LocalDateTime after(LocalDateTime zero, double milliseconds) {
    return zero.plus(Math.round(milliseconds), ChronoUnit.MILLIS);
  }

  private static LocalDateTime afterMonths(double months) {
    return ZERO.plusMonths((long) Math.max(-MOST_MONTHS, Math.min(MOST_MONTHS, months)));
  }

  /** A leap second itself is read as the second before it. */
  private static double withoutLeapSeconds(double milliseconds) {
    double civil = milliseconds;
    for (long leap : LEAPS) {
      civil -= civil >= (double) leap ? 1000 : 0;
    }
    return civil;
  }
}
