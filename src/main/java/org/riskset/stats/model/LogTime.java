package org.riskset.stats.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.riskset.stats.Sorted;
import org.riskset.stats.model.TimeCourse.Part;

/**
 * Coefficients β + γ·g, where g is log t moved onto [−1, 1].
 *
 * <p>An event time's term is a smooth function of g. So it equals, to rounding error, the
 * polynomial through its values at enough Chebyshev points, and those points are the nodes. If the
 * rows' slopes γz span a, the term is analytic within π/a of the real line, and the error falls by
 * the factor π/a + √(1 + π²/a²) with each further node. Where there are fewer distinct event times
 * than that calls for, they are the nodes themselves.
 */
final class LogTime extends TimeCourse {
  private static final int SLOPE = 1;

  /** The logarithm of the factor by which the error must fall, which is 10¹³. */
  private static final double PRECISION = 30;

  /** The information is quadratic in g even where γ is 0. */
  private static final int FEWEST_NODES = 3;

  /** Enough for a hazard ratio that changes by a factor of e¹⁰⁰. */
  private static final int MOST_NODES = 500;

  @Override
  List<Part> parts(int columns, IntPredicate varies) {
    return Stream.concat(
            IntStream.range(0, columns).mapToObj(column -> new Part(column, CONSTANT)),
            IntStream.range(0, columns).filter(varies).mapToObj(column -> new Part(column, SLOPE)))
        .toList();
  }

  @Override
  String suffix(int basis) {
    return ":log(t)";
  }

  @Override
  boolean carriesConstant(Part part) {
    return part.basis() == CONSTANT;
  }

  @Override
  Basis at(double[] times) {
    if (Arrays.stream(times).anyMatch(time -> time <= 0)) {
      throw new IllegalArgumentException("An event at or before time 0 has no logarithm");
    }
    return new Interpolation(Arrays.stream(times).map(Math::log).toArray());
  }

  private static final class Interpolation implements Basis {
    private final double middle;
    private final double half;
    private final double[] g;
    private final double[] distinct;

    Interpolation(double[] logarithms) {
      DoubleSummaryStatistics range = Arrays.stream(logarithms).summaryStatistics();
      middle = (range.getMin() + range.getMax()) / 2;
      half = range.getMax() > range.getMin() ? range.getMax() - middle : 1;
      g = Arrays.stream(logarithms).map(value -> (value - middle) / half).toArray();
      distinct = Sorted.distinct(g);
    }

    @Override
    public List<Node> nodes(DoubleSupplier spread) {
      double fall = FastMath.asinh(Math.PI / spread.getAsDouble());
      double needed = Math.min(distinct.length, FEWEST_NODES + Math.ceil(PRECISION / fall));
      if (!(needed <= MOST_NODES)) {
        return List.of();
      }
      return needed == distinct.length
          ? Arrays.stream(distinct).mapToObj(at -> node(at, time -> g[time] == at ? 1 : 0)).toList()
          : chebyshev((int) needed);
    }

    /** Lagrange's weights, in the barycentric form (Berrut and Trefethen 2004). */
    private List<Node> chebyshev(int size) {
      double[] points = new double[size];
      Arrays.setAll(points, k -> Math.cos(Math.PI * k / (size - 1)));
      double[] sums = new double[g.length];
      for (int time = 0; time < g.length; time++) {
        for (int k = 0; k < size; k++) {
          sums[time] += pull(points, k, g[time]);
        }
      }
      // At a point itself the sum is infinite, which gives the other points no weight.
      return IntStream.range(0, size)
          .mapToObj(
              k ->
                  node(
                      points[k],
                      time -> g[time] == points[k] ? 1 : pull(points, k, g[time]) / sums[time]))
          .toList();
    }

    private static double pull(double[] points, int k, double at) {
      return (k % 2 == 0 ? 1 : -1)
          * (k == 0 || k == points.length - 1 ? 0.5 : 1)
          / (at - points[k]);
    }

    private Node node(double at, IntToDoubleFunction weight) {
      return new Node(
          basis -> basis == SLOPE ? at : 1,
          () -> IntStream.range(0, g.length).mapToDouble(weight).toArray());
    }

    @Override
    public double weight(Part reported, Part fitted) {
      if (reported.column() != fitted.column()) {
        return 0;
      }
      if (reported.basis() == SLOPE) {
        return fitted.basis() == SLOPE ? 1 / half : 0;
      }
      return fitted.basis() == SLOPE ? -middle / half : 1;
    }
  }
}
