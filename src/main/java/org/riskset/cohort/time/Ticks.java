package org.riskset.cohort.time;

import java.time.LocalDate;
import org.riskset.base.Refusal;

/**
 * Times as whole numbers. A tick is 10⁻¹² of a day on the date clock, counted from 1970-01-01, and
 * 10⁻¹² of the cohort's unit on the number clock. Differences of ticks are exact, so a change of
 * time scale cannot split a tie.
 */
public final class Ticks {
  public static final long PER_UNIT = 1_000_000_000_000L;

  /** The largest time on the number clock, in units. */
  public static final int LARGEST = 1_000_000;

  private Ticks() {}

  public static long of(LocalDate date) {
    return date.toEpochDay() * PER_UNIT;
  }

  /** Rounds to nine places, which removes floating-point noise. */
  public static long of(double units) {
    if (!(Math.abs(units) <= LARGEST)) {
      throw Refusal.invalid(
          "A time must lie between -%s and %s, and %s does not.", LARGEST, LARGEST, units);
    }
    return Math.round(units * 1e9) * 1000;
  }

  public static LocalDate toDate(long ticks) {
    return LocalDate.ofEpochDay(Math.floorDiv(ticks, PER_UNIT));
  }

  public static double toUnits(long ticks) {
    return (double) ticks / PER_UNIT;
  }
}
