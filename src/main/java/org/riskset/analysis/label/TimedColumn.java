package org.riskset.analysis.label;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name of a coefficient that changes with time: {@code sex=F:period=2} or {@code sex=F:log(t)}.
 *
 * @param period from 1, or 0 for the slope along log t
 */
public record TimedColumn(String column, int period) {
  private static final Pattern NAME = Pattern.compile("(.+):(?:period=(\\d{1,3})|log\\(t\\))");

  public static Optional<TimedColumn> of(String name) {
    Matcher found = NAME.matcher(name);
    return found.matches()
        ? Optional.of(
            new TimedColumn(
                found.group(1), found.group(2) == null ? 0 : Integer.parseInt(found.group(2))))
        : Optional.empty();
  }

  public boolean isSlope() {
    return period == 0;
  }

  /** The name that stands for time in it, and that a cohort might also give to a variable. */
  public String timeName() {
    return isSlope() ? "t" : "period";
  }

  @Override
  public String toString() {
    return column + (isSlope() ? ":log(t)" : ":period=" + period);
  }
}
