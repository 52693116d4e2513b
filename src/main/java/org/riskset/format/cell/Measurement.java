package org.riskset.format.cell;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.format.Spelling;

/**
 * A number as a laboratory writes it: perhaps beyond a detection limit, perhaps with a unit.
 *
 * @param sign −1 after {@code <}, 1 after {@code >}, and otherwise 0
 * @param unit as it is written, or blank
 */
public record Measurement(int sign, NumberText number, String unit) {
  private static final int LONGEST = 60;
  private static final Pattern PARTS =
      Pattern.compile(
          "(?:([<>≤≥])=?\\h*)?(?:(R\\$|[$€£])\\h*)?([-+−]?[\\d.,](?:[\\d.,'’\\h]*\\d)?(?:[eE][-+]?\\d+)?)\\h*((?:[x×]\\h?10\\^?[\\d³⁶⁹]+)?[\\p{L}%‰°/€$](?:[\\p{L}%°/.²³^\\h]|(?<=m)[23]|(?<=/)1[.,]73)*)?");

  private static final Map<Unit, Pattern> TIME_UNITS =
      Map.of(
          Unit.DAYS, Pattern.compile("d|days?|dias?"),
          Unit.WEEKS, Pattern.compile("wks?|weeks?|sem|semanas?"),
          Unit.MONTHS, Pattern.compile("mos?|mths?|months?|mes|meses"),
          Unit.YEARS, Pattern.compile("y|yrs?|years?|anos?"));

  /** Returns null if the cell is not a measurement. */
  public static @Nullable Measurement of(String cell) {
    NumberText plain = NumberText.of(cell);
    if (plain.isNumber()) {
      return new Measurement(0, plain, "");
    }
    Matcher parts = PARTS.matcher(cell.length() > LONGEST ? "" : cell);
    if (!parts.matches() || !NumberText.of(parts.group(3)).isNumber()) {
      return null;
    }
    String limit = parts.group(1);
    return new Measurement(
        limit == null ? 0 : "<≤".contains(limit) ? -1 : 1,
        NumberText.of(parts.group(3)),
        requireNonNullElse(parts.group(2), "") + requireNonNullElse(parts.group(4), ""));
  }

  public static boolean hasUnit(String cell) {
    Measurement measurement = of(cell);
    return measurement != null && !measurement.unit().isEmpty();
  }

  /** The unit of time that a word names, in English or Portuguese. */
  public static Optional<Unit> timeUnit(String word) {
    String folded = Spelling.foldName(word);
    return Arrays.stream(Unit.values())
        .filter(unit -> requireNonNull(TIME_UNITS.get(unit)).matcher(folded).matches())
        .findFirst();
  }

  /** Returns the same key for every spelling of a unit: kg, Kg and kgs; day and days. */
  public static String key(String unit) {
    return timeUnit(unit)
        .map(Words::of)
        .orElseGet(() -> Spelling.foldName(unit).replaceFirst("(?<=\\p{L}{2})s$", ""));
  }
}
