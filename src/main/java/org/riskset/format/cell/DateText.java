package org.riskset.format.cell;

import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.format.Spelling;
import org.riskset.format.cell.ReadOptions.DateOrder;

/**
 * The ways in which a cell can be read as a date.
 *
 * @param readings the date under each order of day, month and year; an unambiguous date is listed
 *     under every order
 * @param isYearFirst whether it is numeric and starts with a four-digit year
 */
public record DateText(
    Map<DateOrder, Reading> readings,
    boolean certain,
    boolean isYearFirst,
    Precision precision,
    @Nullable LocalTime time,
    @Nullable ZoneOffset offset) {
  /** What Excel and LibreOffice show for the serials 0 to 2. */
  public static final Set<Reading> SPREADSHEET_ZERO =
      Set.of(new Reading(1899, 12, 30), new Reading(1899, 12, 31), new Reading(1900, 1, 1));

  /** Day zero of SAS and Stata, and of R and Unix. */
  public static final Set<Reading> EPOCHS =
      Set.of(new Reading(1960, 1, 1), new Reading(1970, 1, 1));

  private static final Pattern TIME =
      Pattern.compile(
          "(?:t|,? (?:as |at )?|:)(\\d{1,2})[:h](\\d{2})(?::(\\d{2})(?:[.,]\\d+)?)? ?(?:([ap])\\.?m\\.?)? ?(z|utc|gmt)? ?([+-]\\d{2}(?::?\\d{2})?)?$");
  private static final Pattern FIGURES =
      Pattern.compile("(\\d{1,4}) ?([-/.]) ?(\\d{1,2}) ?\\2 ?(\\d{1,4})\\.?");
  private static final String UNKNOWN = "(?:00|99|un|unk|uk|nk|nd|xx|--|\\?\\?)";
  private static final Pattern MONTH_AND_YEAR =
      Pattern.compile("(?:" + UNKNOWN + "[-/.])?(\\d{1,2}|" + UNKNOWN + ") ?[-/.] ?(\\d{4})");
  private static final Pattern YEAR_AND_MONTH =
      Pattern.compile("(\\d{4})[-/](\\d{2}|" + UNKNOWN + ")(?:[-/]" + UNKNOWN + ")?");
  private static final Pattern PACKED = Pattern.compile("\\d{8}");
  private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+");
  private static final Pattern FILLER =
      Pattern.compile(
          "un|unk|uk|de|of|st|nd|rd|th|º|o|feira|(mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|sab|dom)\\p{L}*");
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december",
          "janeiro",
          "fevereiro",
          "marco",
          "abril",
          "maio",
          "junho",
          "julho",
          "agosto",
          "setembro",
          "outubro",
          "novembro",
          "dezembro");
  private static final int LONGEST = 60;
  private static final DateText NONE =
      new DateText(Map.of(), false, false, Precision.DAY, null, null);

  /** The smallest part of the date that is written. A reading has 1 for a missing day or month. */
  public enum Precision {
    DAY,
    MONTH,
    YEAR
  }

  /** A year below 100 was written with two digits. */
  public record Reading(int year, int month, int day) {
    boolean exists() {
      return month >= 1
          && month <= 12
          && YearMonth.of(year < 100 ? 2000 + year : year, month).isValidDay(day);
    }
  }

  public static DateText of(String cell) {
    String text = cell.length() > LONGEST ? "" : Spelling.fold(cell);
    Matcher clock = TIME.matcher(text);
    try {
      boolean timed = clock.find();
      DateText date = dateOf(timed ? text.substring(0, clock.start()) : text);
      return timed
          ? new DateText(
              date.readings,
              date.certain,
              date.isYearFirst,
              date.precision,
              time(clock),
              offset(clock))
          : date;
    } catch (DateTimeException impossible) {
      return NONE;
    }
  }

  public static boolean isDate(String cell) {
    return !of(cell).readings.isEmpty();
  }

  /** Returns the day-first reading if there is one, or else another. The cell must be a date. */
  public Reading anyReading() {
    return readings.values().iterator().next();
  }

  /** The date, if it is the same whether the day or the month comes first. */
  @Nullable Reading onlyReading() {
    Reading dmy = readings.get(DateOrder.DMY);
    Reading mdy = readings.get(DateOrder.MDY);
    Reading only = dmy == null ? mdy : mdy == null || mdy.equals(dmy) ? dmy : null;
    return precision == Precision.DAY ? only : null;
  }

  public boolean isMidnightUtc() {
    return LocalTime.MIDNIGHT.equals(time) && ZoneOffset.UTC.equals(offset);
  }

  private static LocalTime time(Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(4) != null) {
      hour = hour % 12 + (clock.group(4).equals("p") ? 12 : 0);
    }
    int second = clock.group(3) == null ? 0 : Math.min(59, Integer.parseInt(clock.group(3)));
    return LocalTime.of(hour, Integer.parseInt(clock.group(2)), second);
  }

  private static @Nullable ZoneOffset offset(Matcher clock) {
    if (clock.group(6) != null) {
      return ZoneOffset.of(clock.group(6));
    }
    return clock.group(5) == null ? null : ZoneOffset.UTC;
  }

  private static DateText dateOf(String text) {
    Matcher monthFirst = MONTH_AND_YEAR.matcher(text);
    if (monthFirst.matches()) {
      return partial(monthFirst.group(2), monthFirst.group(1));
    }
    Matcher yearFirst = YEAR_AND_MONTH.matcher(text);
    return yearFirst.matches() ? partial(yearFirst.group(1), yearFirst.group(2)) : complete(text);
  }

  private static DateText partial(String year, String month) {
    boolean known = !month.matches(UNKNOWN);
    Reading first = recent(reading(year, known ? month : "1", "1"));
    return new DateText(
        certain(first, false).readings,
        true,
        false,
        known ? Precision.MONTH : Precision.YEAR,
        null,
        null);
  }

  private static DateText complete(String text) {
    Matcher figures = FIGURES.matcher(text);
    if (figures.matches()) {
      String a = figures.group(1);
      String b = figures.group(3);
      String c = figures.group(4);
      return a.length() == 4
          ? certain(reading(a, b, c), true)
          : ordered(reading(c, b, a), reading(c, a, b), reading(a, b, c));
    }
    if (PACKED.matcher(text).matches()) {
      Reading yearFirst =
          recent(reading(text.substring(0, 4), text.substring(4, 6), text.substring(6)));
      return yearFirst != null
          ? certain(yearFirst, false)
          : ordered(
              recent(reading(text.substring(4), text.substring(2, 4), text.substring(0, 2))),
              recent(reading(text.substring(4), text.substring(0, 2), text.substring(2, 4))),
              null);
    }
    return named(text);
  }

  private static DateText named(String text) {
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String word = token.group();
      int named =
          word.length() < 3
              ? -1
              : IntStream.range(0, MONTHS.size())
                  .filter(i -> MONTHS.get(i).startsWith(word))
                  .findFirst()
                  .orElse(-1);
      if (word.charAt(0) <= '9') {
        numbers.add(word);
      } else if (named >= 0 && month == 0) {
        month = named % 12 + 1;
      } else if (!FILLER.matcher(word).matches()) {
        return NONE;
      }
    }
    if (month != 0 && numbers.size() == 1 && numbers.get(0).length() == 4) {
      return partial(numbers.get(0), "" + month);
    }
    if (month == 0 || numbers.size() != 2) {
      return NONE;
    }
    int year = numbers.get(0).length() == 4 ? 0 : 1;
    return certain(reading(numbers.get(year), "" + month, numbers.get(1 - year)), false);
  }

  private static @Nullable Reading reading(String year, String month, String day) {
    if (day.length() > 2
        || !(year.length() == 2 || (year.length() == 4 && year.charAt(0) != '0'))) {
      return null;
    }
    Reading reading =
        new Reading(Integer.parseInt(year), Integer.parseInt(month), Integer.parseInt(day));
    return reading.exists() ? reading : null;
  }

  private static @Nullable Reading recent(@Nullable Reading reading) {
    return reading != null && reading.year() >= 1850 && reading.year() < 2100 ? reading : null;
  }

  private static DateText certain(@Nullable Reading reading, boolean yearFirst) {
    return new DateText(
        ordered(reading, reading, reading).readings, true, yearFirst, Precision.DAY, null, null);
  }

  private static DateText ordered(
      @Nullable Reading dmy, @Nullable Reading mdy, @Nullable Reading ymd) {
    Map<DateOrder, Reading> readings = new EnumMap<>(DateOrder.class);
    readings.compute(DateOrder.DMY, (order, none) -> dmy);
    readings.compute(DateOrder.MDY, (order, none) -> mdy);
    readings.compute(DateOrder.YMD, (order, none) -> ymd);
    return new DateText(readings, false, false, Precision.DAY, null, null);
  }
}
