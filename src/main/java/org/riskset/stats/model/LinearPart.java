package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * A linear predictor with an intercept, over the linearly independent columns of a design. Its
 * parameters are adjacent in a model's parameter vector, with the intercept first.
 */
final class LinearPart {
  static final String INTERCEPT = "(intercept)";

  final Predictors x;
  final int offset;
  private final Design design;

  LinearPart(Design design, SurvivalRows rows, int offset) {
    this.design = design;
    this.offset = offset;
    Predictors all = new Predictors(design, rows);
    Evaluation products = all.moments(rows.counts());
    int[] kept =
        IntStream.range(0, all.width).filter(Cholesky.of(products.information)::keeps).toArray();
    x = kept.length == all.width ? all : new Predictors(design, rows, kept);
  }

  int size() {
    return x.width + 1;
  }

  int end() {
    return offset + size();
  }

  double reach(int parameter) {
    return parameter == offset ? 1 : x.reach(parameter - offset - 1);
  }

  /** The derivative of a row's predictor in the part's i-th parameter. */
  double cell(int row, int i) {
    return i == 0 ? 1 : x.cells[i - 1][row];
  }

  double value(int row, double[] point) {
    double sum = point[offset];
    for (int j = 0; j < x.width; j++) {
      sum += x.cells[j][row] * point[offset + 1 + j];
    }
    return sum;
  }

  /** Returns the predictor for a profile that has a value for every column of the design. */
  double value(double[] profile, double[] point) {
    return point[offset]
        + Matrices.dot(x.standardised(profile), Arrays.copyOfRange(point, offset + 1, end()));
  }

  /** Adds slope·x to a gradient, and curvature·xxᵀ to the lower triangle of its information. */
  void accumulate(Evaluation sums, int row, double slope, double curvature) {
    for (int i = 0; i < size(); i++) {
      double own = cell(row, i);
      sums.gradient[offset + i] += slope * own;
      for (int j = 0; j <= i; j++) {
        sums.information[offset + i][offset + j] += curvature * own * cell(row, j);
      }
    }
  }

  /** Puts earlier estimates into a point, if they have an intercept. */
  void start(double[] point, Map<String, Double> estimates) {
    Double intercept = estimates.get(INTERCEPT);
    if (intercept != null) {
      double[] slopes = x.scaled(estimates);
      System.arraycopy(slopes, 0, point, offset + 1, slopes.length);
      point[offset] =
          intercept - Matrices.dot(x.standardised(new double[design.columns()]), slopes);
    }
  }

  /** The intercept and every column of the design, on the scale of the data. */
  List<Coefficient> coefficients(Estimates estimates) {
    double[] zero = new double[design.columns()];
    List<Coefficient> all =
        new ArrayList<>(
            List.of(estimates.intercept(INTERCEPT, offset, end(), point -> value(zero, point))));
    all.addAll(estimates.slopes(design, x, offset + 1));
    return all;
  }

  Slopes slopes(Estimates estimates) {
    return estimates.joint(design, x, offset + 1);
  }
}
