package org.riskset.stats.model;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.riskset.stats.Sorted;

/**
 * The way in which a coefficient changes with time: by periods, or along log t.
 *
 * <p>Each event time's term of the partial likelihood needs the risk set's sums at that time's own
 * β(t). To avoid a pass over the rows for every event time, the likelihood is written as a weighted
 * sum of a few ordinary ones, each at one β: its <i>nodes</i>.
 */
public abstract sealed class TimeCourse permits Periods, LogTime {
  /** The basis function that is 1 at all times. */
  static final int CONSTANT = 0;

  /** The coefficient of one basis function, for one of the fitted columns. */
  record Part(int column, int basis) {}

  /** The values of the basis functions at a node, and the weight of each event time there. */
  record Node(IntToDoubleFunction basis, Supplier<double[]> weights) {}

  /** The basis at some event times. */
  interface Basis {
    /**
     * Returns the nodes, or none if too many would be needed.
     *
     * @param spread how much the rows differ in their slope along the basis function 1
     */
    List<Node> nodes(DoubleSupplier spread);

    /** Returns the weight of one part in a coefficient as it is reported. */
    double weight(Part reported, Part fitted);
  }

  TimeCourse() {}

  /**
   * Gives a column a coefficient for each period. Periods are closed on the right, and the first
   * and last have no outer end. The names are {@code x:period=1}, {@code x:period=2} and so on.
   *
   * @param breaks one or more times, finite and strictly increasing; the array is copied
   * @throws IllegalArgumentException if they are not
   */
  public static TimeCourse periods(double... breaks) {
    if (breaks.length == 0 || !Sorted.isIncreasing(breaks)) {
      throw new IllegalArgumentException("There must be breaks, in increasing order");
    }
    return new Periods(breaks.clone());
  }

  /**
   * Gives a column the coefficient β + γ·log t. The name of γ is {@code x:log(t)}. Every event time
   * must be above 0.
   */
  public static TimeCourse logarithmic() {
    return new LogTime();
  }

  /** Lists the coefficients of some columns, in the order in which they are reported. */
  abstract List<Part> parts(int columns, IntPredicate varies);

  /** What follows a column's name in that of its coefficient for a basis function above 0. */
  abstract String suffix(int basis);

  /** Whether a constant coefficient is the sum of this part and others, each with that value. */
  abstract boolean carriesConstant(Part part);

  abstract Basis at(double[] times);
}
