package org.riskset.stats.curve;

import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;

/**
 * The probability of having failed by one cause, F(t) = Σ S(u−)·d/n, where S is the Kaplan-Meier
 * curve of all causes (Aalen and Johansen 1978).
 *
 * <p>The variance is Aalen's, Σ S(u−)²[d·τ(d)(1 − ρ)² + c·τ(c)ρ²]/n², with c the failures by other
 * causes, ρ = (F(t) − F(u))/S(u), and the tie factor τ(m) = (n − m)/(n − 1). The limits are
 * log-log, so they are NaN once F is 1.
 */
public final class CumulativeIncidence {
  private CumulativeIncidence() {}

  /**
   * Estimates the cumulative incidence of one cause.
   *
   * @param table the counts of one group
   * @param cause from 0 (the event) to {@code table.causes() - 1}. A table built from rows has no
   *     cause above its highest status.
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return a curve that starts at 0 and ends at the table's last time. Once everyone at risk has
   *     failed, it stays constant for ever and ignores later entries.
   * @throws IllegalArgumentException if the level is out of range
   */
  public static StepCurve of(RiskTable table, int cause, double level) {
    double z = Normal.critical(level);
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(0));
    RunningVariance variance = new RunningVariance();
    double survival = 1;
    double incidence = 0;
    boolean alone = true;
    for (int i = 0; i < table.size() && survival > 0; i++) {
      double n = table.atRisk(i);
      double d = table.failed(cause, i);
      double c = table.events(i) + table.competing(i) - d;
      if (d + c > 0) {
        double rise = survival * d / n;
        double after = survival * (n - d - c) / n;
        variance.add(rise, spread(survival, d, n), spread(survival, c, n), after);
        survival = after;
        incidence = Math.min(1, incidence + rise);
        alone &= c == 0;
        if (d > 0) {
          double se = Math.sqrt(variance.value());
          steps.step(
              table.time(i),
              alone && survival == 0
                  ? new Estimate(1, se, Double.NaN, Double.NaN)
                  : Interval.LOG_LOG.around(incidence, se, z));
        }
      }
    }
    return steps.endingAt(survival == 0 ? Double.POSITIVE_INFINITY : table.lastTime());
  }

  /** S²·m·τ(m)/n². */
  static double spread(double survival, double failures, double n) {
    double ties = failures > 1 ? (n - failures) / (n - 1) : 1;
    return survival * survival * failures * ties / (n * n);
  }

  /** The variance is a quadratic in F(t), so its coefficients can be carried from step to step. */
  private static final class RunningVariance {
    private double value;
    private double slope;
    private double curvature;

    void add(double rise, double own, double other, double survival) {
      value += rise * (2 * slope + rise * curvature) + own;
      slope += rise * curvature;
      if (survival > 0) {
        slope -= own / survival;
        curvature += (own + other) / (survival * survival);
      }
    }

    double value() {
      return Math.max(0, value);
    }
  }
}
