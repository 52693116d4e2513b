package org.riskset.stats.model;

import org.riskset.stats.Sorted;

/**
 * A natural cubic spline: cubic between its knots k₁…k_m, and straight beyond them. The basis is
 * Harrell's, as in {@code rms::rcs}.
 *
 * <p>Column 0 is x. With c(k) = max(x − k, 0)³, column j is [c(k_j) − c(k_{m−1})(k_m − k_j)/(k_m −
 * k_{m−1}) + c(k_m)(k_{m−1} − k_j)/(k_m − k_{m−1})]/(k_m − k₁)².
 */
public final class NaturalSpline {
  private final double[] knots;

  private NaturalSpline(double[] knots) {
    this.knots = knots;
  }

  /**
   * Creates a spline. With two knots it is a straight line.
   *
   * @param knots two or more, finite and strictly increasing; the array is copied
   * @throws IllegalArgumentException if they are not
   */
  public static NaturalSpline of(double... knots) {
    if (knots.length < 2 || !Sorted.isIncreasing(knots)) {
      throw new IllegalArgumentException("A spline needs two or more knots, in increasing order");
    }
    return new NaturalSpline(knots.clone());
  }

  /** Returns the knots, as a new array. */
  public double[] knots() {
    return knots.clone();
  }

  /** Returns the number of columns, which is one less than the number of knots. */
  public int columns() {
    return knots.length - 1;
  }

  /**
   * Returns a column's value at x.
   *
   * @param column from 0 to {@code columns() - 1}
   * @param x any finite number
   */
  public double value(int column, double x) {
    if (column == 0) {
      return x;
    }
    double own = knots[column - 1];
    double last = knots[knots.length - 1];
    double before = knots[knots.length - 2];
    double range = last - knots[0];
    double ends = cube(x - last) * (before - own) - cube(x - before) * (last - own);
    return (cube(x - own) + ends / (last - before)) / (range * range);
  }

  private static double cube(double excess) {
    return excess > 0 ? excess * excess * excess : 0;
  }
}
