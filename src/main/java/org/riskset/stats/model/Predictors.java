package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.riskset.stats.SurvivalRows;

/**
 * Some columns of a design, each centred and scaled to unit variance, stored row by row. Models are
 * fitted on this scale, which keeps exponentials in range and makes tolerances mean the same for
 * every column.
 */
final class Predictors {
  final int width;
  final double[] cells;
  private final Design design;
  private final int[] columns;
  private final double[] centres;
  private final double[] scales;
  private final double[] reaches;

  Predictors(Design design, SurvivalRows rows) {
    this(design, rows, IntStream.range(0, design.columns()).toArray());
  }

  Predictors(Design design, SurvivalRows rows, int[] columns) {
    if (design.rows() != rows.size()) {
      throw new IllegalArgumentException("The design is for another number of rows");
    }
    this.design = design;
    this.columns = columns;
    width = columns.length;
    cells = new double[Math.multiplyExact(rows.size(), width)];
    centres = new double[width];
    scales = new double[width];
    reaches = new double[width];
    for (int j = 0; j < width; j++) {
      standardise(j, design.values(columns[j]), rows);
    }
  }

  private void standardise(int j, double[] values, SurvivalRows rows) {
    double total = 0;
    double sum = 0;
    for (int row = 0; row < values.length; row++) {
      total += rows.count(row);
      sum += rows.count(row) * (values[row] - values[0]); // so that a constant is centred exactly
    }
    centres[j] = values.length == 0 ? 0 : values[0] + sum / total;
    double squares = 0;
    for (int row = 0; row < values.length; row++) {
      squares += rows.count(row) * (values[row] - centres[j]) * (values[row] - centres[j]);
    }
    scales[j] = squares > 0 ? Math.sqrt(squares / total) : 1;
    for (int row = 0; row < values.length; row++) {
      cells[row * width + j] = (values[row] - centres[j]) / scales[j];
      reaches[j] = Math.max(reaches[j], Math.abs(cells[row * width + j]));
    }
  }

  /** The design's column that stands at this place. */
  int column(int j) {
    return columns[j];
  }

  String name(int j) {
    return design.name(columns[j]);
  }

  /** The largest size of a column on this scale. */
  double reach(int j) {
    return reaches[j];
  }

  double scale(int j) {
    return scales[j];
  }

  double linear(int row, double[] beta) {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      sum += cells[row * width + j] * beta[j];
    }
    return sum;
  }

  /** Named coefficients on this scale; a column that is not named gets 0. */
  double[] scaled(Map<String, Double> coefficients) {
    return IntStream.range(0, width)
        .mapToDouble(j -> coefficients.getOrDefault(name(j), 0.0) * scales[j])
        .toArray();
  }

  /** A row of the whole design, on this scale. */
  double[] standardised(double[] row) {
    return IntStream.range(0, width)
        .mapToDouble(j -> (row[columns[j]] - centres[j]) / scales[j])
        .toArray();
  }

  /** Adds slope·x to a gradient, and curvature·xxᵀ to the lower triangle of its information. */
  void accumulate(Evaluation sums, int row, double slope, double curvature) {
    int at = row * width;
    for (int i = 0; i < width; i++) {
      sums.gradient[i] += slope * cells[at + i];
      double weighted = curvature * cells[at + i];
      double[] information = sums.information[i];
      for (int j = 0; j <= i; j++) {
        information[j] += weighted * cells[at + j];
      }
    }
  }

  /** A coefficient for every column of a design: those that are here, and the rest as dropped. */
  List<Coefficient> spread(Design whole, IntFunction<Coefficient> kept) {
    Coefficient[] all = new Coefficient[whole.columns()];
    Arrays.setAll(all, j -> Coefficient.without(whole.name(j), Coefficient.State.DROPPED));
    for (int j = 0; j < width; j++) {
      all[columns[j]] = kept.apply(j);
    }
    return List.of(all);
  }
}
