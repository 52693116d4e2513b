package org.riskset.web.entry;

import static org.riskset.base.Message.quote;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.language.Language;

/** Reads a date that someone typed in the page's language, and says it back in words. */
final class TypedDate {
  private static final Pattern ISO = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)");
  private static final Pattern DIGITS = Pattern.compile("(\\d\\d)(\\d\\d)(\\d{4})");
  private static final Pattern DAY_FIRST =
      Pattern.compile("(\\d\\d?)[-/. ]+(?:de )?(\\d\\d?|\\p{L}{3,})[-/., ]+(?:de )?(\\d{4})");
  private static final int FIRST_YEAR = 1000;

  private TypedDate() {}

  /**
   * Reads the day, the month and the year, or an ISO date, or any start of the words for today and
   * yesterday. A year needs four digits, since two could be a birth in either century.
   */
  static LocalDate parse(String typed, Language language, LocalDate today) {
    String text = typed.strip().toLowerCase(Locale.ROOT);
    if (!text.isEmpty() && language.say(Message.of("today")).startsWith(text)) {
      return today;
    }
    if (!text.isEmpty() && language.say(Message.of("yesterday")).startsWith(text)) {
      return today.minusDays(1);
    }
    Matcher iso = ISO.matcher(text);
    Matcher dayFirst = (DIGITS.matcher(text).matches() ? DIGITS : DAY_FIRST).matcher(text);
    LocalDate date =
        iso.matches()
            ? date(iso.group(1), iso.group(2), iso.group(3), language)
            : dayFirst.matches()
                ? date(dayFirst.group(3), dayFirst.group(2), dayFirst.group(1), language)
                : null;
    if (date == null || date.getYear() < FIRST_YEAR) {
      throw Refusal.invalid(
          "%s is not a date. Type the day, the month and the year, as in 31/03/2020.",
          quote(typed));
    }
    return date;
  }

  private static @Nullable LocalDate date(
      String year, String month, String day, Language language) {
    try {
      return LocalDate.of(Integer.parseInt(year), month(month, language), Integer.parseInt(day));
    } catch (DateTimeException impossible) {
      return null;
    }
  }

  /** Returns the month's number, or 0. */
  private static int month(String typed, Language language) {
    if (typed.matches("\\d+")) {
      return Integer.parseInt(typed);
    }
    return Stream.of(Month.values())
        .filter(
            month ->
                Identifier.plain(month.getDisplayName(TextStyle.FULL, locale(language)))
                    .startsWith(Identifier.plain(typed)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  /** Says what was typed in words, or returns an empty string if it is not a date. */
  static String readBack(String typed, Language language, LocalDate today) {
    try {
      LocalDate date = parse(typed, language, today);
      return language.say(
          Message.of(
              "%s, %s %s %s",
              date.getDayOfWeek().getDisplayName(TextStyle.FULL, locale(language)),
              date.getDayOfMonth(),
              date.getMonth().getDisplayName(TextStyle.FULL, locale(language)),
              date.getYear()));
    } catch (Refusal notADate) {
      return "";
    }
  }

  private static Locale locale(Language language) {
    return Locale.forLanguageTag(language.code());
  }
}
