package org.riskset.stats;

import java.util.Arrays;

/**
 * Arithmetic on the small vectors and matrices of a model's coefficients. A matrix is an array of
 * rows. Sizes are not checked, and only {@link #mirror} changes its argument.
 */
public final class Matrices {
  private Matrices() {}

  /** Returns Σaᵢbᵢ for two vectors of the same length, or 0 if they are empty. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /**
   * Returns the product Av.
   *
   * @param matrix A, which need not be square
   * @param vector v, with one element for each column of A
   */
  public static double[] times(double[][] matrix, double[] vector) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, vector)).toArray();
  }

  /**
   * Returns vᵀAv.
   *
   * @param matrix A, which must be square
   * @param vector v, with one element for each column of A
   */
  public static double quadraticForm(double[][] matrix, double[] vector) {
    return dot(vector, times(matrix, vector));
  }

  /** Returns a copy of a matrix that shares no row with it. */
  public static double[][] copy(double[][] matrix) {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  /** Makes a square matrix symmetric in place, by copying its lower triangle into the upper one. */
  public static void mirror(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        matrix[j][i] = matrix[i][j];
      }
    }
  }

  /**
   * Returns the elements of a vector at the given indexes.
   *
   * @param vector the vector to read
   * @param indexes valid indexes, in the order wanted; they may repeat
   */
  public static double[] select(double[] vector, int[] indexes) {
    double[] chosen = new double[indexes.length];
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = vector[indexes[i]];
    }
    return chosen;
  }

  /**
   * Returns the square submatrix with the given rows and the same columns.
   *
   * @param matrix a square matrix
   * @param indexes valid indexes, in the order wanted; they may repeat
   */
  public static double[][] select(double[][] matrix, int[] indexes) {
    return Arrays.stream(indexes)
        .mapToObj(index -> select(matrix[index], indexes))
        .toArray(double[][]::new);
  }

  /** Returns the element-by-element product of two vectors of the same length. */
  public static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    Arrays.setAll(product, i -> a[i] * b[i]);
    return product;
  }

  /**
   * Returns the product B·M·B.
   *
   * @param bread B, a symmetric matrix
   * @param meat M, a symmetric matrix of the same size
   */
  public static double[][] sandwich(double[][] bread, double[][] meat) {
    return Arrays.stream(bread).map(row -> times(bread, times(meat, row))).toArray(double[][]::new);
  }

  /**
   * Computes running sums.
   *
   * @return an array one longer than the input, whose element j is the sum of the first j values
   */
  public static double[] cumulative(double[] values) {
    double[] sums = new double[values.length + 1];
    for (int j = 0; j < values.length; j++) {
      sums[j + 1] = sums[j] + values[j];
    }
    return sums;
  }

  /** Returns max |aᵢ − bᵢ| for two vectors of the same length, or 0 if they are empty. */
  public static double distance(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]));
    }
    return largest;
  }
}
