package org.riskset.method.curve;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.riskset.analysis.AnalysisContext;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;
import org.riskset.rows.select.Selection;

/**
 * Breaks on the calendar scale, in years or months. That scale counts in years of 365.25 days, so
 * 50 is not quite 1 January 2020. A break stands for the calendar's own year or month.
 */
public final class CalendarBreaks {
  private static final LocalDate ZERO = LocalDate.of(1970, 1, 1);
  private static final int MONTHS_A_YEAR = 12;

  /** No date lies this many months from 1970, and a break beyond it is left as it is. */
  private static final int FARTHEST = 20_000;

  private final Definition definition;
  private final Unit unit;
  private final boolean applies;

  public CalendarBreaks(AnalysisContext context) {
    definition = context.definition();
    unit = context.selection().unit();
    applies =
        context.selection().scale() == Selection.Scale.CALENDAR
            && (unit == Unit.YEARS || unit == Unit.MONTHS);
  }

  private int monthsInUnit() {
    return unit == Unit.YEARS ? MONTHS_A_YEAR : 1;
  }

  /** Converts a break to the time at which its calendar year or month starts, plus some days. */
  public double time(double nominal, double days) {
    double months = nominal * monthsInUnit();
    if (!applies || Math.abs(months) > FARTHEST) {
      return nominal;
    }
    long whole = (long) Math.floor(months + 1e-9);
    LocalDate first = ZERO.plusMonths(whole);
    double within = Math.rint((months - (double) whole) * first.lengthOfMonth() * 1e6) / 1e6;
    return definition.span(Ticks.of(first) + Ticks.of(within + days), unit);
  }

  /** Converts a time on the scale to calendar years or months since 1970. */
  double nominal(double time) {
    if (!applies) {
      return time;
    }
    LocalDate day = LocalDate.ofEpochDay((long) Math.floor(time * unit.days() + 1e-6));
    double months =
        (double) ChronoUnit.MONTHS.between(ZERO, day.withDayOfMonth(1))
            + (day.getDayOfMonth() - 1.0) / day.lengthOfMonth();
    return months / monthsInUnit();
  }
}
