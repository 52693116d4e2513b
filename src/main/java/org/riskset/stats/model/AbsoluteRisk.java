package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * A profile's cumulative incidence from two cause-specific Cox models (Benichou and Gail 1990):
 * F(t) = Σ exp(−H₁(u−) − H₂(u−))·dH₁(u). H₁ is the event's cumulative hazard by {@link
 * Baseline#BRESLOW}, and H₂ that of all competing outcomes together.
 *
 * <p>Where the hazard's steps are large the sum can pass 1, and it is then cut off there. Errors
 * are the spread over resamples of patients, to each of which both models are fitted again.
 */
public final class AbsoluteRisk {
  private final Cox event;
  private final @Nullable Cox competing;
  private final double[] profile;
  private final int stratum;
  private final double[] steps;

  /**
   * The incidence at some times.
   *
   * @param values with log-log limits; {@link Estimate#NONE} past the stratum's last stop
   * @param refits the resamples in which both fits were regular, from which the errors come. With
   *     under half of them there are no errors.
   */
  public record Curve(List<Estimate> values, int refits) {}

  /**
   * Combines the two models.
   *
   * @param event a regular fit
   * @param competing a regular fit of the same design to the same rows, recoded by {@link
   *     #ofCompeting}; null if no row ends in a competing outcome
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   */
  public AbsoluteRisk(Cox event, @Nullable Cox competing, double[] profile, int stratum) {
    this.event = event;
    this.competing = competing;
    this.profile = profile.clone();
    this.stratum = stratum;
    RiskSets sets = event.fit.likelihood.sets;
    steps = Arrays.copyOfRange(sets.times, sets.bounds[stratum], sets.bounds[stratum + 1]);
  }

  /** Recodes rows so that any competing outcome is the event, and the event is censored. */
  public static SurvivalRows ofCompeting(SurvivalRows rows) {
    return rows.withStatuses(
        status -> status > SurvivalRows.EVENT ? SurvivalRows.EVENT : SurvivalRows.CENSORED);
  }

  /** Returns the times at which the curve rises, as a new array. */
  public double[] steps() {
    return steps.clone();
  }

  /**
   * Evaluates the curve.
   *
   * @param times in any order
   * @param bootstrap the resamples; with {@link Bootstrap#NONE} the errors are NaN. A seed gives
   *     the same errors only for rows in the same order.
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the level is out of range
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Curve at(double[] times, Bootstrap bootstrap, double level) {
    double z = Normal.critical(level);
    SurvivalRows rows = event.fit.likelihood.rows;
    double end = RiskTable.of(rows, row -> rows.stratum(row) == stratum).lastTime();
    double[] point =
        incidence(times, rises(event), competing == null ? new double[0] : rises(competing));
    Patients patients = new Patients(rows);
    List<double[]> refits =
        bootstrap.refit(patients.counts(), drawn -> refit(times, ofRows(patients, drawn)));
    // Those that remain of mostly failed resamples are too much alike to show the spread.
    List<double[]> usable = 2 * refits.size() < bootstrap.resamples() ? List.of() : refits;
    List<Estimate> values = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      int place = i;
      double[] spread = usable.stream().mapToDouble(refit -> refit[place]).toArray();
      values.add(times[i] > end ? Estimate.NONE : estimate(point[i], spread, z));
    }
    return new Curve(values, refits.size());
  }

  private static Estimate estimate(double value, double[] refits, double z) {
    if (value == 0) {
      return Estimate.exactly(0);
    }
    return refits.length < 2 || value == 1
        ? new Estimate(value, Double.NaN, Double.NaN, Double.NaN)
        : Interval.LOG_LOG.around(value, Math.sqrt(StatUtils.variance(refits)), z);
  }

  private static double[] ofRows(Patients patients, double[] drawn) {
    double[] weights = new double[patients.rows.size()];
    for (int patient = 0; patient < drawn.length; patient++) {
      Arrays.fill(weights, patients.first[patient], patients.last[patient] + 1, drawn[patient]);
    }
    return weights;
  }

  private Optional<double[]> refit(double[] times, double[] weights) {
    return refittedRises(event, weights)
        .flatMap(
            own ->
                (competing == null ? Optional.of(new double[0]) : refittedRises(competing, weights))
                    .map(other -> incidence(times, own, other)));
  }

  /** Empty if the resample leaves a coefficient infinite or without information. */
  private Optional<double[]> refittedRises(Cox model, double[] weights) {
    PartialLikelihood likelihood = model.fit.likelihood.weighted(weights);
    if (Arrays.stream(likelihood.events).sum() == 0) {
      return Optional.of(new double[likelihood.events.length]);
    }
    double[] start = model.fit.maximum.point;
    Maximum maximum = Newton.maximise(likelihood, start, likelihood.evaluate(start));
    return maximum.isRegular() && Newton.collapsed(maximum.variance(), 1).isEmpty()
        ? Optional.of(rises(likelihood, maximum.point))
        : Optional.empty();
  }

  private double[] rises(Cox model) {
    return rises(model.fit.likelihood, model.fit.maximum.point);
  }

  /** The profile's hazard at each event time of a model, in every stratum. */
  private double[] rises(PartialLikelihood likelihood, double[] beta) {
    double score = Math.exp(Matrices.dot(likelihood.x.standardised(profile), beta));
    return Arrays.stream(likelihood.new Sweep(beta, 0).hazard)
        .map(rise -> rise == 0 ? 0 : rise * score)
        .toArray();
  }

  private double[] incidence(double[] times, double[] own, double[] other) {
    int first = event.fit.likelihood.sets.bounds[stratum];
    RiskSets others = competing == null ? null : competing.fit.likelihood.sets;
    int next = others == null ? 0 : others.bounds[stratum];
    double[] sums = new double[steps.length + 1];
    double hazard = 0;
    for (int step = 0; step < steps.length; step++) {
      while (others != null
          && next < others.bounds[stratum + 1]
          && others.times[next] < steps[step]) {
        hazard += other[next++];
      }
      double free = Math.exp(-hazard);
      sums[step + 1] = Math.min(1, sums[step] + (free == 0 ? 0 : free * own[first + step]));
      hazard += own[first + step];
    }
    return Arrays.stream(times).map(time -> sums[Sorted.countUpTo(steps, time)]).toArray();
  }
}
