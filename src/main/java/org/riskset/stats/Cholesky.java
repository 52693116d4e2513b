package org.riskset.stats;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The factorisation L·D·Lᵀ of a symmetric matrix that may be singular. A column that adds nothing
 * to those before it is set aside, and gets zeros in every solution: that is a generalised inverse,
 * and it drops the later of two collinear columns, as R does.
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

  /** Sets aside the columns of which less than 10⁻¹⁰ of the diagonal is left. */
  public static Cholesky of(double[][] matrix) {
    return of(matrix, 0);
  }

  /** Also sets aside the columns whose remainder is negligible beside {@code scale}. */
  public static Cholesky of(double[][] matrix, double scale) {
    return new Cholesky(matrix, j -> TOLERANCE * Math.max(Math.abs(matrix[j][j]), scale));
  }

  /** Keeps every column with a positive remainder, however small. */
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

  public boolean keeps(int column) {
    return pivots[column] > 0;
  }

  public int rank() {
    return (int) Arrays.stream(pivots).filter(pivot -> pivot > 0).count();
  }

  /** Whether the matrix has a negative direction, and so is no variance. */
  public boolean isIndefinite() {
    return indefinite;
  }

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

  /** vᵀA⁻v. */
  public double quadraticForm(double[] vector) {
    return Matrices.dot(vector, solve(vector));
  }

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
