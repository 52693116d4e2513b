package org.riskset.format.dta;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.format.dataset.display.Display;
import org.riskset.format.dataset.display.Period;
import org.riskset.format.dataset.display.TimeScale;

/** Stata's display formats. The letter after %t gives the unit that a date counts. */
final class StataFormats {
  /** %d is the old spelling of %td. What follows the letter is the layout. */
  private static final Pattern DATE = Pattern.compile("%-?(?:t(.)|d)(.*)");

  private static final Pattern ZERO_PADDED = Pattern.compile("%-?0(\\d{1,2})[.,]0f");

  /** A layout that has a month and a year, and no day. */
  private static final Pattern MONTH_ONLY = Pattern.compile("(?=.*[MmNn])(?=.*[Yy])[^DdJj]*");

  private StataFormats() {}

  static Display display(String format) {
    Matcher padded = ZERO_PADDED.matcher(format);
    if (padded.matches()) {
      return new Display.Figures(Integer.parseInt(padded.group(1)));
    }
    Matcher date = DATE.matcher(format);
    if (!date.matches()) {
      return Display.Figures.UNPADDED;
    }
    Period shown = MONTH_ONLY.matcher(date.group(2)).matches() ? Period.MONTH : Period.DAY;
    return switch (date.group(1) == null ? "d" : date.group(1)) {
      case "c" -> new Display.Dates(TimeScale.MILLISECONDS, Period.DAY);
      case "C" -> new Display.Dates(TimeScale.MILLISECONDS_WITH_LEAP_SECONDS, Period.DAY);
      case "d" -> new Display.Dates(TimeScale.DAYS, shown);
      case "w" -> new Display.Dates(TimeScale.WEEKS, Period.WEEK);
      case "m" -> new Display.Dates(TimeScale.MONTHS, Period.MONTH);
      case "q" -> new Display.Dates(TimeScale.QUARTERS, Period.QUARTER);
      case "h" -> new Display.Dates(TimeScale.HALF_YEARS, Period.HALF_YEAR);
      case "b" -> new Display.BusinessDays();
      // %ty holds the year itself, and %tg has no unit.
      default -> Display.Figures.UNPADDED;
    };
  }
}
