package org.riskset.stats.curve;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;

/**
 * The product-limit estimate S(t) = Π(1 − d/n) of Kaplan and Meier (1958), with Greenwood's
 * variance S²·Σ d/(n(n − d)).
 *
 * <p>Tied events make one step. Those censored at a time are at risk for its events, and competing
 * failures count as censored. Once S is 0, its error and limits are NaN.
 */
public final class KaplanMeier {
  private static final double SAME_LEVEL = 1e-9;

  /**
   * How to choose the quantile for a probability p. The first two rules differ only where the curve
   * equals 1 − p, to within 10⁻⁹, until a later event.
   */
  public enum QuantileRule {
    /** As {@link #FIRST}, but takes the middle of a flat stretch at 1 − p that ends in an event. */
    MIDPOINT,
    /** Takes the first time at which the curve is at or below 1 − p. */
    FIRST,
    /** Interpolates linearly between the last step above 1 − p and the first at or below it. */
    LINEAR
  }

  /**
   * The time by which a given proportion has failed. Each time is NaN if its curve never falls to 1
   * − probability.
   *
   * @param probability the proportion, such as 0.5 for the median
   * @param estimate the time at which the survival curve reaches 1 − probability
   * @param lower the first time at which the curve's lower limit does
   * @param upper the first time at which the curve's upper limit does
   */
  public record Quantile(double probability, double estimate, double lower, double upper) {}

  private final RiskTable table;
  private final StepCurve curve;
  private final double z;

  private KaplanMeier(RiskTable table, StepCurve curve, double z) {
    this.table = table;
    this.curve = curve;
    this.z = z;
  }

  /** Estimates survival from a table, with 95% log-log limits. */
  public static KaplanMeier of(RiskTable table) {
    return of(table, Interval.LOG_LOG, 0.95);
  }

  /**
   * Estimates survival.
   *
   * @param table the counts of one group; may be empty
   * @param interval the scale of the confidence limits
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the level is out of range
   */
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

  /**
   * Returns S(t), which starts at 1 and steps at each event time. It ends at the table's last time,
   * unless it reaches 0 and stays there for ever.
   */
  public StepCurve curve() {
    return curve;
  }

  /**
   * Returns whether the curve reached 0 while others had still to enter. The curve ignores those
   * later rows.
   */
  public boolean hasEmptyRiskSet() {
    return curve.end() == Double.POSITIVE_INFINITY
        && curve.time(curve.steps() - 1) < table.lastTime();
  }

  /**
   * Estimates the time by which a proportion has failed.
   *
   * @param probability strictly between 0 and 1; 0.5 gives the median
   * @param rule chooses the estimate, and does not affect the limits
   * @return the quantile, with NaN for each time that is not reached
   * @throws IllegalArgumentException if the probability is out of range
   */
  public Quantile quantile(double probability, QuantileRule rule) {
    return quantile(curve, table.size() == 0 ? 0 : table.time(0), probability, rule);
  }

  /**
   * Reads a quantile off any survival curve, as {@link #quantile(double, QuantileRule)} does.
   *
   * @param curve falls from 1
   * @param start the first time at which anyone is at risk
   * @throws IllegalArgumentException if the probability is out of range
   */
  public static Quantile quantile(
      StepCurve curve, double start, double probability, QuantileRule rule) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException("A quantile's probability lies between 0 and 1");
    }
    double level = 1 - probability;
    return new Quantile(
        probability,
        crossing(curve, start, level, rule),
        timeOf(curve, firstAtOrBelow(curve, level, Estimate::lower)),
        timeOf(curve, firstAtOrBelow(curve, level, Estimate::upper)));
  }

  private static double crossing(StepCurve curve, double start, double level, QuantileRule rule) {
    int step = firstAtOrBelow(curve, level, Estimate::estimate);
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
    double earlier = step == 0 ? start : curve.time(step - 1);
    double higher = curve.value(step - 1).estimate();
    return earlier + (time - earlier) * (higher - level) / (higher - survival);
  }

  private static int firstAtOrBelow(
      StepCurve curve, double level, ToDoubleFunction<Estimate> side) {
    return IntStream.range(0, curve.steps())
        .filter(step -> side.applyAsDouble(curve.value(step)) <= level + SAME_LEVEL)
        .findFirst()
        .orElse(-1);
  }

  private static double timeOf(StepCurve curve, int step) {
    return step < 0 ? Double.NaN : curve.time(step);
  }

  /**
   * Estimates the mean of min(T, horizon), which is the area under the curve from 0. The variance
   * is Σ A²d/(n(n − d)), where A is the area from that time to the horizon. The table must have no
   * event before time 0.
   *
   * @param horizon a finite time, 0 or more
   * @return the mean in units of time, with the limits ± z·se; {@link Estimate#NONE} if the horizon
   *     is past the curve's end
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
