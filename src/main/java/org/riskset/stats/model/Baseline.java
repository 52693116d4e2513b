package org.riskset.stats.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

/**
 * The estimator of a proportional hazards model's survival curve for a profile x₀.
 *
 * <p>Here r is a risk score exp(xβ), and r₀ is the profile's. At an event time, s_k is the sum of
 * the scores at risk for the k-th tied event, and m_k is their weighted mean of x. Both estimators
 * use se = S·r₀·√(Σ 1/s_k² + gᵀVg), where g = Σ (x₀ − m_k)/s_k and V is the variance of β (Tsiatis
 * 1981).
 */
public enum Baseline {
  /** S = exp(−r₀ Σ 1/s_k), with ties handled as in the fit. */
  BRESLOW,
  /** S = Π α^r₀, where each event time's α solves Σ_events r/(1 − α^r) = Σ_risk r. */
  KALBFLEISCH_PRENTICE;

  private static final int MOST_EVALUATIONS = 500;

  /** Converts a survival probability and its error to a point of the curve being built. */
  @FunctionalInterface
  interface Point {
    Estimate of(double survival, double se);
  }

  StepCurve curve(HazardModel model, double[] profile, int stratum, Estimate initial, Point point) {
    PartialLikelihood likelihood = model.fit.likelihood;
    PartialLikelihood.Sweep sweep = model.fit.sweep();
    RiskSets sets = likelihood.sets;
    double[] x = likelihood.x.standardised(profile);
    double risk = Math.exp(Matrices.dot(x, model.fit.maximum.point));
    double[][] means =
        IntStream.range(0, x.length).mapToObj(j -> sweep.meanHazard(j, 0)).toArray(double[][]::new);
    IntToDoubleFunction rise = rises(sets, sweep);
    StepCurve.Builder steps = StepCurve.startingAt(initial);
    double[] g = new double[x.length];
    double hazard = 0;
    double variance = 0;
    for (int time = sets.bounds[stratum]; time < sets.bounds[stratum + 1]; time++) {
      hazard += rise.applyAsDouble(time);
      variance += sweep.hazardVariance(time);
      for (int j = 0; j < g.length; j++) {
        g[j] += x[j] * sweep.hazard[time] - means[j][time];
      }
      double survival = Math.exp(-risk * hazard);
      steps.step(
          sets.times[time],
          point.of(
              survival,
              survival * risk * Math.sqrt(variance + Matrices.quadraticForm(model.variance, g))));
    }
    RiskTable table = RiskTable.of(sets.rows, row -> sets.rows.stratum(row) == stratum);
    return steps.endingAt(Double.isInfinite(hazard) ? Double.POSITIVE_INFINITY : table.lastTime());
  }

  /** How much the cumulative hazard rises at each event time. */
  IntToDoubleFunction rises(RiskSets sets, PartialLikelihood.Sweep sweep) {
    if (this == BRESLOW) {
      return time -> sweep.hazard[time];
    }
    int[][] failing =
        Buckets.of(
            sets.rows.size(),
            sets.times.length,
            row -> sets.rows.isEvent(row) ? sets.last[row] : -1);
    return time -> productLimitStep(sets.rows, sweep, time, failing[time]);
  }

  /** Solves for −log α, which lies between d/Σ_risk r and d/Σ_survivors r. */
  private static double productLimitStep(
      SurvivalRows rows, PartialLikelihood.Sweep sweep, int time, int[] failing) {
    double total = sweep.total(time);
    double surviving = total - Arrays.stream(failing).mapToDouble(row -> sweep.risk[row]).sum();
    if (surviving <= 1e-12 * total) {
      return Double.POSITIVE_INFINITY;
    }
    double events = Arrays.stream(failing).map(rows::count).sum();
    DoubleUnaryOperator excess =
        step ->
            Arrays.stream(failing)
                        .mapToDouble(
                            row ->
                                sweep.risk[row]
                                    / Math.expm1(step * sweep.risk[row] / rows.count(row)))
                        .sum()
                    / surviving
                - 1;
    return new BrentSolver(1e-14, 0, 0)
        .solve(MOST_EVALUATIONS, excess::applyAsDouble, events / total / 2, 2 * events / surviving);
  }
}
