package org.riskset.result.chart;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Evenly spaced round numbers. */
public final class Grid {
  private Grid() {}

  /**
   * Finds the smallest step of 1, 2 or 5 times a power of ten that gives at most {@code parts}
   * parts.
   */
  public static double roundStep(double length, int parts) {
    if (!(length > 0)) {
      return 1;
    }
    int exponent = (int) Math.floor(Math.log10(length / parts));
    return IntStream.of(1, 2, 5, 10)
        .mapToDouble(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent).doubleValue())
        .filter(step -> step * parts >= length)
        .findFirst()
        .orElse(length);
  }

  /** Lists round numbers between two values, cutting the range into at most {@code parts} parts. */
  public static List<Double> between(double first, double last, int parts) {
    double step = roundStep(last - first, parts);
    return covering(first, last, step).stream()
        .filter(value -> value >= first && value <= last)
        .toList();
  }

  /** Lists the multiples of a step, from at or below {@code first} to just above {@code last}. */
  public static List<Double> covering(double first, double last, double step) {
    BigDecimal exact = BigDecimal.valueOf(step); // so that three steps of 0.1 are 0.3
    BigDecimal multiple =
        BigDecimal.valueOf(first).divide(exact, 0, RoundingMode.FLOOR).multiply(exact);
    List<Double> values = new ArrayList<>(List.of(multiple.doubleValue()));
    while (multiple.doubleValue() <= last) {
      multiple = multiple.add(exact);
      values.add(multiple.doubleValue());
    }
    return values;
  }
}
