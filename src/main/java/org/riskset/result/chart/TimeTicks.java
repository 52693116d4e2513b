package org.riskset.result.chart;

import java.util.List;

/** The times that are round in their unit: 12, 24 and 36 months, or 7 and 14 days. */
public final class TimeTicks {
  private static final int MOST_PARTS = 8;

  /** From this many years on, the ticks are whole years. */
  private static final int MOST_YEARS_IN_PARTS = 3;

  private TimeTicks() {}

  /**
   * Lists round times, from at or before {@code first} up to {@code last}.
   *
   * @param unit the word for it
   */
  public static List<Double> upTo(double first, double last, String unit) {
    return Grid.covering(first, last, step(last - first, unit)).stream()
        .filter(tick -> tick <= last)
        .toList();
  }

  private static double step(double length, String unit) {
    List<Integer> steps =
        switch (unit) {
          case "days" -> List.of(1, 2, 7, 14, 30, 60, 90, 180, 365);
          case "weeks" -> List.of(1, 2, 4, 8, 13, 26, 52);
          case "months" -> List.of(1, 2, 3, 6, 12);
          default -> List.of(1);
        };
    if (length < 2) {
      return Grid.roundStep(length, MOST_PARTS);
    }
    int year = steps.get(steps.size() - 1);
    return steps.stream()
        .mapToDouble(step -> step)
        .filter(
            step ->
                length / step < MOST_PARTS + 1
                    && (step == year || length < MOST_YEARS_IN_PARTS * year))
        .findFirst()
        .orElseGet(() -> year * Grid.roundStep(length / year, MOST_PARTS + 1));
  }
}
