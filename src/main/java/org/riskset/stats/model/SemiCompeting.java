package org.riskset.stats.model;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.Sorted;
import org.riskset.stats.curve.Interval;

/**
 * Semi-competing risks under Clayton's copula (Fine, Jiang and Chappell 2001): death ends follow-up
 * for a non-terminal event, but the event does not end it for death.
 *
 * <p>A pair of patients counts if it ties in neither time, its lesser x is an event and its lesser
 * y a death. It is concordant if one patient has both. The association θ is concordant/discordant.
 * Survival free of the event, were death removed, is (A^(1−θ) − B^(1−θ) + 1)^(1/(1−θ)), from the
 * Kaplan-Meier curves for either outcome (A) and for death (B). It is not forced to fall.
 */
public final class SemiCompeting {
  /** How far above 1 rounding can put the curve. */
  private static final double ROUNDING = 1e-12;

  private final PairedTimes data;
  private final double[] times;
  private final PairedTimes.Pairs pairs;

  /** θ, and then the curve at each time. */
  private final double[] point;

  private final List<double[]> refits;

  private SemiCompeting(PairedTimes data, double[] times, Bootstrap bootstrap) {
    this.data = data;
    this.times = times.clone();
    pairs = data.pairs(data.counts());
    point = estimate(data.counts());
    refits =
        (Double.isFinite(point[0]) ? bootstrap : Bootstrap.NONE)
            .refit(
                data.counts(),
                weights -> Optional.of(estimate(weights)).filter(own -> Double.isFinite(own[0])));
  }

  /**
   * Estimates the association, and the curve at some times.
   *
   * @param data the patients' times
   * @param times where the curve is wanted; every resample keeps a value for each
   * @param bootstrap the resamples of patients for the errors
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static SemiCompeting fit(PairedTimes data, double[] times, Bootstrap bootstrap) {
    return new SemiCompeting(data, times, bootstrap);
  }

  private double[] estimate(double[] weights) {
    PairedTimes.Pairs own = data.pairs(weights);
    double[] values = new double[1 + times.length];
    values[0] = own.discordant() > 0 ? own.concordant() / own.discordant() : Double.NaN;
    double[] free = data.freeOfBoth(weights);
    double[] alive = data.alive(weights);
    for (int i = 0; i < times.length; i++) {
      double a = free[Sorted.countUpTo(data.xs, times[i])];
      double b = alive[Sorted.countUpTo(data.ys, times[i])];
      values[1 + i] =
          Double.isNaN(values[0]) || (times[i] > data.end() && a > 0)
              ? Double.NaN
              : margin(a, b, values[0]);
    }
    return values;
  }

  /**
   * Solves the copula for the event's own margin, or gives NaN if that is no probability. With k =
   * θ − 1 it is A·(A^k + 1 − (A/B)^k)^(−1/k), which does not overflow for a large θ.
   */
  private static double margin(double a, double b, double theta) {
    double k = theta - 1;
    if (a == 0 || k == 0) {
      return a <= b ? a / b : Double.NaN;
    }
    if (a == b) {
      return 1;
    }
    double base = Math.pow(a, k) - Math.expm1(k * Math.log(a / b));
    double value = base < 0 ? Double.NaN : a * Math.pow(base, -1 / k);
    return value <= 1 + ROUNDING ? Math.min(1, value) : Double.NaN;
  }

  /** Returns the number of concordant pairs. */
  public long concordant() {
    return (long) pairs.concordant();
  }

  /** Returns the number of discordant pairs. */
  public long discordant() {
    return (long) pairs.discordant();
  }

  /** Returns the number of resamples that had a discordant pair, and so gave the errors. */
  public int refits() {
    return refits.size();
  }

  /**
   * Returns θ, with limits on the log scale. It is 1 if the two times are independent, and NaN if
   * no pair is discordant.
   *
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   */
  public Estimate association(double level) {
    return Estimate.positive(point[0], se(0), Normal.critical(level));
  }

  /**
   * Returns the curve at one of the times, with log-log limits. It is NaN where the formula gives
   * no probability, and once nobody is followed. It has no error if most resamples have no value.
   *
   * @param index of the time, among those that were given
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   */
  public Estimate survival(int index, double level) {
    double value = point[1 + index];
    double se = Double.isNaN(value) ? Double.NaN : se(1 + index);
    return Double.isNaN(se) || value == 0 || (value == 1 && se > 0)
        ? new Estimate(value, se, Double.NaN, Double.NaN)
        : Interval.LOG_LOG.around(value, se, Normal.critical(level));
  }

  private double se(int index) {
    double[] values =
        refits.stream().mapToDouble(refit -> refit[index]).filter(Double::isFinite).toArray();
    return values.length < Math.max(2, refits.size() / 2.0)
        ? Double.NaN
        : Math.sqrt(StatUtils.variance(values));
  }
}
