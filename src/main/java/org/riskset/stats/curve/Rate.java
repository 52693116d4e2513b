package org.riskset.stats.curve;

import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;

/**
 * An incidence rate: a Poisson count of events in some person-time.
 *
 * @param events the number of events, 0 or more
 * @param personTime the total time at risk, 0 or more
 */
public record Rate(long events, double personTime) {
  private static final double ACCURACY = 1e-14;

  /**
   * A rate or a rate ratio with exact confidence limits.
   *
   * @param estimate the point estimate; NaN if undefined, and +∞ for a ratio to a rate of 0
   * @param lower the lower limit; NaN if the estimate is
   * @param upper the upper limit; NaN or +∞ if the estimate is
   */
  public record Limits(double estimate, double lower, double upper) {}

  /** Sums the events (cause 0) and the person-time of a whole table. */
  public static Rate of(RiskTable table) {
    return of(table, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * Sums the events (cause 0) and the person-time within (start, end].
   *
   * @param table the counts of one group
   * @param start exclusive; may be −∞
   * @param end inclusive, and not below the start; may be +∞
   */
  public static Rate of(RiskTable table, double start, double end) {
    long events = 0;
    double time = 0;
    for (int i = Math.max(1, table.countUpTo(start));
        i < table.size() && table.time(i - 1) < end;
        i++) {
      time += table.atRisk(i) * (Math.min(table.time(i), end) - Math.max(table.time(i - 1), start));
      events += table.time(i) <= end ? table.events(i) : 0;
    }
    return new Rate(events, time);
  }

  /**
   * Computes the rate, with the exact Poisson limits of Garwood (1936).
   *
   * @param per the amount of person-time to express the rate in, above 0, such as 1,000
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the events per that much person-time; every part is NaN if there is no person-time
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
  public Limits per(double per, double level) {
    if (personTime == 0) {
      return new Limits(Double.NaN, Double.NaN, Double.NaN);
    }
    double tail = tail(level);
    double scale = per / personTime;
    return new Limits(
        (double) events * scale,
        events == 0 ? 0 : gamma((double) events, tail) * scale,
        gamma((double) events + 1, 1 - tail) * scale);
  }

  /**
   * Computes the ratio of this rate to another, with exact conditional limits. Given the sum of the
   * two counts, this count is binomial, and the limits are Clopper and Pearson's.
   *
   * @param reference the denominator, in the same unit of time
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the ratio. Every part is NaN if neither rate has an event or either has no person-time.
   *     The estimate and upper limit are +∞ if only the reference has no event.
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
  public Limits ratioTo(Rate reference, double level) {
    double own = (double) events;
    double other = (double) reference.events;
    if (own + other == 0 || personTime == 0 || reference.personTime == 0) {
      return new Limits(Double.NaN, Double.NaN, Double.NaN);
    }
    double tail = tail(level);
    double scale = reference.personTime / personTime;
    return new Limits(
        own / other * scale,
        own == 0 ? 0 : odds(own, other + 1, tail) * scale,
        other == 0 ? Double.POSITIVE_INFINITY : scale / odds(other, own + 1, tail));
  }

  private static double tail(double level) {
    return Normal.twoSided(Normal.critical(level)) / 2;
  }

  private static double gamma(double shape, double probability) {
    return new GammaDistribution(null, shape, 1, ACCURACY)
        .inverseCumulativeProbability(probability);
  }

  private static double odds(double a, double b, double probability) {
    double share =
        new BetaDistribution(null, a, b, ACCURACY).inverseCumulativeProbability(probability);
    return share / (1 - share);
  }
}
