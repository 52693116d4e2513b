package org.riskset.format.cell;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A date written as a count of days, perhaps with a fraction for the time of day. */
public record DayNumber(int days, double fraction) {
  /** As a spreadsheet's serial, a smaller number would be before 1927. */
  public static final int LARGE = 10_000;

  private static final Pattern FORM = Pattern.compile("(-?\\d{1,6})(?:[.,](\\d+))?");

  /** Codes for "unknown" that look like day numbers. */
  private static final Set<Integer> PLACEHOLDERS =
      Set.of(0, 9, 88, 99, 888, 999, 8888, 9999, 88_888, 99_999, -1, -9, -99, -999);

  public static Optional<DayNumber> of(String cell) {
    Matcher form = FORM.matcher(cell);
    // 15.03 is a day and a month, and 43.900 has a thousands separator.
    if (!form.matches()
        || (form.group(2) != null && form.group(1).length() <= 3 && !form.group(2).equals("0"))) {
      return Optional.empty();
    }
    return Optional.of(
        new DayNumber(
            Integer.parseInt(form.group(1)),
            form.group(2) == null ? 0 : Double.parseDouble("0." + form.group(2))));
  }

  public boolean isPlaceholder() {
    return PLACEHOLDERS.contains(days);
  }

  public boolean isYear() {
    return days >= 1880 && days <= 2100;
  }
}
