package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * The accelerated failure time model log T = xβ + σW, with an intercept and a σ for each stratum,
 * fitted by the full likelihood.
 *
 * <p>A row contributes h(stop)^event·S(stop)/S(start) at its own covariates, so ties need no
 * correction. An interval-censored event contributes the probability of its interval. Competing
 * failures count as censored.
 *
 * <p>Predictions need a fit that {@link #isRegular()}. They hold the covariates fixed over time,
 * and their errors come from the delta method.
 */
public final class Parametric {
  static final String LOG_SCALE = "log(scale)";

  /** Enough bisections to find the logarithm of any time to full precision. */
  private static final int HALVINGS = 70;

  final TimeLikelihood likelihood;
  private final Maximum maximum;
  private final Estimates estimates;
  private final double nullLogLikelihood;

  private Parametric(
      SurvivalRows rows,
      Design design,
      Distribution distribution,
      Map<String, Double> start,
      Function<TimeLikelihood, Likelihood> sampled) {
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
    Likelihood ofEmpty = sampled.apply(empty);
    Maximum base = Newton.maximise(ofEmpty, guess, ofEmpty.evaluate(guess));
    nullLogLikelihood = base.converged ? base.evaluation.value : Double.NaN;
    double[] from = base.isRegular() ? base.point : guess;
    double[] cold = new double[likelihood.size()];
    cold[0] = from[0];
    System.arraycopy(from, 1, cold, likelihood.latency.end(), likelihood.scales);
    Likelihood whole = sampled.apply(likelihood);
    maximum = Newton.maximise(whole, cold, whole.evaluate(cold), warm(likelihood, cold, start));
    estimates = Estimates.of(maximum);
  }

  /**
   * Fits the model by Newton's method.
   *
   * @param rows the data, with at least one event and no start below 0. Every stratum must have
   *     rows; this is not checked.
   * @param design the covariates, with a value for each row
   * @param distribution the distribution of T
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no event, a start is below 0, or the design has
   *     another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Parametric fit(SurvivalRows rows, Design design, Distribution distribution) {
    return fit(rows, design, distribution, Map.of());
  }

  /**
   * Fits the model from earlier estimates, or afresh if they do not lead to a regular fit.
   *
   * @param rows the data, as in {@link #fit(SurvivalRows, Design, Distribution)}
   * @param design the covariates, with a value for each row
   * @param distribution the distribution of T
   * @param start starting values by coefficient name, as {@link Coefficient#estimates} gives; may
   *     be empty. Slopes are used only if {@code (intercept)} is given too.
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no event, a start is below 0, or the design has
   *     another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Parametric fit(
      SurvivalRows rows, Design design, Distribution distribution, Map<String, Double> start) {
    return new Parametric(rows, design, distribution, start, own -> own);
  }

  /**
   * Fits the model to patients who are known only because their event came by a limit. Each
   * contributes f(T)/F(limit). With short limits there may be no maximum.
   *
   * @param rows one for each patient, from time 0 to the event
   * @param limits each row's limit, finite and at or after its stop
   * @param design the covariates, with a value for each row
   * @param distribution the distribution of T
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no row, or a row or a limit is not as described
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Parametric fitTruncated(
      SurvivalRows rows, double[] limits, Design design, Distribution distribution) {
    return new Parametric(
        rows, design, distribution, Map.of(), own -> new RightTruncated(own, limits));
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
   * Returns {@code (intercept)}, a log time ratio for each column of the design, and {@code
   * log(scale)}, which is log σ. With several strata the scales are {@code log(scale):0}, {@code
   * log(scale):1} and so on. The exponential model has no scale.
   */
  public List<Coefficient> coefficients() {
    return coefficients(likelihood, estimates);
  }

  /** Returns the log time ratios of the design's columns, with their covariance. */
  public Slopes slopes() {
    return likelihood.latency.slopes(estimates);
  }

  static List<Coefficient> coefficients(TimeLikelihood likelihood, Estimates estimates) {
    List<Coefficient> all = likelihood.latency.coefficients(estimates);
    for (int stratum = 0; stratum < likelihood.scales; stratum++) {
      int at = likelihood.latency.end() + stratum;
      all.add(estimates.coefficient(scaleName(likelihood, stratum), at, point -> point[at]));
    }
    return all;
  }

  /**
   * Converts the coefficients to log hazard ratios, −β/σ, with errors by the delta method.
   *
   * @return one for each column that was not dropped; empty unless the model is exponential, or
   *     Weibull with a single stratum
   */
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

  /** Returns whether the likelihood stopped rising. A coefficient may still be infinite. */
  public boolean converged() {
    return maximum.converged;
  }

  /** Returns whether the fit converged with every coefficient finite, as predictions need. */
  public boolean isRegular() {
    return maximum.isRegular();
  }

  /** Returns the number of Newton iterations, from 0 to 200. */
  public int iterations() {
    return maximum.iterations;
  }

  /** Returns the number of parameters fitted: the intercept, the kept columns and the scales. */
  public int degreesOfFreedom() {
    return likelihood.size();
  }

  /**
   * Returns the log-likelihood of the model with only the intercept and the scales, or NaN if that
   * fit did not converge.
   */
  public double nullLogLikelihood() {
    return nullLogLikelihood;
  }

  /** Returns the maximised log-likelihood, or NaN if the fit did not converge. */
  public double logLikelihood() {
    return converged() ? maximum.evaluation.value : Double.NaN;
  }

  /** Returns Akaike's criterion, 2·df − 2·log L, or NaN if the fit did not converge. */
  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  /**
   * Tests this model against the model with no terms, by the likelihood ratio.
   *
   * @return the test, or null if no column was kept or either fit did not converge
   */
  public @Nullable ChiSquareTest likelihoodRatio() {
    return ChiSquareTest.of(2 * (logLikelihood() - nullLogLikelihood), likelihood.latency.x.width);
  }

  /**
   * Predicts survival, with log-log limits.
   *
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   * @param time in the rows' unit
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return S(time), which is 1 at or before time 0
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
  public Estimate survival(double[] profile, int stratum, double time, double level) {
    return estimates.probability(
        at ->
            Math.exp(
                -likelihood.cumulativeHazard(
                    at, likelihood.latency.value(profile, at), stratum, time)),
        Interval.LOG_LOG,
        level);
  }

  /**
   * Predicts survival given survival to an earlier time, with log-log limits.
   *
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   * @param from the time that the patient is known to have survived
   * @param time measured from the same origin as {@code from}
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return S(time)/S(from), or exactly 1 if the time is at or before {@code from}
   * @throws IllegalArgumentException if the level is out of range and limits are computed
   */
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

  /**
   * Predicts the time at which {@link #survivalFrom} is one half.
   *
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   * @param from the time that the patient is known to have survived, above 0
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the median, measured from time 0, with limits on the log scale
   * @throws IllegalArgumentException if the level is out of range
   */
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

  /**
   * Predicts the median survival time.
   *
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the median in the rows' unit, with limits on the log scale
   * @throws IllegalArgumentException if the level is out of range
   */
  public Estimate median(double[] profile, int stratum, double level) {
    ToDoubleFunction<double[]> logarithm =
        at ->
            likelihood.latency.value(profile, at)
                + Math.exp(likelihood.logScale(at, stratum)) * likelihood.distribution.median();
    double median = Math.exp(logarithm.applyAsDouble(maximum.point));
    return Estimate.positive(median, median * estimates.se(logarithm), Normal.critical(level));
  }

  /**
   * Returns the expected events of one patient in a row: the fitted cumulative hazard over (start,
   * stop]. For an interval-censored event, it is the mean over where in this row the event may have
   * been. The sum over a patient's rows is their Cox-Snell residual.
   *
   * @param row the index of one of the fitted rows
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
