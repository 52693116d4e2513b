package org.riskset.stats;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The factorisation L·D·Lᵀ of a symmetric matrix A that may be singular.
 *
 * <p>A column is dropped if its pivot, the part of its diagonal that earlier columns do not
 * explain, is negligible or negative. A dropped column gets zeros in every solution. This gives a
 * generalised inverse A⁻, and drops the later of two collinear columns, as R does.
 */
public final class Cholesky {
  private static final double TOLERANCE = 1e-10;

  private final double[][] lower;
  private final double[] pivots;
  private boolean indefinite;

  private Cholesky(double[][] matrix, IntToDoubleFunction negligible) {
    int size = matrix.length;
    lower = new double[size][size];
    pivots = new double[size];
    for (int j = 0; j < size; j++) {
      double pivot = reduced(matrix, j, j);
      double floor = negligible.applyAsDouble(j);
      if (!(pivot > floor)) {
        indefinite |= !(pivot >= -floor);
        continue;
      }
      pivots[j] = pivot;
      for (int i = j + 1; i < size; i++) {
        lower[i][j] = reduced(matrix, i, j) / pivot;
      }
    }
  }

  /**
   * Factorises a matrix, dropping each column whose pivot is at most 10⁻¹⁰ of its diagonal.
   *
   * @param matrix a square matrix; only its lower triangle is read
   */
  public static Cholesky of(double[][] matrix) {
    return of(matrix, 0);
  }

  /**
   * Factorises a matrix, dropping each column whose pivot is at most 10⁻¹⁰·max(|diagonal|, scale).
   *
   * @param matrix a square matrix; only its lower triangle is read
   * @param scale the typical size of a diagonal element, 0 or more
   */
  public static Cholesky of(double[][] matrix, double scale) {
    return new Cholesky(matrix, j -> TOLERANCE * Math.max(Math.abs(matrix[j][j]), scale));
  }

  /**
   * Factorises a matrix, keeping every column with a positive pivot, however small.
   *
   * @param matrix a square matrix; only its lower triangle is read
   */
  public static Cholesky exact(double[][] matrix) {
    return new Cholesky(matrix, j -> 0);
  }

  private double reduced(double[][] matrix, int i, int j) {
    double value = matrix[i][j];
    for (int k = 0; k < j; k++) {
      value -= lower[i][k] * lower[j][k] * pivots[k];
    }
    return value;
  }

  /**
   * Returns whether a column was kept.
   *
   * @param column from 0 to the matrix's size less 1
   */
  public boolean keeps(int column) {
    return pivots[column] > 0;
  }

  /** Returns the number of columns kept. */
  public int rank() {
    return (int) Arrays.stream(pivots).filter(pivot -> pivot > 0).count();
  }

  /**
   * Returns whether a pivot was NaN, or negative beyond the tolerance. If so, the matrix is not a
   * valid variance.
   */
  public boolean isIndefinite() {
    return indefinite;
  }

  /**
   * Solves Ax = v on the kept columns.
   *
   * @param vector v, with one element for each column
   * @return x, with 0 for each dropped column
   */
  public double[] solve(double[] vector) {
    double[] x = vector.clone();
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < i; k++) {
        x[i] -= lower[i][k] * x[k];
      }
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] = keeps(i) ? x[i] / pivots[i] : 0;
      for (int k = i + 1; k < x.length; k++) {
        x[i] -= lower[k][i] * x[k];
      }
    }
    return x;
  }

  /**
   * Returns vᵀA⁻v.
   *
   * @param vector v, with one element for each column
   */
  public double quadraticForm(double[] vector) {
    return Matrices.dot(vector, solve(vector));
  }

  /** Returns the generalised inverse A⁻, with zeros in the rows and columns that were dropped. */
  public double[][] inverse() {
    double[][] inverse = new double[pivots.length][];
    for (int j = 0; j < inverse.length; j++) {
      double[] unit = new double[inverse.length];
      unit[j] = 1;
      inverse[j] = solve(unit);
    }
    return inverse;
  }
}
