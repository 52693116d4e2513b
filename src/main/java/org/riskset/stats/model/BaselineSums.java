package org.riskset.stats.model;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Sorted;

/**
 * The running sums of {@link Baseline} at each event time of each stratum, for predictions that are
 * made for many profiles at once. They are on the scale of the standardised columns.
 */
final class BaselineSums {
  final RiskSets sets;

  /** The cumulative hazard by the chosen estimator. */
  final double[] hazard;

  /** Σ 1/s_k, Σ 1/s_k², and for each column Σ m_k/s_k. The errors rest on these. */
  final double[] breslow;

  final double[] variance;
  final double[][] means;

  /** The last time at which each stratum's curve is known. */
  final double[] ends;

  BaselineSums(HazardModel model, Baseline baseline) {
    PartialLikelihood.Sweep sweep = model.fit.sweep();
    sets = model.fit.likelihood.sets;
    hazard = running(baseline.rises(sets, sweep));
    breslow = running(time -> sweep.hazard[time]);
    variance = running(sweep::hazardVariance);
    means =
        IntStream.range(0, model.degreesOfFreedom())
            .mapToObj(column -> sweep.meanHazard(column, 0))
            .map(rises -> running(time -> rises[time]))
            .toArray(double[][]::new);
    ends = new double[sets.rows.strata()];
    Arrays.fill(ends, Double.NEGATIVE_INFINITY);
    for (int row = 0; row < sets.rows.size(); row++) {
      ends[sets.rows.stratum(row)] = Math.max(ends[sets.rows.stratum(row)], sets.rows.stop(row));
    }
    for (int stratum = 0; stratum < ends.length; stratum++) {
      if (Double.isInfinite(hazardAt(stratum, ends[stratum]))) {
        ends[stratum] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private double[] running(IntToDoubleFunction rise) {
    double[] sums = new double[sets.times.length];
    for (int stratum = 0; stratum + 1 < sets.bounds.length; stratum++) {
      double sum = 0;
      for (int time = sets.bounds[stratum]; time < sets.bounds[stratum + 1]; time++) {
        sum += rise.applyAsDouble(time);
        sums[time] = sum;
      }
    }
    return sums;
  }

  /** A stratum's cumulative hazard at a time, or NaN past its end. */
  double hazardAt(int stratum, double time) {
    int first = sets.bounds[stratum];
    int next = Sorted.endOfThoseUpTo(sets.times, first, sets.bounds[stratum + 1], time);
    return time > ends[stratum] ? Double.NaN : next == first ? 0 : hazard[next - 1];
  }
}
