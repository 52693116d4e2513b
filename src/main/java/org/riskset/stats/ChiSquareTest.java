package org.riskset.stats;

import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** A statistic, and its upper tail probability under χ² with {@code df} degrees of freedom. */
public record ChiSquareTest(double statistic, int df, double p) {
  /** Stands in a table for a test that does not exist. */
  public static final ChiSquareTest NONE = new ChiSquareTest(Double.NaN, 0, Double.NaN);

  /** The test, or null if there is no degree of freedom or no finite statistic. */
  public static @Nullable ChiSquareTest of(double statistic, int df) {
    if (df < 1 || !Double.isFinite(statistic)) {
      return null;
    }
    double x = Math.max(statistic, 0); // rounding can leave a true zero just below it
    return new ChiSquareTest(x, df, Gamma.regularizedGammaQ(df / 2.0, x / 2));
  }
}
