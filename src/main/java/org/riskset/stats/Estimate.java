package org.riskset.stats;

/**
 * An estimate with its standard error and confidence limits. A part that does not exist is NaN.
 *
 * @param estimate the point estimate
 * @param se the standard error, on the scale of the estimate
 * @param lower the lower confidence limit
 * @param upper the upper confidence limit
 */
public record Estimate(double estimate, double se, double lower, double upper) {
  /** No estimate: every part is NaN. */
  public static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** An estimate of 0 with NaN for its error and limits, as when a survival curve has reached 0. */
  public static final Estimate ZERO = new Estimate(0, Double.NaN, Double.NaN, Double.NaN);

  /** Returns a value known without error: its standard error is 0, and both limits equal it. */
  public static Estimate exactly(double value) {
    return new Estimate(value, 0, value, value);
  }

  /**
   * Returns an estimate with the limits estimate ± z·se.
   *
   * @param estimate the point estimate
   * @param se its standard error, 0 or more
   * @param z the normal critical value, from {@link Normal#critical}
   */
  public static Estimate symmetric(double estimate, double se, double z) {
    return new Estimate(estimate, se, estimate - z * se, estimate + z * se);
  }

  /**
   * Returns an estimate with limits on the log scale, estimate·exp(±z·se/estimate).
   *
   * @param estimate the point estimate, above 0
   * @param se the standard error of the estimate itself (not of its logarithm), 0 or more
   * @param z the normal critical value, from {@link Normal#critical}
   */
  public static Estimate positive(double estimate, double se, double z) {
    double factor = Math.exp(z * se / estimate);
    return new Estimate(estimate, se, estimate / factor, estimate * factor);
  }

  /**
   * Returns the estimate of 1 − p, where this estimates a probability p. The error is unchanged.
   */
  public Estimate complement() {
    return new Estimate(1 - estimate, se, 1 - upper, 1 - lower);
  }
}
