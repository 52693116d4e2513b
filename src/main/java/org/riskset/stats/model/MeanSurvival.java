package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;
import org.riskset.stats.Sorted;
import org.riskset.stats.curve.Interval;

/**
 * The mean of a Cox model's survival curves over some patients: direct standardisation (Makuch
 * 1982), with the error of Gail and Byar (1986).
 *
 * <p>The error is the delta method's on β and the baseline, with the patients' values fixed. In the
 * terms of {@link Baseline}, let a be the sum of S·r over a stratum's patients, and b the sum of
 * S·r·g over all, each divided by the number of patients. Two means then have the covariance
 * Σ_strata a·a′·Σ 1/s_k² + bᵀVb′. The cost grows with the profiles plus the times, not with their
 * product.
 */
public final class MeanSurvival {
  /** What rounding may leave of a mean that has reached 0. */
  private static final double NOTHING = 1e-13;

  /** The places of S and of S·r among a stratum's sums. Those of S·r·x follow. */
  private static final int SURVIVAL = 0;

  private static final int SCORE = 1;
  private static final int COLUMNS = 2;

  private final Cox model;
  private final BaselineSums sums;
  private final double[] times;

  /** At each of the times, the mean and b. */
  private final double[] survival;

  private final double[][] gradient;

  /** At each event time that is its stratum's last up to one of the times, a. */
  private final double[] loading;

  private double end = Double.POSITIVE_INFINITY;

  private MeanSurvival(Cox model, BaselineSums sums, double[] times, Profiles profiles) {
    this.model = model;
    this.sums = sums;
    this.times = times;
    survival = new double[times.length];
    gradient = new double[times.length][model.degreesOfFreedom()];
    loading = new double[sums.hazard.length];
    double patients = Arrays.stream(profiles.counts).sum();
    int[][] members = Buckets.of(profiles.strata.length, sums.ends.length, i -> profiles.strata[i]);
    for (int stratum = 0; stratum < members.length; stratum++) {
      if (members[stratum].length > 0) {
        addChanges(stratum, sumsOf(profiles, members[stratum], patients));
        end = Math.min(end, sums.ends[stratum]);
      }
    }
    for (int i = 0; i < times.length; i++) {
      survival[i] += i == 0 ? 1 : survival[i - 1];
      for (int j = 0; i > 0 && j < gradient[i].length; j++) {
        gradient[i][j] += gradient[i - 1][j];
      }
    }
  }

  /**
   * Averages the predictions for each of several sets of profiles.
   *
   * @param model a regular fit
   * @param baseline the estimator of each curve
   * @param times where to evaluate the means; finite and strictly increasing
   * @param populations usually the same patients, with one covariate set to each of its levels
   * @return a mean for each population, in order
   * @throws IllegalArgumentException if the times are not finite and increasing
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static List<MeanSurvival> of(
      Cox model, Baseline baseline, double[] times, List<Profiles> populations) {
    if (!Sorted.isIncreasing(times)) {
      throw new IllegalArgumentException("The times must increase");
    }
    BaselineSums sums = new BaselineSums(model, baseline);
    double[] own = times.clone();
    return populations.stream()
        .map(profiles -> new MeanSurvival(model, sums, own, profiles))
        .toList();
  }

  private ExponentialSums sumsOf(Profiles profiles, int[] members, double patients) {
    double[] values = new double[COLUMNS + model.degreesOfFreedom()];
    ExponentialSums all = new ExponentialSums(values.length);
    for (int profile : members) {
      double[] x = profiles.standardised(model, profile);
      double predictor = Matrices.dot(x, model.fit.maximum.point);
      values[SURVIVAL] = profiles.counts[profile] / patients;
      values[SCORE] = values[SURVIVAL] * Math.exp(predictor);
      for (int j = 0; j < x.length; j++) {
        values[COLUMNS + j] = values[SCORE] * x[j];
      }
      all.add(predictor, values);
    }
    return all;
  }

  /**
   * Adds how a stratum's part changes from one time to the next, so that it costs only its steps.
   */
  private void addChanges(int stratum, ExponentialSums all) {
    double before = all.at(0)[SURVIVAL];
    double[] last = new double[model.degreesOfFreedom()];
    for (int step : stepsInUse(stratum)) {
      Interrupts.check();
      int place = placeOf(step);
      double[] now = all.at(sums.hazard[step]);
      survival[place] += now[SURVIVAL] - before;
      before = now[SURVIVAL];
      loading[step] = now[SCORE];
      for (int j = 0; j < last.length; j++) {
        double part = now[COLUMNS + j] * sums.breslow[step] - now[SCORE] * sums.means[j][step];
        gradient[place][j] += part - last[j];
        last[j] = part;
      }
    }
  }

  /** A stratum's event times that are its last up to one of the times. */
  private int[] stepsInUse(int stratum) {
    int next = sums.sets.bounds[stratum + 1];
    return IntStream.range(sums.sets.bounds[stratum], next)
        .filter(step -> placeOf(step) < (step + 1 < next ? placeOf(step + 1) : times.length))
        .toArray();
  }

  /** The first of the times that includes an event time. */
  private int placeOf(int step) {
    return Sorted.countBelow(times, sums.sets.times[step]);
  }

  /**
   * Returns the mean at each of the times, with log-log limits. It is {@link Estimate#NONE} past
   * the last stop of any of the patients' strata.
   *
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the level is out of range
   */
  public List<Estimate> estimates(double level) {
    double z = Normal.critical(level);
    double[] variances = covariances(this);
    return IntStream.range(0, times.length)
        .mapToObj(
            i ->
                times[i] > end
                    ? Estimate.NONE
                    : survival[i] < NOTHING
                        ? Estimate.ZERO
                        : Interval.LOG_LOG.around(
                            survival[i], Math.sqrt(Math.max(0, variances[i])), z))
        .toList();
  }

  /**
   * Returns the covariance with another mean at each of the times.
   *
   * @throws IllegalArgumentException unless both came from one call of {@link #of}
   */
  public double[] covariances(MeanSurvival other) {
    if (!other.sums.equals(sums)) {
      throw new IllegalArgumentException("The means must have been estimated together");
    }
    double[] covariances = new double[times.length];
    for (int stratum = 0; stratum < sums.ends.length; stratum++) {
      double before = 0;
      for (int step : stepsInUse(stratum)) {
        double part = loading[step] * other.loading[step] * sums.variance[step];
        covariances[placeOf(step)] += part - before;
        before = part;
      }
    }
    double ofBaseline = 0;
    for (int i = 0; i < times.length; i++) {
      Interrupts.check();
      ofBaseline += covariances[i];
      covariances[i] =
          ofBaseline + Matrices.dot(gradient[i], Matrices.times(model.variance, other.gradient[i]));
    }
    return covariances;
  }
}
