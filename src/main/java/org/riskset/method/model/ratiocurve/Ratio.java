package org.riskset.method.model.ratiocurve;

import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.stats.Estimate;

/** A ratio with its limits. */
public record Ratio(double ratio, double lower, double upper) {
  public static Ratio of(Estimate logarithm) {
    return new Ratio(
        Math.exp(logarithm.estimate()), Math.exp(logarithm.lower()), Math.exp(logarithm.upper()));
  }

  boolean exists() {
    return !Double.isNaN(ratio);
  }

  /** The ratio for a difference that is so many times as large. */
  Ratio raised(double power) {
    return new Ratio(Math.pow(ratio, power), Math.pow(lower, power), Math.pow(upper, power));
  }

  Estimate estimate() {
    return new Estimate(ratio, Double.NaN, lower, upper);
  }

  Rounded rounded(Presentation in) {
    return Rounded.ratio(in.language(), ratio, lower, upper);
  }

  /** As in "1.20 (95% CI 1.05 to 1.38) at 80 years". */
  Message at(Presentation in, String place) {
    return Message.of("%s at %s", in.withLimits(rounded(in)), place);
  }
}
