package org.riskset.stats;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution. Tails are computed directly, so they keep their precision. */
public final class Normal {
  private static final double ROOT_TWO = Math.sqrt(2);

  private Normal() {}

  /**
   * Returns the z for which P(|Z| ≤ z) equals a confidence level: about 1.96 for 0.95.
   *
   * @param level strictly between 0 and 1
   * @throws IllegalArgumentException if the level is out of range or NaN
   */
  public static double critical(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("A confidence level lies between 0 and 1");
    }
    return ROOT_TWO * Erf.erfInv(level);
  }

  /**
   * Computes the two-sided p-value P(|Z| > |z|).
   *
   * @param z a standard normal statistic, of either sign
   * @return a probability from 0 to 1, or NaN if z is NaN
   */
  public static double twoSided(double z) {
    return Double.isNaN(z) ? Double.NaN : Erf.erfc(Math.abs(z) / ROOT_TWO);
  }
}
