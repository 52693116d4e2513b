package org.riskset.method.model.result;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How a variable's ratio is read.
 *
 * @param reference the level of a category with which its other levels are compared
 * @param per for a number, the round difference for which people are shown its ratio. The answer's
 *     own ratio is for a difference of 1.
 */
public record Coding(String variable, @Nullable String reference, double per) {
  public static Coding category(String variable, String reference) {
    return new Coding(variable, reference, Double.NaN);
  }

  /**
   * Takes the largest power of ten that fits three times into the range of the values. A range from
   * ½ to 30, such as that of a 0/1 indicator, keeps a difference of 1.
   */
  public static Coding number(String variable, double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    double range = most - least;
    int exponent =
        range >= 30 || (range > 0 && range < 0.5) ? (int) Math.floor(Math.log10(range / 3)) : 0;
    return new Coding(variable, null, BigDecimal.ONE.scaleByPowerOfTen(exponent).doubleValue());
  }
}
