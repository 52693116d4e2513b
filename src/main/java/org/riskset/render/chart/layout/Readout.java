package org.riskset.render.chart.layout;

import java.util.List;
import java.util.stream.IntStream;

/**
 * An answer's values, written out for the places where a pointer or a key can stop. A page gets
 * them once, whichever of a chart's widths it shows.
 *
 * @param series in the order of the numbers that {@link Svg#part} and {@link Svg#probe} are given
 * @param note what explains the values, or nothing
 */
public record Readout(List<Series> series, List<Stop> stops, String note) {
  private static final int MOST_STOPS = 400;
  private static final int FEWEST_STOPS = 24;

  /** Keeps the text of a large cohort's values to some tens of kilobytes. */
  private static final int MOST_CHARACTERS = 24_000;

  public record Series(String name, String colour) {}

  /**
   * A place on the axis.
   *
   * @param values one for each series
   */
  public record Stop(double at, String title, List<String> values) {}

  /** How many stops there is room for, if each series' value is of about this length. */
  public static int mostStops(int series, int characters) {
    return Math.max(
        FEWEST_STOPS, Math.min(MOST_STOPS, MOST_CHARACTERS / characters / Math.max(1, series)));
  }

  /** Evenly spaced indexes into a list, which end with its last. */
  public static IntStream spread(int size, int most) {
    int every = Math.max(1, (size + most - 1) / most);
    return IntStream.iterate((size - 1) % every, i -> i >= 0 && i < size, i -> i + every);
  }
}
