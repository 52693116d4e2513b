package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Cores;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * Some columns of a design, each centred and scaled to unit variance. Models are fitted on this
 * scale, which keeps exponentials in range and makes tolerances mean the same for every column.
 */
final class Predictors {
  /** How many rows stay in the nearest cache while their products are summed. */
  private static final int STRIP = 512;

  final int width;

  /** The standardised values, indexed by column and then by row. */
  final double[][] cells;

  /** The values of the rows that end in the event, kept together because each sweep visits them. */
  final double[][] ofEvents;

  /** The values of each pattern, if the rows have few. Otherwise they are the cells. */
  private final double[][] distinct;

  private final @Nullable Patterns patterns;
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

    centres = new double[width];
    scales = new double[width];
    reaches = new double[width];
    Patterns found = design.patterns();
    patterns = found;
    if (found == null) {
      distinct = byColumn(rows.size(), j -> standardise(j, design.shared(columns[j]), rows::count));
      cells = distinct;
    } else {
      double[] counts = found.ofRows.sums(rows.counts());
      distinct =
          byColumn(
              counts.length,
              j -> standardise(j, design.values(columns[j], found.examples), i -> counts[i]));
      cells = byColumn(rows.size(), j -> found.ofRows.spread(distinct[j]));
    }
    int[] failing = Buckets.where(rows.size(), rows::isEvent);
    ofEvents = byColumn(failing.length, j -> Matrices.select(cells[j], failing));
  }

  private double[][] byColumn(int length, IntFunction<double[]> column) {
    return Cores.map(width, length, column).toArray(double[][]::new);
  }

  private double[] standardise(int j, double[] values, IntToDoubleFunction counts) {
    double first = values.length == 0 ? 0 : values[0]; // so that a constant is centred exactly
    double total = 0;
    double sum = 0;
    double squares = 0;
    double least = first;
    double most = first;
    for (int row = 0; row < values.length; row++) {
      double shifted = values[row] - first;
      double count = counts.applyAsDouble(row);
      total += count;
      sum += count * shifted;
      squares += count * shifted * shifted;
      if (values[row] < least) {
        least = values[row];
      } else if (values[row] > most) {
        most = values[row];
      }
    }
    double centre = total == 0 ? 0 : first + sum / total;
    double variance = (squares - sum * sum / total) / total;
    double scale = variance > 0 ? Math.sqrt(variance) : 1;
    centres[j] = centre;
    scales[j] = scale;
    reaches[j] = Math.max(most - centre, centre - least) / scale;
    double[] standardised = new double[values.length];
    for (int row = 0; row < values.length; row++) {
      standardised[row] = (values[row] - centre) / scale;
    }
    return standardised;
  }

  /** Returns the index in the design of column j. */
  int column(int j) {
    return columns[j];
  }

  String name(int j) {
    return design.name(columns[j]);
  }

  /** Returns the largest absolute value of a standardised column. */
  double reach(int j) {
    return reaches[j];
  }

  double scale(int j) {
    return scales[j];
  }

  double linear(int row, double[] beta) {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      sum += cells[j][row] * beta[j];
    }
    return sum;
  }

  /** Adds xβ to some rows' sums. */
  void addLinear(double[] sums, double[] beta, int from, int to) {
    for (int j = 0; j < width; j++) {
      double[] column = cells[j];
      double slope = beta[j];
      if (slope != 0) {
        for (int row = from; row < to; row++) {
          sums[row] += column[row] * slope;
        }
      }
    }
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

  /** Σw·x as a gradient, and Σw·xxᵀ as the lower triangle of its information. */
  Evaluation moments(double[] weights) {
    Evaluation sums = new Evaluation(width);
    double[] own = patterns == null ? weights : patterns.ofRows.sums(weights);
    Cores.mapBlocks(own.length, (from, to) -> moments(own, from, to)).forEach(sums::add);
    return sums;
  }

  private Evaluation moments(double[] weights, int from, int to) {
    Evaluation sums = new Evaluation(width);
    for (int start = from; start < to; start += STRIP) {
      for (int i = 0; i < width; i += 2) {
        for (int j = 0; j <= i; j += 4) {
          addTile(sums, i, j, weights, start, Math.min(to, start + STRIP));
        }
      }
    }
    return sums;
  }

  /**
   * Adds the products of two columns with four others. Each number is then loaded once for several
   * sums, and no sum waits for another.
   */
  private void addTile(Evaluation sums, int i, int j, double[] weights, int from, int to) {
    double[] first = distinct[i];
    double[] second = distinct[Math.min(width - 1, i + 1)];
    double[] a = distinct[j];
    double[] b = distinct[Math.min(width - 1, j + 1)];
    double[] c = distinct[Math.min(width - 1, j + 2)];
    double[] d = distinct[Math.min(width - 1, j + 3)];
    double us = 0, ua = 0, ub = 0, uc = 0, ud = 0;
    double vs = 0, va = 0, vb = 0, vc = 0, vd = 0;
    for (int row = from; row < to; row++) {
      double u = weights[row] * first[row];
      double v = weights[row] * second[row];
      us += u;
      vs += v;
      ua += u * a[row];
      va += v * a[row];
      ub += u * b[row];
      vb += v * b[row];
      uc += u * c[row];
      vc += v * c[row];
      ud += u * d[row];
      vd += v * d[row];
    }
    keep(sums, i, j, us, ua, ub, uc, ud);
    if (i + 1 < width) {
      keep(sums, i + 1, j, vs, va, vb, vc, vd);
    }
  }

  private static void keep(Evaluation sums, int i, int first, double sum, double... products) {
    sums.gradient[i] += first == 0 ? sum : 0;
    for (int j = first; j <= i && j < first + products.length; j++) {
      sums.information[i][j] += products[j - first];
    }
  }

  /**
   * Returns a coefficient for every column of a design, marking those that were not kept as
   * dropped.
   */
  List<Coefficient> spread(Design whole, IntFunction<Coefficient> kept) {
    Coefficient[] all = new Coefficient[whole.columns()];
    Arrays.setAll(all, j -> Coefficient.without(whole.name(j), Coefficient.State.DROPPED));
    for (int j = 0; j < width; j++) {
      all[columns[j]] = kept.apply(j);
    }
    return List.of(all);
  }
}
