package org.riskset.format.dataset.display;

import java.math.BigDecimal;
import java.util.function.DoublePredicate;
import org.riskset.base.Numbers;

/** Recovers the decimal that was typed from a number stored with less than double precision. */
public final class StoredNumbers {
  /** Every power of ten up to this is exact in a double. */
  private static final double LARGEST_SCALE = 1e22;

  private static final double EXACT_WHOLES = 0x1p53;

  /** Numbers outside this range are no ids or measurements, and keep an exponent. */
  private static final double SMALLEST_PLAIN = 1e-20;

  private static final double LARGEST_PLAIN = 1e30;

  private StoredNumbers() {}

  /** The float nearest to 0.1 gives 0.1. */
  public static double ofFloat(float stored) {
    return shortest(stored, typed -> (float) typed == stored);
  }

  /** For SAS's short numbers, which are cut towards zero to a multiple of {@code step}. */
  public static double ofTruncated(double stored, double step) {
    double size = Math.abs(stored);
    return Math.copySign(shortest(size, typed -> typed >= size && typed < size + step), stored);
  }

  /** Finds the number with the fewest decimals that is stored alike. A whole number is kept. */
  private static double shortest(double stored, DoublePredicate isStoredAlike) {
    for (double scale = 1;
        scale <= LARGEST_SCALE && Math.abs(stored) * scale < EXACT_WHOLES;
        scale *= 10) {
      double typed = Math.rint(stored * scale) / scale;
      if (isStoredAlike.test(typed)) {
        return typed;
      }
    }
    return stored;
  }

  /** Writes a number without an exponent, and a whole number with all its digits. */
  static String text(double value) {
    String text = Numbers.text(value);
    if (text.indexOf('E') < 0
        || Math.abs(value) < SMALLEST_PLAIN
        || Math.abs(value) > LARGEST_PLAIN) {
      return text;
    }
    BigDecimal decimal = value == Math.rint(value) ? new BigDecimal(value) : new BigDecimal(text);
    return decimal.stripTrailingZeros().toPlainString();
  }
}
