package org.riskset.stats.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * Beran's (1981) estimate of survival given a numeric covariate. It is a Kaplan-Meier curve in
 * which each patient has an Epanechnikov weight, by the distance of their covariate from a chosen
 * value.
 *
 * <p>Tied events make one step, and competing failures count as censored. The variance is
 * Greenwood's with squared weights on the events, and ignores the bias of smoothing. The curve's
 * last value estimates the probability of cure (Xu and Peng 2014).
 */
public final class Beran {
  private static final int PERIODS = 8;
  private static final int CANDIDATES = 25;

  private final RiskSets sets;
  private final double[] covariate;

  private Beran(SurvivalRows rows, double[] covariate) {
    this.sets = new RiskSets(rows);
    this.covariate = covariate;
  }

  /**
   * Prepares the data for curves at any value of the covariate.
   *
   * @param rows the data, in a single stratum
   * @param covariate a finite value for each row; the array is copied
   * @throws IllegalArgumentException if there are several strata, or not one finite value for each
   *     row
   */
  public static Beran of(SurvivalRows rows, double[] covariate) {
    if (covariate.length != rows.size()
        || rows.strata() > 1
        || !Arrays.stream(covariate).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("Every row needs a value, and there can be no strata");
    }
    return new Beran(rows, covariate.clone());
  }

  static double kernel(double distance, double bandwidth) {
    return Math.max(0, 1 - (distance / bandwidth) * (distance / bandwidth));
  }

  /**
   * Estimates survival at one value of the covariate.
   *
   * @param at the value of the covariate
   * @param bandwidth the kernel's half-width in the covariate's units, above 0
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return a curve with log-log limits. It ends at the last stop among the rows within a
   *     bandwidth, at +∞ if it reaches 0, or at −∞ if there is no such row.
   * @throws IllegalArgumentException if the level is out of range
   */
  public StepCurve curve(double at, double bandwidth, double level) {
    SurvivalRows rows = sets.rows;
    double z = Normal.critical(level);
    double[] weights = new double[rows.size()];
    double[] events = new double[sets.times.length];
    double[] squares = new double[events.length];
    double end = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < weights.length; row++) {
      double weight = kernel(covariate[row] - at, bandwidth);
      weights[row] = weight * rows.count(row);
      end = weight > 0 ? Math.max(end, rows.stop(row)) : end;
      if (rows.isEvent(row)) {
        events[sets.last[row]] += weights[row];
        squares[sets.last[row]] += weights[row] * weight;
      }
    }
    double[] atRisk = sets.sumOverRows(weights, null);
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(1));
    double survival = 1;
    double variance = 0;
    for (int time = 0; time < events.length && survival > 0; time++) {
      if (events[time] > 0) {
        double left = atRisk[time] - events[time];
        survival *= left > 1e-12 * atRisk[time] ? left / atRisk[time] : 0;
        variance += squares[time] / (atRisk[time] * left);
        steps.step(
            sets.times[time],
            survival == 0
                ? Estimate.ZERO
                : Interval.LOG_LOG.around(survival, survival * Math.sqrt(variance), z));
      }
    }
    return steps.endingAt(survival == 0 ? Double.POSITIVE_INFINITY : end);
  }

  /**
   * Chooses a bandwidth by leave-one-out cross-validation. It divides the event times equally into
   * eight periods, and minimises the squared error in predicting who fails in each. The covariate
   * is grouped into at most 60 bins.
   *
   * @return the best of 25 bandwidths, from a twentieth of the covariate's range to the whole
   *     range. The range of a constant covariate is taken as 1.
   */
  public double crossValidatedBandwidth() {
    Bins bins = new Bins(sets.rows, covariate);
    double[][] present = new double[PERIODS][bins.size()];
    double[][] failed = new double[PERIODS][bins.size()];
    for (int row = 0; row < covariate.length; row++) {
      if (sets.first[row] <= sets.last[row]) {
        for (int period = period(sets.first[row]); period <= period(sets.last[row]); period++) {
          present[period][bins.of(row)] += sets.rows.count(row);
        }
        failed[period(sets.last[row])][bins.of(row)] +=
            sets.rows.isEvent(row) ? sets.rows.count(row) : 0;
      }
    }
    double range =
        Arrays.stream(covariate).max().orElse(0) - Arrays.stream(covariate).min().orElse(0);
    return IntStream.range(0, CANDIDATES)
        .mapToObj(i -> (range > 0 ? range : 1) * Math.pow(20, -i / (CANDIDATES - 1.0)))
        .min(
            Comparator.comparingDouble(
                h ->
                    IntStream.range(0, PERIODS)
                        .mapToDouble(k -> error(bins, present[k], failed[k], h))
                        .sum()))
        .orElseThrow();
  }

  private int period(int time) {
    return (int) ((long) time * PERIODS / sets.times.length);
  }

  private static double error(Bins bins, double[] present, double[] failed, double bandwidth) {
    double error = 0;
    for (int bin = 0; bin < present.length; bin++) {
      double[] weights = bins.weightsAround(bin, bandwidth);
      double others = Matrices.dot(weights, present) - 1;
      double events = Matrices.dot(weights, failed);
      error +=
          others > 1e-9
              ? failed[bin] * Math.pow(1 - (events - 1) / others, 2)
                  + (present[bin] - failed[bin]) * Math.pow(events / others, 2)
              : present[bin];
    }
    return error;
  }
}
