package org.riskset.intake.sheet;

import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.intake.sheet.Format.DateOrder;

/**
 * The ways in which a cell can be read as a date.
 *
 * @param readings by the order of its parts; one that is certain stands under every order
 * @param time the time of day with its offset, if it has an offset
 */
record DateText(Map<DateOrder, Reading> readings, boolean certain, @Nullable OffsetTime time) {
  private static final Pattern TIME =
      Pattern.compile(
          "(?:t|,? (?:as |at )?|:)(\\d{1,2})[:h](\\d{2})(?::\\d{2}(?:[.,]\\d+)?)? ?(?:([ap])\\.?m\\.?)? ?(z|utc|gmt)? ?([+-]\\d{2}(?::?\\d{2})?)?$");
  private static final Pattern FIGURES =
      Pattern.compile("(\\d{1,4}) ?([-/.]) ?(\\d{1,2}) ?\\2 ?(\\d{1,4})\\.?");
  private static final Pattern PACKED = Pattern.compile("\\d{8}");
  private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+");
  private static final Pattern FILLER =
      Pattern.compile(
          "de|of|st|nd|rd|th|º|o|feira|(mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|sab|dom)\\p{L}*");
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
  private static final DateText NONE = new DateText(Map.of(), false, null);

  /** A year below 100 was written with two digits. */
  record Reading(int year, int month, int day) {
    boolean exists() {
      return month >= 1
          && month <= 12
          && YearMonth.of(year < 100 ? 2000 + year : year, month).isValidDay(day);
    }
  }

  static DateText of(String cell) {
    String text = cell.length() > LONGEST ? "" : Spelling.fold(cell);
    Matcher clock = TIME.matcher(text);
    try {
      boolean timed = clock.find();
      DateText date = dateOf(timed ? text.substring(0, clock.start()) : text);
      return timed ? new DateText(date.readings, date.certain, time(clock)) : date;
    } catch (DateTimeException impossible) {
      return NONE;
    }
  }

  private static @Nullable OffsetTime time(Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(3) != null) {
      hour = hour % 12 + (clock.group(3).equals("p") ? 12 : 0);
    }
    LocalTime local = LocalTime.of(hour, Integer.parseInt(clock.group(2)));
    if (clock.group(5) != null) {
      return local.atOffset(ZoneOffset.of(clock.group(5)));
    }
    return clock.group(4) == null ? null : local.atOffset(ZoneOffset.UTC);
  }

  private static DateText dateOf(String text) {
    Matcher figures = FIGURES.matcher(text);
    if (figures.matches()) {
      String a = figures.group(1);
      String b = figures.group(3);
      String c = figures.group(4);
      return a.length() == 4
          ? certain(reading(a, b, c))
          : ordered(reading(c, b, a), reading(c, a, b), reading(a, b, c));
    }
    if (PACKED.matcher(text).matches()) {
      Reading yearFirst =
          recent(reading(text.substring(0, 4), text.substring(4, 6), text.substring(6)));
      return yearFirst != null
          ? certain(yearFirst)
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
    if (month == 0 || numbers.size() != 2) {
      return NONE;
    }
    int year = numbers.get(0).length() == 4 ? 0 : 1;
    return certain(reading(numbers.get(year), "" + month, numbers.get(1 - year)));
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

  private static DateText certain(@Nullable Reading reading) {
    return new DateText(ordered(reading, reading, reading).readings, true, null);
  }

  private static DateText ordered(
      @Nullable Reading dmy, @Nullable Reading mdy, @Nullable Reading ymd) {
    Map<DateOrder, Reading> readings = new EnumMap<>(DateOrder.class);
    readings.compute(DateOrder.DMY, (order, none) -> dmy);
    readings.compute(DateOrder.MDY, (order, none) -> mdy);
    readings.compute(DateOrder.YMD, (order, none) -> ymd);
    return new DateText(readings, false, null);
  }
}
