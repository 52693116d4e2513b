package org.riskset.stats.curve;

import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;

/** Events in some person-time, taken to be a Poisson count. */
public record Rate(long events, double personTime) {
  private static final double ACCURACY = 1e-14;

  /** A value with exact confidence limits; each is NaN or infinite where it does not exist. */
  public record Limits(double estimate, double lower, double upper) {}

  public static Rate of(RiskTable table) {
    return of(table, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Within (start, end]. */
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

  /** The events in {@code per} units of person-time, with Garwood's (1936) limits. */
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

  /** Given the two counts' sum this one is binomial, and the limits are Clopper and Pearson's. */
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
