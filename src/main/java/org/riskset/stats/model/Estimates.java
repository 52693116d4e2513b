package org.riskset.stats.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Estimate;
import org.riskset.stats.Matrices;
import org.riskset.stats.Normal;
import org.riskset.stats.curve.Interval;

/**
 * A model's parameters. Gives the standard error of any function of them, by the delta method or
 * from the spread of bootstrap refits.
 */
final class Estimates {
  private static final double STEP = 1e-5;

  /** On the scale of a linear predictor, a standard error this large counts as unbounded. */
  private static final double UNBOUNDED = 100;

  final double[] point;
  final boolean converged;
  final BitSet infinite;
  private final BitSet undetermined;
  private final double @Nullable [][] variance;
  private final List<double[]> refits;

  private Estimates(
      double[] point,
      boolean converged,
      BitSet infinite,
      BitSet undetermined,
      double @Nullable [][] variance,
      List<double[]> refits) {
    this.point = point;
    this.converged = converged;
    this.infinite = infinite;
    this.undetermined = undetermined;
    this.variance = variance;
    this.refits = refits;
  }

  static Estimates of(Maximum maximum) {
    return new Estimates(
        maximum.point,
        maximum.converged,
        maximum.infinite,
        maximum.undetermined(),
        maximum.variance(),
        List.of());
  }

  /** Creates estimates that have no errors until refits are added. */
  static Estimates of(double[] point, boolean converged, BitSet infinite) {
    return new Estimates(point, converged, infinite, new BitSet(), null, List.of());
  }

  /**
   * Creates estimates whose errors must come from refits, because the information understates them.
   */
  static Estimates withoutErrors(Maximum maximum, boolean settled) {
    return new Estimates(
        maximum.point,
        maximum.converged && settled,
        maximum.infinite,
        maximum.undetermined(),
        null,
        List.of());
  }

  /**
   * Creates estimates at a boundary, where the given parameters are infinite and the rest
   * undetermined.
   */
  static Estimates unbounded(double[] point, int... growing) {
    BitSet infinite = new BitSet();
    Arrays.stream(growing).forEach(infinite::set);
    BitSet undetermined = new BitSet();
    undetermined.set(0, point.length);
    undetermined.andNot(infinite);
    return new Estimates(point, true, infinite, undetermined, null, List.of());
  }

  Estimates withRefits(List<double[]> points) {
    return new Estimates(point, converged, infinite, undetermined, null, points);
  }

  boolean isRegular() {
    return converged && infinite.isEmpty();
  }

  int refits() {
    return refits.size();
  }

  double se(ToDoubleFunction<double[]> function) {
    if (variance == null) {
      double[] values = refits.stream().mapToDouble(function).toArray();
      return values.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(values));
    }
    double[] gradient = new double[variance.length];
    for (int j = 0; j < gradient.length; j++) {
      double[] moved = point.clone();
      moved[j] = point[j] + STEP;
      double above = function.applyAsDouble(moved);
      moved[j] = point[j] - STEP;
      gradient[j] = (above - function.applyAsDouble(moved)) / (2 * STEP);
    }
    return Math.sqrt(Matrices.quadraticForm(variance, gradient));
  }

  Estimate probability(ToDoubleFunction<double[]> function, Interval interval, double level) {
    double value = function.applyAsDouble(point);
    double se = se(function);
    return Double.isNaN(se)
        ? new Estimate(value, se, Double.NaN, Double.NaN)
        : interval.around(value, se, Normal.critical(level));
  }

  /**
   * Returns a coefficient that is a function of one parameter, and takes that parameter's state.
   */
  Coefficient coefficient(String name, int parameter, ToDoubleFunction<double[]> function) {
    return converged && undetermined.get(parameter)
        ? Coefficient.without(name, Coefficient.State.UNDETERMINED)
        : named(name, infinite.get(parameter), function);
  }

  /**
   * Returns the intercept on the data's scale. It may stay finite when an infinite slope makes the
   * centred intercept grow.
   */
  Coefficient intercept(String name, int from, int to, ToDoubleFunction<double[]> function) {
    boolean unbounded = !(se(function) < UNBOUNDED);
    boolean grows = !infinite.get(from, to).isEmpty();
    return converged && unbounded && !grows && !undetermined.get(from, to).isEmpty()
        ? Coefficient.without(name, Coefficient.State.UNDETERMINED)
        : named(name, grows && unbounded, function);
  }

  private Coefficient named(String name, boolean isInfinite, ToDoubleFunction<double[]> function) {
    if (isInfinite || !converged) {
      return Coefficient.without(
          name, isInfinite ? Coefficient.State.INFINITE : Coefficient.State.UNSETTLED);
    }
    return new Coefficient(
        name, function.applyAsDouble(point), se(function), Coefficient.State.ESTIMATED);
  }

  /**
   * Returns a coefficient for each column of a design. The kept columns' parameters begin at the
   * offset.
   */
  List<Coefficient> slopes(Design design, Predictors x, int offset) {
    return x.spread(
        design, j -> coefficient(x.name(j), offset + j, at -> at[offset + j] / x.scale(j)));
  }

  /** The same as {@link #slopes}, with their covariance. */
  Slopes joint(Design design, Predictors x, int offset) {
    int[] own = IntStream.range(offset, offset + x.width).toArray();
    List<Coefficient> coefficients = slopes(design, x, offset);
    if (variance != null) {
      return Slopes.of(coefficients, x, Matrices.select(variance, own));
    }
    if (refits.size() < 2 || own.length == 0) {
      return Slopes.withoutErrors(coefficients);
    }
    double[][] drawn = refits.stream().map(at -> Matrices.select(at, own)).toArray(double[][]::new);
    return Slopes.of(coefficients, x, new Covariance(drawn).getCovarianceMatrix().getData());
  }
}
