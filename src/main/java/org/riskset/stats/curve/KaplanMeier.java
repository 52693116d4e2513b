package org.riskset.stats.curve;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;

/**
 * The product-limit estimate S(t) = Π(1 − d/n) of Kaplan and Meier (1958), with Greenwood's
 * variance S²·Σ d/(n(n − d)). Those censored at a time are at risk for its events, and competing
 * failures count as censored. Once S is 0 it has no error and no limits.
 */
public final class KaplanMeier {
  private static final double SAME_LEVEL = 1e-9;

  /** Which time is a quantile where the curve sits exactly on its level until a later event. */
  public enum QuantileRule {
    MIDPOINT,
    FIRST,
    /** Interpolates between the corners of the curve, whether or not it sits on the level. */
    LINEAR
  }

  /** The time by which a share has failed. Each part is NaN if it has not been reached. */
  public record Quantile(double probability, double estimate, double lower, double upper) {}

  private final RiskTable table;
  private final StepCurve curve;
  private final double z;

  private KaplanMeier(RiskTable table, StepCurve curve, double z) {
    this.table = table;
    this.curve = curve;
    this.z = z;
  }

  public static KaplanMeier of(RiskTable table) {
    return of(table, Interval.LOG_LOG, 0.95);
  }

  public static KaplanMeier of(RiskTable table, Interval interval, double level) {
    double z = Normal.critical(level);
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(1));
    double survival = 1;
    double greenwood = 0;
    for (int i = 0; i < table.size() && survival > 0; i++) {
      double d = table.events(i);
      double n = table.atRisk(i);
      if (d > 0) {
        survival *= (n - d) / n;
        greenwood += d / (n * (n - d));
        steps.step(
            table.time(i),
            survival == 0
                ? Estimate.ZERO
                : interval.around(survival, survival * Math.sqrt(greenwood), z));
      }
    }
    double end = survival == 0 ? Double.POSITIVE_INFINITY : table.lastTime();
    return new KaplanMeier(table, steps.endingAt(end), z);
  }

  public StepCurve curve() {
    return curve;
  }

  /** Whether the curve reached 0 while others were still to enter. */
  public boolean hasEmptyRiskSet() {
    return curve.end() == Double.POSITIVE_INFINITY
        && curve.time(curve.steps() - 1) < table.lastTime();
  }

  /** The limits are the first times at which each side of the band is at or below the level. */
  public Quantile quantile(double probability, QuantileRule rule) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException("A quantile's probability lies between 0 and 1");
    }
    double level = 1 - probability;
    return new Quantile(
        probability,
        crossing(level, rule),
        timeOf(firstAtOrBelow(level, Estimate::lower)),
        timeOf(firstAtOrBelow(level, Estimate::upper)));
  }

  private double crossing(double level, QuantileRule rule) {
    int step = firstAtOrBelow(level, Estimate::estimate);
    if (step < 0) {
      return Double.NaN;
    }
    double time = curve.time(step);
    double survival = curve.value(step).estimate();
    if (survival >= level - SAME_LEVEL) {
      boolean flat = rule == QuantileRule.MIDPOINT && step + 1 < curve.steps();
      return flat ? (time + curve.time(step + 1)) / 2 : time;
    }
    if (rule != QuantileRule.LINEAR) {
      return time;
    }
    double earlier = step == 0 ? table.time(0) : curve.time(step - 1);
    double higher = curve.value(step - 1).estimate();
    return earlier + (time - earlier) * (higher - level) / (higher - survival);
  }

  private int firstAtOrBelow(double level, ToDoubleFunction<Estimate> side) {
    return IntStream.range(0, curve.steps())
        .filter(step -> side.applyAsDouble(curve.value(step)) <= level + SAME_LEVEL)
        .findFirst()
        .orElse(-1);
  }

  private double timeOf(int step) {
    return step < 0 ? Double.NaN : curve.time(step);
  }

  /**
   * The mean of min(T, horizon), which is the area under the curve from 0. Its variance is Σ
   * A²d/(n(n − d)), A being the area from that time to the horizon. There is none for a horizon
   * past the curve's end.
   */
  public Estimate restrictedMean(double horizon) {
    if (horizon > curve.end()) {
      return Estimate.NONE;
    }
    double area = 0;
    double variance = 0;
    double right = horizon;
    for (int i = table.countUpTo(horizon) - 1; i >= 0; i--) {
      double d = table.events(i);
      double n = table.atRisk(i);
      if (d > 0) {
        area += curve.at(table.time(i)).estimate() * (right - table.time(i));
        variance += n > d ? area * area * d / (n * (n - d)) : 0;
        right = table.time(i);
      }
    }
    return Estimate.symmetric(right + area, Math.sqrt(variance), z);
  }
}
