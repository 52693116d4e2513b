package org.riskset.language;

import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.riskset.base.Numbers;

/** An estimate and its limits, written with the digits that their width supports. */
public record Rounded(String estimate, String lower, String upper) {
  private static final int MOST_DECIMALS = 6;

  /** Writes a number. A whole number, such as a median in days, stays whole. */
  public static Rounded number(Language language, double estimate, double lower, double upper) {
    int decimals = decimals(estimate, lower, upper);
    boolean whole =
        DoubleStream.of(estimate, lower, upper).filter(Double::isFinite).allMatch(Numbers::isWhole);
    return of(
        value ->
            whole || decimals < 0 ? language.number(value) : apart(language, value, decimals, 0, 0),
        estimate,
        lower,
        upper);
  }

  /** Writes a ratio with the two decimals that journals print, or with more if it is precise. */
  public static Rounded ratio(Language language, double estimate, double lower, double upper) {
    int decimals = Math.max(estimate < 10 ? 2 : 1, decimals(estimate, lower, upper));
    return of(
        value -> value >= 1000 ? language.number(value) : apart(language, value, decimals, 0, 1),
        estimate,
        lower,
        upper);
  }

  public static Rounded percent(Language language, double estimate, double lower, double upper) {
    int supported = decimals(100 * estimate, 100 * lower, 100 * upper);
    int decimals = supported >= 0 ? supported : estimate == 0 || estimate == 1 ? 0 : 1;
    return of(
        share ->
            apart(language, 100 * share, decimals, 0, 100) + (Double.isFinite(share) ? "%" : ""),
        estimate,
        lower,
        upper);
  }

  private static Rounded of(
      DoubleFunction<String> writer, double estimate, double lower, double upper) {
    return new Rounded(writer.apply(estimate), writer.apply(lower), writer.apply(upper));
  }

  /**
   * The decimals at which the margin of error has two digits if it begins with 1 or 2, and one
   * digit otherwise. It is −1 if there is no margin.
   */
  private static int decimals(double estimate, double lower, double upper) {
    double margin = Double.isFinite(upper) ? (upper - lower) / 2 : estimate - lower;
    return margin > 0 && Double.isFinite(margin)
        ? (int) Math.max(0, Math.min(MOST_DECIMALS, Math.ceil(-Math.log10(margin / 3))))
        : -1;
  }

  /**
   * Adds decimals where rounding would land on a value that means something else, such as a share
   * of 100% or a ratio of 1.
   */
  private static String apart(
      Language language, double value, int decimals, double first, double second) {
    double distance = Math.min(Math.abs(value - first), Math.abs(value - second));
    int needed = distance > 1e-9 ? (int) Math.ceil(-Math.log10(2 * distance) + 1e-9) : 0;
    return needed > MOST_DECIMALS
        ? language.number(value)
        : language.fixed(value, Math.max(decimals, needed));
  }
}
