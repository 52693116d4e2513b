package org.riskset.stats.curve;

import org.riskset.stats.Estimate;

/** The scale on which a probability is taken to be normal, to give it confidence limits. */
public enum Interval {
  /** p^exp(±z·se/(p log p)). */
  LOG_LOG,
  /** p·exp(±z·se/p). */
  LOG,
  /** p ± z·se. */
  PLAIN,
  /** On log(p/(1 − p)). */
  LOGIT,
  /** On arcsin √p. */
  ARCSIN;

  /** The probability with limits clipped to [0, 1]. Without error, both equal the estimate. */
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
