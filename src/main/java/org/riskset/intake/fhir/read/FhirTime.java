package org.riskset.intake.fhir.read;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.time.Ticks;
import org.riskset.format.cell.ReadOptions;

/**
 * A FHIR date, dateTime or instant, as the days that it may stand for in a cohort's time zone.
 *
 * @param moment orders the times of one day. A bare date comes before them all.
 */
record FhirTime(LocalDate first, LocalDate last, Instant moment) {
  /** FHIR requires the seconds and the offset. A time with no offset is taken to be local. */
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})(?:-(\\d\\d)(?:-(\\d\\d)(?:T(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9})\\d*)?)?(Z|[+-]\\d\\d:\\d\\d)?)?)?)?");

  private static final int LEAP_SECOND = 60;

  /** Returns null if the text is not such a time. */
  static @Nullable FhirTime parse(String text, ZoneId zone) {
    Matcher parts = FORM.matcher(text);
    try {
      return parts.matches() ? of(text, parts, zone) : null;
    } catch (DateTimeException impossible) {
      return null;
    }
  }

  private static FhirTime of(String text, Matcher parts, ZoneId zone) {
    IntUnaryOperator part =
        group ->
            parts.start(group) < 0
                ? 0
                : Integer.parseInt(text, parts.start(group), parts.end(group), 10);
    int year = part.applyAsInt(1);
    if (parts.start(2) < 0) {
      return new FhirTime(LocalDate.of(year, 1, 1), LocalDate.of(year, 12, 31), Instant.MIN);
    }
    YearMonth month = YearMonth.of(year, part.applyAsInt(2));
    if (parts.start(3) < 0) {
      return new FhirTime(month.atDay(1), month.atEndOfMonth(), Instant.MIN);
    }
    LocalDate date = month.atDay(part.applyAsInt(3));
    if (parts.start(4) < 0) {
      return new FhirTime(date, date, Instant.MIN);
    }
    int second = part.applyAsInt(6) == LEAP_SECOND ? LEAP_SECOND - 1 : part.applyAsInt(6);
    int nanos = part.applyAsInt(7) * (int) Math.pow(10, 9 - (parts.end(7) - parts.start(7)));
    Instant moment =
        date.atTime(LocalTime.of(part.applyAsInt(4), part.applyAsInt(5), second, nanos))
            .atZone(parts.start(8) < 0 ? zone : ZoneOffset.of(parts.group(8)))
            .toInstant();
    LocalDate local = LocalDate.ofInstant(moment, zone);
    return new FhirTime(local, local, moment);
  }

  boolean isPartial() {
    return !first.equals(last);
  }

  /** Chooses a day for a partial date. */
  FhirTime completed(ReadOptions.PartialDates rule) {
    LocalDate middle =
        first.getMonth() == last.getMonth() ? first.withDayOfMonth(15) : first.withMonth(7);
    LocalDate day = rule == ReadOptions.PartialDates.FIRST ? first : middle;
    return new FhirTime(day, day, moment);
  }

  /** Its first day, in ticks. */
  long from() {
    return Ticks.of(first);
  }

  /** Its last day, in ticks. */
  long to() {
    return Ticks.of(last);
  }
}
