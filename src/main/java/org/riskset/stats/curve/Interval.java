package org.riskset.stats.curve;

import org.riskset.stats.Estimate;

/**
 * The scale on which the confidence limits of a probability p are computed, by a normal
 * approximation.
 */
public enum Interval {
  /** The log(−log p) scale, with the limits p^exp(±z·se/(p log p)). */
  LOG_LOG,
  /** The log scale, with the limits p·exp(±z·se/p). */
  LOG,
  /** No transformation, with the limits p ± z·se. */
  PLAIN,
  /** The log(p/(1 − p)) scale. */
  LOGIT,
  /** The arcsin √p scale. */
  ARCSIN;

  /**
   * Computes confidence limits for a probability, clipped to [0, 1].
   *
   * @param p strictly between 0 and 1; may be 0 or 1 if the standard error is 0
   * @param se the standard error of p itself, 0 or more
   * @param z the normal critical value, from {@link org.riskset.stats.Normal#critical}
   * @return p with its limits, which both equal p if the error is 0 and are NaN if it is NaN
   */
  public Estimate around(double p, double se, double z) {
    if (se == 0) {
      return Estimate.exactly(p);
    }
    return new Estimate(p, se, clip(limit(p, -z * se)), clip(limit(p, z * se)));
  }

  private double limit(double p, double shift) {
    return switch (this) {
      case LOG_LOG -> Math.pow(p, Math.exp(shift / (p * Math.log(p))));
      case LOG -> p * Math.exp(shift / p);
      case PLAIN -> p + shift;
      case LOGIT -> 1 / (1 + (1 - p) / p * Math.exp(-shift / (p * (1 - p))));
      case ARCSIN -> {
        double angle = Math.asin(Math.sqrt(p)) + shift / (2 * Math.sqrt(p * (1 - p)));
        yield Math.pow(Math.sin(Math.max(0, Math.min(Math.PI / 2, angle))), 2);
      }
    };
  }

  private static double clip(double p) {
    return Math.max(0, Math.min(1, p));
  }
}
