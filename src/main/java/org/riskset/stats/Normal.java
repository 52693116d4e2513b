package org.riskset.stats;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution. Tails are computed directly, so they keep their precision. */
public final class Normal {
  private static final double ROOT_TWO = Math.sqrt(2);

  private Normal() {}

  /** The z for which ±z holds the given probability, which must lie strictly between 0 and 1. */
  public static double critical(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("A confidence level lies between 0 and 1");
    }
    return ROOT_TWO * Erf.erfInv(level);
  }

  /** P(|Z| > |z|). */
  public static double twoSided(double z) {
    return Double.isNaN(z) ? Double.NaN : Erf.erfc(Math.abs(z) / ROOT_TWO);
  }
}
