package org.riskset.stats.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;

/**
 * Maximises a log-likelihood whose parameters are on comparable scales. A step that does not raise
 * it is halved, and where it is not concave the information gets a ridge.
 *
 * <p>Near a true maximum the steps shrink quadratically. Under a monotone likelihood the gain
 * vanishes while the steps keep their size, which is how an infinite parameter is recognised.
 */
final class Newton {
  private static final int MOST_ITERATIONS = 200;
  private static final int MOST_HALVINGS = 40;
  private static final int FLAT_ITERATIONS = 3;
  private static final double SETTLED = 1e-8;
  private static final double GROWING = 1e-4;
  private static final double NO_GAIN = 1e-12;
  private static final double LONGEST_STEP = 8;
  private static final double NO_INFORMATION = 1e7;

  private final Likelihood likelihood;
  private double[] point;
  private Evaluation current;
  private boolean overflowed;

  private Newton(Likelihood likelihood, double[] start, Evaluation atStart) {
    this.likelihood = likelihood;
    this.point = start;
    this.current = atStart;
  }

  static Maximum maximise(Likelihood likelihood, double[] start, Evaluation atStart) {
    return new Newton(likelihood, start, atStart).run();
  }

  /**
   * Starts from an earlier estimate if that leads to a regular maximum. Otherwise it starts afresh,
   * so that a degenerate fit never depends on what was fitted before.
   */
  static Maximum maximise(Likelihood likelihood, double[] cold, Evaluation atCold, double[] warm) {
    if (!Arrays.equals(cold, warm)) {
      Evaluation atWarm = likelihood.evaluate(warm);
      if (atWarm.isFinite() && atWarm.value >= atCold.value) {
        Maximum maximum = maximise(likelihood, warm, atWarm);
        if (maximum.isRegular() && collapsed(maximum.variance(), 1).isEmpty()) {
          return maximum;
        }
      }
    }
    return maximise(likelihood, cold, atCold);
  }

  private Maximum run() {
    int flat = 0;
    for (int iteration = 0; ; iteration++) {
      if (!current.isFinite()) {
        return new Maximum(point, current, iteration, false, new BitSet());
      }
      double[] step = likelihood.step(current, point);
      double noise = NO_GAIN * Math.max(100, Math.abs(current.value));
      flat = likelihood.gain(current, point, step) < noise ? flat + 1 : 0;
      if (flat > 0 && moving(step, SETTLED).isEmpty()) {
        return new Maximum(moved(step, 1), current, iteration, true, new BitSet());
      }
      if (flat > FLAT_ITERATIONS || iteration == MOST_ITERATIONS || !climb(step, noise)) {
        BitSet infinite = flat > 0 || overflowed ? moving(step, GROWING) : new BitSet();
        return new Maximum(point, current, iteration, flat > 0, infinite);
      }
    }
  }

  private boolean climb(double[] step, double noise) {
    double longest = safeShare(step, point, likelihood::reach);
    overflowed = false;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      Interrupts.check();
      double[] candidate = moved(step, Math.scalb(longest, -halvings));
      Evaluation there = likelihood.evaluate(candidate);
      if (!there.isFinite()) {
        overflowed = true;
      } else if (there.value > current.value - (halvings == 0 ? noise : 0)) {
        point = candidate;
        current = there;
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the fraction of a step to take. A step that changed a linear predictor by hundreds
   * could land where a monotone likelihood is flat to the last digit, and be mistaken for a
   * maximum.
   */
  static double safeShare(double[] step, double[] point, IntToDoubleFunction reach) {
    double change = 0;
    double present = 0;
    for (int j = 0; j < step.length; j++) {
      change = Math.max(change, Math.abs(step[j]) * reach.applyAsDouble(j));
      present = Math.max(present, Math.abs(point[j]) * reach.applyAsDouble(j));
    }
    return Math.min(1, (LONGEST_STEP + present / 2) / change);
  }

  /**
   * Returns the parameters with almost no information per patient: those whose variance times the
   * number of patients exceeds {@link #NO_INFORMATION}.
   */
  static BitSet collapsed(double[][] variance, double patients) {
    BitSet collapsed = new BitSet();
    for (int j = 0; j < variance.length; j++) {
      collapsed.set(j, variance[j][j] * patients > NO_INFORMATION);
    }
    return collapsed;
  }

  private double[] moved(double[] step, double fraction) {
    return IntStream.range(0, step.length)
        .mapToDouble(j -> point[j] + fraction * step[j])
        .toArray();
  }

  private BitSet moving(double[] step, double tolerance) {
    BitSet moving = new BitSet();
    for (int j = 0; j < step.length; j++) {
      moving.set(j, Math.abs(step[j]) > tolerance * (1 + Math.abs(point[j])));
    }
    return moving;
  }

  /** The factors of the information, with the least ridge that makes it positive definite. */
  static Cholesky positive(double[][] information) {
    Cholesky factors = Cholesky.exact(information);
    for (double ridge = 1e-14; factors.rank() < information.length && ridge < 1e30; ridge *= 10) {
      double[][] raised = Matrices.copy(information);
      for (int j = 0; j < raised.length; j++) {
        raised[j][j] += ridge * Math.max(1, Math.abs(raised[j][j]));
      }
      factors = Cholesky.exact(raised);
    }
    return factors;
  }
}
