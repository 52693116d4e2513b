package org.riskset.stats.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.KaplanMeier;

/**
 * The score test of Grambsch and Therneau (1994) that θ = 0 in β(t) = β + θ·g(t), for each term and
 * for all together. A small p is evidence against proportional hazards.
 *
 * <p>It uses the exact information at each event time rather than the average, and handles ties as
 * the fit does. Obtain it from {@link HazardModel#proportionality}.
 */
public final class Proportionality {
  /** The function of time, g. */
  public enum Transform {
    /** 1 − S(t−), from the Kaplan-Meier curve of all the rows, ignoring strata. */
    KM,
    /** The time itself. */
    IDENTITY,
    /** The time's mid-rank among the stops of all the rows. */
    RANK,
    /** The logarithm of the time. Every event time must be above 0. */
    LOG
  }

  private final PartialFit fit;
  private final double[] g;
  private final double[] score;
  private final double[][] variance;

  Proportionality(PartialFit fit, Transform transform) {
    this.fit = fit;
    DoubleUnaryOperator function = function(transform, RiskTable.of(fit.likelihood.rows));
    g = Arrays.stream(fit.likelihood.sets.times).map(function).toArray();
    double mean = Matrices.dot(g, fit.likelihood.events) / fit.events;
    Arrays.setAll(g, time -> g.length == 1 ? 0 : g[time] - mean);
    PartialLikelihood.Sweep sweep = fit.sweep();
    Evaluation linear = sweep.derivatives(time -> g[time]);
    score = linear.gradient;
    variance = sweep.derivatives(time -> g[time] * g[time]).information;
    double[][] explained = Matrices.sandwich(linear.information, fit.maximum.variance());
    for (int i = 0; i < score.length; i++) {
      for (int j = 0; j < score.length; j++) {
        double left = variance[i][j] - explained[i][j];
        variance[i][j] = Math.abs(left) > 1e-10 * Math.abs(explained[i][j]) ? left : 0;
      }
    }
  }

  private static DoubleUnaryOperator function(Transform transform, RiskTable table) {
    return switch (transform) {
      case IDENTITY -> time -> time;
      case LOG -> Math::log;
      case KM -> {
        StepCurve curve = KaplanMeier.of(table).curve();
        yield time -> 1 - curve.before(time).estimate();
      }
      case RANK -> {
        double[] left = IntStream.range(0, table.size()).mapToDouble(table::leaving).toArray();
        Arrays.parallelPrefix(left, Double::sum);
        yield time ->
            left[table.countUpTo(time) - 1] - (table.leaving(table.countUpTo(time) - 1) - 1) / 2.0;
      }
    };
  }

  /**
   * Tests all the terms together.
   *
   * @return the test, or null if there is nothing to test, as when no column was kept
   */
  public @Nullable ChiSquareTest global() {
    return test(column -> true);
  }

  /**
   * Tests the columns of one term together.
   *
   * @param term an index into {@link Design#terms()}
   * @return the test, or null if there is nothing to test, as when none of its columns was kept
   */
  public @Nullable ChiSquareTest term(int term) {
    return test(column -> fit.design.term(fit.likelihood.x.column(column)) == term);
  }

  private @Nullable ChiSquareTest test(IntPredicate chosen) {
    int[] columns = IntStream.range(0, score.length).filter(chosen).toArray();
    Cholesky factors = Cholesky.of(Matrices.select(variance, columns));
    return ChiSquareTest.of(factors.quadraticForm(Matrices.select(score, columns)), factors.rank());
  }

  /**
   * Computes the correlation of each coefficient's scaled Schoenfeld residuals with g.
   *
   * @return the correlations by name, in the order of the kept columns; NaN where g or the
   *     residuals do not vary
   */
  public Map<String, Double> correlations() {
    Residuals residuals = new Residuals(fit);
    SurvivalRows rows = fit.likelihood.rows;
    double[] products = new double[score.length];
    double[] squares = new double[score.length];
    for (int row = 0; row < rows.size(); row++) {
      double[] scaled = rows.isEvent(row) ? residuals.scaledSchoenfeld(row) : new double[0];
      for (int j = 0; j < scaled.length; j++) {
        double deviation =
            scaled[j] - fit.maximum.point[j] / fit.likelihood.x.scale(j); // their mean is β
        products[j] += rows.count(row) * deviation * g[fit.likelihood.sets.last[row]];
        squares[j] += rows.count(row) * deviation * deviation;
      }
    }
    double spread = Matrices.dot(Matrices.product(g, g), fit.likelihood.events);
    Map<String, Double> correlations = new LinkedHashMap<>();
    for (int j = 0; j < score.length; j++) {
      correlations.put(fit.likelihood.x.name(j), products[j] / Math.sqrt(spread * squares[j]));
    }
    return correlations;
  }
}
