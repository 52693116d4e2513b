package org.riskset.stats.model;

import java.util.function.IntFunction;
import org.riskset.stats.Interrupts;

/**
 * The distinct sets of covariates among some patients, for whom a model predicts. The arrays are
 * not copied, and must not be changed.
 */
public final class Profiles {
  final double[] counts;
  final int[] strata;
  private final IntFunction<double[]> rows;

  /**
   * Describes the profiles.
   *
   * @param counts how many patients have each profile, above 0
   * @param strata each profile's stratum, as the model's rows number them
   * @param rows gives a profile's value for each column of the design, as {@link Design#row} does
   * @throws IllegalArgumentException if there is no profile, or the arrays differ in length
   */
  public Profiles(double[] counts, int[] strata, IntFunction<double[]> rows) {
    if (counts.length == 0 || counts.length != strata.length) {
      throw new IllegalArgumentException("There must be profiles, each with a count and a stratum");
    }
    this.counts = counts;
    this.strata = strata;
    this.rows = rows;
  }

  /** A profile on the scale of a model's standardised columns. */
  double[] standardised(HazardModel model, int profile) {
    Interrupts.check();
    return model.fit.likelihood.x.standardised(rows.apply(profile));
  }
}
