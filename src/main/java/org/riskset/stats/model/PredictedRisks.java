package org.riskset.stats.model;

import java.util.Arrays;
import org.riskset.stats.Matrices;

/**
 * A proportional hazards model's risk of the event, 1 − exp(−H₀(t)·exp(xβ)), for many profiles. H₀
 * is {@link Baseline#BRESLOW}'s. For {@link FineGray} this is the cumulative incidence.
 */
public final class PredictedRisks {
  private final BaselineSums sums;
  private final int[] strata;
  private final double[] scores;

  /**
   * Prepares the predictions.
   *
   * @param model a regular fit
   * @param profiles those to predict for, who need not be among those fitted
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public PredictedRisks(HazardModel model, Profiles profiles) {
    sums = new BaselineSums(model, Baseline.BRESLOW);
    strata = profiles.strata;
    scores = new double[strata.length];
    Arrays.setAll(
        scores,
        i -> Math.exp(Matrices.dot(profiles.standardised(model, i), model.fit.maximum.point)));
  }

  /**
   * Returns each profile's risk by a time. It is NaN past the last stop of the profile's stratum.
   */
  public double[] by(double time) {
    double[] hazards = new double[sums.ends.length];
    Arrays.setAll(hazards, stratum -> sums.hazardAt(stratum, time));
    double[] risks = new double[scores.length];
    Arrays.setAll(
        risks, i -> hazards[strata[i]] == 0 ? 0 : -Math.expm1(-hazards[strata[i]] * scores[i]));
    return risks;
  }
}
