package org.riskset.stats;

/** An estimate with its standard error and confidence limits. What does not exist is NaN. */
public record Estimate(double estimate, double se, double lower, double upper) {
  public static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** A value that is known without error. */
  public static Estimate exactly(double value) {
    return new Estimate(value, 0, value, value);
  }

  /** With the limits estimate ± z·se. */
  public static Estimate symmetric(double estimate, double se, double z) {
    return new Estimate(estimate, se, estimate - z * se, estimate + z * se);
  }
}
