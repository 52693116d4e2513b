package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * The accelerated failure time model log T = xβ + σW, with a σ for each stratum, by the full
 * likelihood. A row contributes h(stop)^event·S(stop)/S(start) at its own covariates, and an
 * inexact event the chance of its interval. Competing failures count as censored.
 */
public final class Parametric {
  static final String LOG_SCALE = "log(scale)";

  /** Enough to narrow the logarithm of any time down to its last digit. */
  private static final int HALVINGS = 70;

  final TimeLikelihood likelihood;
  private final Maximum maximum;
  private final Estimates estimates;
  private final double nullLogLikelihood;

  private Parametric(
      SurvivalRows rows, Design design, Distribution distribution, Map<String, Double> start) {
    likelihood = new TimeLikelihood(rows, distribution, new LinearPart(design, rows, 0), null);
    TimeLikelihood empty =
        new TimeLikelihood(
            rows, distribution, new LinearPart(Design.empty(rows.size()), rows, 0), null);
    double[] guess = new double[empty.size()];
    double personTime =
        IntStream.range(0, rows.size())
            .mapToDouble(row -> rows.count(row) * (rows.stop(row) - rows.start(row)))
            .sum();
    guess[0] = Math.log(personTime / (double) rows.events());
    Maximum base = Newton.maximise(empty, guess, empty.evaluate(guess));
    nullLogLikelihood = base.converged ? base.evaluation.value : Double.NaN;
    double[] from = base.isRegular() ? base.point : guess;
    double[] cold = new double[likelihood.size()];
    cold[0] = from[0];
    System.arraycopy(from, 1, cold, likelihood.latency.end(), likelihood.scales);
    maximum =
        Newton.maximise(likelihood, cold, likelihood.evaluate(cold), warm(likelihood, cold, start));
    estimates = Estimates.of(maximum);
  }

  public static Parametric fit(SurvivalRows rows, Design design, Distribution distribution) {
    return fit(rows, design, distribution, Map.of());
  }

  /**
   * Starts from earlier estimates, by name. Times must not be below 0, and every stratum needs
   * rows.
   */
  public static Parametric fit(
      SurvivalRows rows, Design design, Distribution distribution, Map<String, Double> start) {
    return new Parametric(rows, design, distribution, start);
  }

  static double[] warm(TimeLikelihood likelihood, double[] cold, Map<String, Double> start) {
    double[] warm = cold.clone();
    likelihood.latency.start(warm, start);
    for (int stratum = 0; stratum < likelihood.scales; stratum++) {
      int at = likelihood.latency.end() + stratum;
      warm[at] = start.getOrDefault(scaleName(likelihood, stratum), warm[at]);
    }
    return warm;
  }

  private static String scaleName(TimeLikelihood likelihood, int stratum) {
    return likelihood.scales == 1 ? LOG_SCALE : LOG_SCALE + ":" + stratum;
  }

  /**
   * The intercept, the columns' log time ratios, and {@code log(scale)}. With strata there is one
   * of the last for each, followed by a colon and its number.
   */
  public List<Coefficient> coefficients() {
    return coefficients(likelihood, estimates);
  }

  static List<Coefficient> coefficients(TimeLikelihood likelihood, Estimates estimates) {
    List<Coefficient> all = likelihood.latency.coefficients(estimates);
    for (int stratum = 0; stratum < likelihood.scales; stratum++) {
      int at = likelihood.latency.end() + stratum;
      all.add(estimates.coefficient(scaleName(likelihood, stratum), at, point -> point[at]));
    }
    return all;
  }

  /** Each kept column's −β/σ; none unless the hazards are proportional. */
  public List<Coefficient> logHazardRatios() {
    Predictors x = likelihood.latency.x;
    return IntStream.range(
            0,
            likelihood.distribution.hasProportionalHazards() && likelihood.scales <= 1
                ? x.width
                : 0)
        .mapToObj(
            j ->
                estimates.coefficient(
                    x.name(j),
                    1 + j,
                    at -> -at[1 + j] / x.scale(j) / Math.exp(likelihood.logScale(at, 0))))
        .toList();
  }

  public boolean converged() {
    return maximum.converged;
  }

  public boolean isRegular() {
    return maximum.isRegular();
  }

  public int iterations() {
    return maximum.iterations;
  }

  /** How many parameters were fitted. */
  public int degreesOfFreedom() {
    return likelihood.size();
  }

  /** Of the model with no terms. */
  public double nullLogLikelihood() {
    return nullLogLikelihood;
  }

  /** NaN if the fit did not converge. */
  public double logLikelihood() {
    return converged() ? maximum.evaluation.value : Double.NaN;
  }

  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  /** Against the model with no terms, or null if there are none. */
  public @Nullable ChiSquareTest likelihoodRatio() {
    return ChiSquareTest.of(2 * (logLikelihood() - nullLogLikelihood), likelihood.latency.x.width);
  }

  /** For a row of the design, with log-log limits by the delta method. */
  public Estimate survival(double[] profile, int stratum, double time, double level) {
    return estimates.probability(
        at ->
            Math.exp(
                -likelihood.cumulativeHazard(
                    at, likelihood.latency.value(profile, at), stratum, time)),
        Interval.LOG_LOG,
        level);
  }

  /** S(time)/S(from): the survival of those who are known to have reached a time. */
  public Estimate survivalFrom(
      double[] profile, int stratum, double from, double time, double level) {
    return time <= from
        ? Estimate.exactly(1)
        : estimates.probability(
            at -> Math.exp(hazard(at, profile, stratum, from) - hazard(at, profile, stratum, time)),
            Interval.LOG_LOG,
            level);
  }

  private double hazard(double[] point, double[] profile, int stratum, double time) {
    return likelihood.cumulativeHazard(
        point, likelihood.latency.value(profile, point), stratum, time);
  }

  /** The time at which {@link #survivalFrom} is one half. {@code from} is above 0. */
  public Estimate medianFrom(double[] profile, int stratum, double from, double level) {
    ToDoubleFunction<double[]> logarithm =
        at -> {
          double target = hazard(at, profile, stratum, from) + Math.log(2);
          double low = Math.log(from);
          double high = Math.log(Double.MAX_VALUE);
          for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            boolean before = hazard(at, profile, stratum, Math.exp(middle)) < target;
            low = before ? middle : low;
            high = before ? high : middle;
          }
          return low;
        };
    double median = Math.exp(logarithm.applyAsDouble(maximum.point));
    return Estimate.positive(median, median * estimates.se(logarithm), Normal.critical(level));
  }

  public Estimate median(double[] profile, int stratum, double level) {
    ToDoubleFunction<double[]> logarithm =
        at ->
            likelihood.latency.value(profile, at)
                + Math.exp(likelihood.logScale(at, stratum)) * likelihood.distribution.median();
    double median = Math.exp(logarithm.applyAsDouble(maximum.point));
    return Estimate.positive(median, median * estimates.se(logarithm), Normal.critical(level));
  }

  /**
   * The cumulative hazard over a row, for one of its patients. For an inexact event it runs to the
   * mean of where, within this row, the event may have been.
   */
  public double expected(int row) {
    SurvivalRows rows = likelihood.rows;
    DoubleUnaryOperator hazard =
        time ->
            likelihood.cumulativeHazard(
                maximum.point,
                likelihood.latency.value(row, maximum.point),
                rows.stratum(row),
                time);
    double survived =
        rows.isInexact(row) ? Math.max(rows.after(row), rows.start(row)) : rows.stop(row);
    double within = hazard.applyAsDouble(rows.stop(row)) - hazard.applyAsDouble(survived);
    return hazard.applyAsDouble(survived)
        - hazard.applyAsDouble(rows.start(row))
        + (within > 0 ? 1 - within / Math.expm1(within) : 0);
  }
}
