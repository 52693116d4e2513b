package org.riskset.stats.curve;

import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;

/**
 * The kernel estimate of the hazard, Σ K((t − u)/b)·d/n / b over the event times u (Ramlau-Hansen
 * 1983), with Epanechnikov's kernel K, bandwidth b and the variance Σ K²·d/n² / b². Tied events are
 * taken together, and competing failures count as censored.
 *
 * <p>Within a bandwidth of either end of follow-up, the kernel is multiplied by the line that
 * restores its area to 1 and its mean to 0 (Gasser and Müller 1979). That can make an estimate
 * negative, and it is then given as 0. The limits ignore the bias of smoothing.
 */
public final class SmoothedHazard {
  private final RiskTable table;
  private final double bandwidth;
  private final double z;

  private SmoothedHazard(RiskTable table, double bandwidth, double z) {
    this.table = table;
    this.bandwidth = bandwidth;
    this.z = z;
  }

  /**
   * Prepares to estimate the hazard of the event.
   *
   * @param table the counts of one group
   * @param bandwidth the kernel's half-width in units of time, finite and above 0; see {@link
   *     #defaultBandwidth}
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the bandwidth is not above 0 or the level is out of range
   */
  public static SmoothedHazard of(RiskTable table, double bandwidth, double level) {
    if (!(bandwidth > 0)) {
      throw new IllegalArgumentException("A bandwidth is above 0");
    }
    return new SmoothedHazard(table, bandwidth, Normal.critical(level));
  }

  /**
   * Chooses a bandwidth: a quarter of the length of follow-up, divided by the fifth root of the
   * number of events. It is at least twice the median gap between event times, so that times
   * rounded to whole days do not show as ripples.
   *
   * @return the bandwidth in units of time, or 1 for an empty table
   */
  public static double defaultBandwidth(RiskTable table) {
    if (table.size() == 0) {
      return 1;
    }
    double[] times =
        IntStream.range(0, table.size())
            .filter(i -> table.events(i) > 0)
            .mapToDouble(table::time)
            .toArray();
    double[] gaps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .sorted()
            .toArray();
    double rule =
        (table.lastTime() - table.time(0))
            / (4 * Math.pow(Math.max(1, (double) table.totalEvents()), 0.2));
    return gaps.length == 0 ? rule : Math.max(rule, 2 * gaps[gaps.length / 2]);
  }

  /**
   * Estimates the hazard at a time.
   *
   * @return events per unit of time, with limits on the log scale; {@link Estimate#ZERO} if the
   *     estimate is not positive; {@link Estimate#NONE} if nobody is at risk, except at the table's
   *     first time
   */
  public Estimate at(double time) {
    if (table.size() == 0 || (table.atRiskAt(time) == 0 && time != table.time(0))) {
      return Estimate.NONE;
    }
    double low = Math.max(-1, (time - table.lastTime()) / bandwidth);
    double high = Math.min(1, (time - table.time(0)) / bandwidth);
    double[] moments =
        IntStream.range(0, 3).mapToDouble(k -> moment(k, high) - moment(k, low)).toArray();
    double scale = bandwidth * (moments[0] * moments[2] - moments[1] * moments[1]);
    double hazard = 0;
    double variance = 0;
    for (int i = table.countUpTo(time - bandwidth);
        i < table.size() && table.time(i) < time + bandwidth;
        i++) {
      if (table.events(i) > 0) {
        double x = (time - table.time(i)) / bandwidth;
        double weight =
            0.75 * (1 - x * x) * (moments[2] - moments[1] * x) / scale / table.atRisk(i);
        hazard += weight * table.events(i);
        variance += weight * weight * table.events(i);
      }
    }
    return hazard > 0 ? Estimate.positive(hazard, Math.sqrt(variance), z) : Estimate.ZERO;
  }

  /** The integral of xᵏK(x) from 0. */
  private static double moment(int k, double x) {
    return 0.75 * (Math.pow(x, k + 1) / (k + 1) - Math.pow(x, k + 3) / (k + 3));
  }
}
