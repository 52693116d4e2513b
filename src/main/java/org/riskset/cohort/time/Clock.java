package org.riskset.cohort.time;

import static org.riskset.base.Message.quote;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;

/** Whether a cohort's times are dates or numbers. */
public enum Clock {
  /** Calendar dates. */
  DATE,
  /** Decimals since each patient's origin, in the cohort's unit. */
  NUMBER;

  private static final int FIRST_YEAR = 1000;
  private static final int ISO_LENGTH = "2020-03-31".length();

  /** Parses an ISO date or a decimal into {@link Ticks}. */
  public long parse(String text) {
    if (this == NUMBER) {
      return Ticks.of(
          Numbers.parse(text)
              .orElseThrow(
                  () ->
                      Refusal.invalid(
                          "%s is not a number, and this cohort's times are numbers.",
                          quote(text))));
    }
    LocalDate date = isoDate(text);
    if (date == null || date.getYear() < FIRST_YEAR) {
      throw Refusal.invalid("%s is not a date. Write it as 2020-03-31.", quote(text));
    }
    return Ticks.of(date);
  }

  public String text(long ticks) {
    return this == DATE ? Ticks.toDate(ticks).toString() : Numbers.text(Ticks.toUnits(ticks));
  }

  private static @Nullable LocalDate isoDate(String text) {
    try {
      return text.length() == ISO_LENGTH ? LocalDate.parse(text) : null;
    } catch (DateTimeParseException e) {
      return null;
    }
  }
}
