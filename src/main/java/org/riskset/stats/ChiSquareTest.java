package org.riskset.stats;

import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The result of a χ² test.
 *
 * @param statistic the test statistic, 0 or more
 * @param df the degrees of freedom
 * @param p the p-value: the upper tail of χ² at the statistic, unless the test says otherwise
 */
public record ChiSquareTest(double statistic, int df, double p) {
  /** A placeholder for a test that does not exist: a NaN statistic and p-value, and df 0. */
  public static final ChiSquareTest NONE = new ChiSquareTest(Double.NaN, 0, Double.NaN);

  /**
   * Computes the upper tail probability of a statistic.
   *
   * @param statistic a negative value is taken as 0
   * @param df the degrees of freedom
   * @return the test, or null if df is below 1 or the statistic is NaN or infinite
   */
  public static @Nullable ChiSquareTest of(double statistic, int df) {
    if (df < 1 || !Double.isFinite(statistic)) {
      return null;
    }
    double x = Math.max(statistic, 0); // rounding can leave a true zero just below it
    return new ChiSquareTest(x, df, Gamma.regularizedGammaQ(df / 2.0, x / 2));
  }
}
