package org.riskset.stats.model;

import org.apache.commons.math3.special.Erf;

/**
 * The distribution of a survival time T, where log T = η + σW for a linear predictor η and a scale
 * σ. Each constant fixes the distribution of W.
 */
public enum Distribution {
  /** W has the minimum extreme value distribution, so S(t) = exp(−(t/exp(η))^(1/σ)). */
  WEIBULL,
  /** The Weibull distribution with σ fixed at 1, so the hazard is constant. */
  EXPONENTIAL,
  /** W has the standard normal distribution. */
  LOGNORMAL,
  /** W has the standard logistic distribution. */
  LOGLOGISTIC;

  private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;
  private static final int FRACTION_TERMS = 60;

  /** A function of z = (log t − η)/σ, with its first two derivatives. */
  record Shape(double value, double slope, double curvature) {}

  /** Returns whether the model also has proportional hazards: true for Weibull and exponential. */
  public boolean hasProportionalHazards() {
    return this == WEIBULL || this == EXPONENTIAL;
  }

  /** W's cumulative hazard, whose slope is its hazard. */
  Shape cumulativeHazard(double z) {
    return switch (this) {
      case WEIBULL, EXPONENTIAL -> {
        double value = Math.exp(z);
        yield new Shape(value, value, value);
      }
      case LOGLOGISTIC -> {
        double p = Logistic.probability(z);
        yield new Shape(Logistic.softPlus(z), p, p * Logistic.probability(-z));
      }
      case LOGNORMAL -> normal(z);
    };
  }

  /** The logarithm of W's hazard. */
  Shape logHazard(double z) {
    Shape h = cumulativeHazard(z);
    return switch (this) {
      case WEIBULL, EXPONENTIAL -> new Shape(z, 1, 0);
      case LOGLOGISTIC ->
          new Shape(-Logistic.softPlus(-z), Logistic.probability(-z), -h.curvature());
      case LOGNORMAL ->
          new Shape(h.value() - z * z / 2 - LOG_ROOT_TWO_PI, h.slope() - z, h.curvature() - 1);
    };
  }

  /** W's median. */
  double median() {
    return hasProportionalHazards() ? Math.log(Math.log(2)) : 0;
  }

  /**
   * Returns the normal cumulative hazard. Far in the upper tail, where the probability underflows,
   * it uses Laplace's continued fraction.
   */
  private static Shape normal(double z) {
    double logDensity = -z * z / 2 - LOG_ROOT_TWO_PI;
    if (z > 5) {
      double excess = 0;
      for (int k = FRACTION_TERMS; k >= 1; k--) {
        excess = k / (z + excess);
      }
      return new Shape(Math.log(z + excess) - logDensity, z + excess, (z + excess) * excess);
    }
    double tail = Erf.erfc(Math.abs(z) / Math.sqrt(2)) / 2;
    double value = z < 0 ? -Math.log1p(-tail) : -Math.log(tail);
    double hazard = Math.exp(logDensity + value);
    return new Shape(value, hazard, hazard * (hazard - z));
  }
}
