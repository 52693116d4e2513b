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
  /** What each time adds to the variance. */
  public enum Variance {
    /** d/n². */
    AALEN,
    /** d(n − d)/n³. */
    KLEIN,
    /** d/(n(n − d)), which does not exist once everyone at risk has failed. */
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
