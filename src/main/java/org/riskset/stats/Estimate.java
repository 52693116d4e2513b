package org.riskset.stats;

/** An estimate with its standard error and confidence limits. What does not exist is NaN. */
public record Estimate(double estimate, double se, double lower, double upper) {
  public static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** A curve that has reached 0, where it has no error and no limits. */
  public static final Estimate ZERO = new Estimate(0, Double.NaN, Double.NaN, Double.NaN);

  /** A value that is known without error. */
  public static Estimate exactly(double value) {
    return new Estimate(value, 0, value, value);
  }

  /** With the limits estimate ± z·se. */
  public static Estimate symmetric(double estimate, double se, double z) {
    return new Estimate(estimate, se, estimate - z * se, estimate + z * se);
  }

  /** With the limits estimate·exp(±z·se/estimate). */
  public static Estimate positive(double estimate, double se, double z) {
    double factor = Math.exp(z * se / estimate);
    return new Estimate(estimate, se, estimate / factor, estimate * factor);
  }

  /** Of 1 less this probability. */
  public Estimate complement() {
    return new Estimate(1 - estimate, se, 1 - upper, 1 - lower);
  }
}
