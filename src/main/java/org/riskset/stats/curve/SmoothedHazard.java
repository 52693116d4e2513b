package org.riskset.stats.curve;

import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;

/**
 * The hazard as Σ K((t − u)/b)·d/n / b over the event times u (Ramlau-Hansen 1983), with
 * Epanechnikov's kernel and the variance Σ K²·d/n² / b². Within a bandwidth of either end of
 * follow-up, the kernel is multiplied by the line that restores its area to 1 and its mean to 0
 * (Gasser and Müller 1979). That can take an estimate below 0, which is given as 0.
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

  public static SmoothedHazard of(RiskTable table, double bandwidth, double level) {
    if (!(bandwidth > 0)) {
      throw new IllegalArgumentException("A bandwidth is above 0");
    }
    return new SmoothedHazard(table, bandwidth, Normal.critical(level));
  }

  /**
   * A quarter of the length of follow-up over the fifth root of the events, and at least twice the
   * median gap between event times, so that whole days do not show as ripples.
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

  /** There is none where nobody is at risk. */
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
