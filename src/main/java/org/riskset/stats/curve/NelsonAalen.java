package org.riskset.stats.curve;

import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;

/**
 * The cumulative hazard H(t) = Σ d/n of Nelson (1972) and Aalen (1978), with the limits
 * H·exp(±z·se/H). Tied events are taken together, and competing failures count as censored.
 */
public final class NelsonAalen {
  /** The variance estimator, defined by the term that each event time adds. */
  public enum Variance {
    /** Adds d/n². */
    AALEN,
    /** Adds d(n − d)/n³. */
    KLEIN,
    /** Adds d/(n(n − d)). The error and limits are NaN once everyone at risk has had the event. */
    GREENWOOD;

    double term(double d, double n) {
      return switch (this) {
        case AALEN -> d / (n * n);
        case KLEIN -> d * (n - d) / (n * n * n);
        case GREENWOOD -> n > d ? d / (n * (n - d)) : Double.NaN;
      };
    }
  }

  private NelsonAalen() {}

  /**
   * Estimates the cumulative hazard of the event.
   *
   * @param table the counts of one group; may be empty
   * @param method the variance estimator
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return a curve that starts at 0 and ends at the table's last time. If everyone at risk then
   *     has the event, it stays constant for ever.
   * @throws IllegalArgumentException if the level is out of range
   */
  public static StepCurve of(RiskTable table, Variance method, double level) {
    double z = Normal.critical(level);
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(0));
    double hazard = 0;
    double variance = 0;
    boolean noneLeft = false;
    for (int i = 0; i < table.size(); i++) {
      double d = table.events(i);
      double n = table.atRisk(i);
      noneLeft = d > 0 && d == n;
      if (d > 0) {
        hazard += d / n;
        variance += method.term(d, n);
        steps.step(table.time(i), Estimate.positive(hazard, Math.sqrt(variance), z));
      }
    }
    return steps.endingAt(noneLeft ? Double.POSITIVE_INFINITY : table.lastTime());
  }
}
