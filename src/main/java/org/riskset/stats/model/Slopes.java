package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;

/**
 * The coefficients of a model's columns with their covariance, on the scale of the data. They give
 * the error of any linear combination, such as a spline's value.
 */
public final class Slopes {
  private final List<Coefficient> kept;
  private final List<String> names;
  private final double[][] covariance;

  /** Takes the coefficients that were not dropped, in the order of the matrix. */
  Slopes(List<Coefficient> coefficients, double[][] covariance) {
    kept = coefficients.stream().filter(c -> c.state() != Coefficient.State.DROPPED).toList();
    names = kept.stream().map(Coefficient::name).toList();
    this.covariance = covariance;
  }

  /** Takes the covariance of the standardised columns. */
  static Slopes of(List<Coefficient> coefficients, Predictors x, double[][] standardised) {
    double[][] covariance = new double[x.width][x.width];
    for (int i = 0; i < x.width; i++) {
      for (int j = 0; j < x.width; j++) {
        covariance[i][j] = standardised[i][j] / x.scale(i) / x.scale(j);
      }
    }
    return new Slopes(coefficients, covariance);
  }

  /** Wraps estimates that have no errors, as those of a bootstrap with no resamples. */
  static Slopes withoutErrors(List<Coefficient> coefficients) {
    double[][] unknown = new double[coefficients.size()][coefficients.size()];
    Arrays.stream(unknown).forEach(row -> Arrays.fill(row, Double.NaN));
    return new Slopes(coefficients, unknown);
  }

  /**
   * Estimates Σwβ over some columns.
   *
   * @param columns their names
   * @param weights one for each of them
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the sum with Wald's limits; {@link Estimate#NONE} if a column has no estimate
   */
  public Estimate sum(List<String> columns, double[] weights, double level) {
    if (!areEstimated(columns)) {
      return Estimate.NONE;
    }
    double variance = Matrices.quadraticForm(covarianceOf(columns), weights);
    return Estimate.symmetric(
        Matrices.dot(estimates(columns), weights),
        Math.sqrt(Math.max(0, variance)),
        Normal.critical(level));
  }

  /**
   * Tests that some columns' coefficients are all 0, by Wald's statistic.
   *
   * @param columns their names
   * @return the test; null if there are none, one has no estimate, or their covariance is singular
   */
  public @Nullable ChiSquareTest wald(List<String> columns) {
    if (!areEstimated(columns)) {
      return null;
    }
    Cholesky factors = Cholesky.of(covarianceOf(columns));
    return factors.rank() < columns.size()
        ? null
        : ChiSquareTest.of(factors.quadraticForm(estimates(columns)), columns.size());
  }

  /** Tests every column that was not dropped. */
  @Nullable ChiSquareTest wald() {
    return wald(names);
  }

  private boolean areEstimated(List<String> columns) {
    return names.containsAll(columns)
        && Arrays.stream(estimates(columns)).allMatch(Double::isFinite);
  }

  private double[] estimates(List<String> columns) {
    return columns.stream().mapToDouble(name -> kept.get(names.indexOf(name)).estimate()).toArray();
  }

  private double[][] covarianceOf(List<String> columns) {
    return Matrices.select(covariance, columns.stream().mapToInt(names::indexOf).toArray());
  }
}
