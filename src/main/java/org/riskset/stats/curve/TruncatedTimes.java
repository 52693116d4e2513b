package org.riskset.stats.curve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

/**
 * Times of events that are known only because each came by its own limit (right truncation), and
 * their product-limit estimate in reversed time (Lagakos, Barraj and De Gruttola 1988).
 *
 * <p>F(t) = Π(1 − d/n) over the event times u after t, where n counts those with time ≤ u ≤ limit.
 * Its variance is F²·Σ d/(n(n − d)). F is conditional on an event by the longest limit.
 */
public final class TruncatedTimes {
  /** Every patient fails at their time in the first, and at their limit in the second. */
  private final RiskTable events;

  private final double[] eventsBefore;
  private final RiskTable limits;
  private final double[] limitsBefore;

  /**
   * Takes times that may each stand for several patients.
   *
   * @param times the times of the events, above 0
   * @param limits each one's limit, finite and at or after its time
   * @param counts how many patients have each pair, 1 or more
   * @throws IllegalArgumentException if the arrays differ in length or a value is out of range
   */
  public TruncatedTimes(double[] times, double[] limits, int[] counts) {
    this.events = failingAt(times, counts);
    this.limits = failingAt(limits, counts);
    if (IntStream.range(0, times.length).anyMatch(i -> limits[i] < times[i])) {
      throw new IllegalArgumentException("A limit cannot be before its time");
    }
    eventsBefore = runningTotals(this.events);
    limitsBefore = runningTotals(this.limits);
  }

  private static RiskTable failingAt(double[] times, int[] counts) {
    int[] status = new int[times.length];
    Arrays.fill(status, SurvivalRows.EVENT);
    return RiskTable.of(
        SurvivalRows.of(new double[times.length], times, status, counts, new int[times.length]));
  }

  private static double[] runningTotals(RiskTable table) {
    return Matrices.cumulative(
        IntStream.range(0, table.size()).mapToDouble(table::events).toArray());
  }

  /** Returns the table of the events. Its numbers at risk take no account of the limits. */
  public RiskTable events() {
    return events;
  }

  /** Returns the longest limit, or −∞ if there is no patient. */
  public double longestLimit() {
    return limits.lastTime();
  }

  /** Counts those at risk in reversed time: their event is at or before it, and their limit not. */
  public int atRisk(double time) {
    return (int)
        (eventsBefore[events.countUpTo(time)]
            - limitsBefore[limits.countUpTo(Math.nextDown(time))]);
  }

  /**
   * Returns whether some event came after the limits of all the patients with earlier events. F is
   * then 0 before it, and ignores those patients.
   */
  public boolean hasEmptyRiskSet() {
    return IntStream.range(2, events.size()) // index 0 is the entry, and 1 the first event
        .anyMatch(i -> atRisk(events.time(i)) == events.events(i));
  }

  /**
   * Estimates 1 − F, which falls to 0 at the last event and has no limits from there on.
   *
   * @param interval the scale of the confidence limits
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the level is out of range
   */
  public StepCurve survival(Interval interval, double level) {
    double z = Normal.critical(level);
    Estimate[] values = new Estimate[events.size()];
    double failed = 1;
    double greenwood = 0;
    for (int i = events.size() - 1; i > 0; i--) {
      values[i] =
          failed == 1
              ? new Estimate(0, 0, Double.NaN, Double.NaN)
              : interval.around(1 - failed, failed == 0 ? 0 : failed * Math.sqrt(greenwood), z);
      double d = events.events(i);
      double n = atRisk(events.time(i));
      failed *= (n - d) / n;
      greenwood += d / (n * (n - d));
    }
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(1));
    IntStream.range(1, events.size()).forEach(i -> steps.step(events.time(i), values[i]));
    double end = events.size() == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    return steps.endingAt(end);
  }
}
