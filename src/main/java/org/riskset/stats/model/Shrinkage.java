package org.riskset.stats.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * A {@link Penalty} on the scale on which a likelihood is maximised, and Newton's step under it.
 */
final class Shrinkage {
  private static final int MOST_ROUNDS = 2000;
  private static final int SWEEPS_A_ROUND = 5;
  private static final double SETTLED = 1e-13;

  /** A slope that passes its threshold by less than this share does so only by rounding. */
  private static final double ROUNDING = 1e-9;

  private final Penalty penalty;
  private final double patients;

  /** Each parameter's s. It is 0 for an intercept, which is not penalised. */
  private final double[] spreads;

  private Shrinkage(Penalty penalty, double patients, double[] spreads) {
    this.penalty = penalty;
    this.patients = patients;
    this.spreads = spreads;
  }

  /** For the parameters of some columns, which follow a number of intercepts. */
  static Shrinkage of(Penalty penalty, Patients patients, Predictors x, int intercepts) {
    double[] weights = rowWeights(patients);
    double total = Arrays.stream(patients.counts()).sum();
    double[] spreads = new double[intercepts + x.width];
    for (int j = 0; j < x.width; j++) {
      double mean = Matrices.dot(weights, x.cells[j]) / total;
      double[] centred = Arrays.stream(x.cells[j]).map(value -> value - mean).toArray();
      spreads[intercepts + j] =
          Math.sqrt(Matrices.dot(Matrices.product(weights, centred), centred) / total);
    }
    return new Shrinkage(penalty, total, spreads);
  }

  private static double[] rowWeights(Patients patients) {
    SurvivalRows rows = patients.rows;
    double[] weights = new double[rows.size()];
    Arrays.setAll(weights, row -> rows.stop(row) - rows.start(row));
    for (int i = 0; i < patients.size(); i++) {
      double length = Arrays.stream(weights, patients.first[i], patients.last[i] + 1).sum();
      for (int row = patients.first[i]; row <= patients.last[i]; row++) {
        weights[row] *= rows.count(row) / length;
      }
    }
    return weights;
  }

  Shrinkage under(Penalty other) {
    return new Shrinkage(other, patients, spreads);
  }

  boolean penalises(int parameter) {
    return spreads[parameter] > 0;
  }

  private boolean isLasso() {
    return penalty.kind() == Penalty.Kind.LASSO;
  }

  /** What multiplies a parameter's |β| or β²/2. */
  private double weight(int j) {
    double capped = Math.min(penalty.lambda(), 1e100); // so that no product overflows
    return patients * capped * (isLasso() ? spreads[j] : spreads[j] * spreads[j]);
  }

  /** What is taken from the log-likelihood at a point. */
  double cost(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(j -> weight(j) * (isLasso() ? Math.abs(point[j]) : point[j] * point[j] / 2))
        .sum();
  }

  /** The least λ at which the lasso holds every coefficient at 0, given the gradient there. */
  double leastForZero(double[] gradient) {
    return IntStream.range(0, gradient.length)
        .filter(this::penalises)
        .mapToDouble(j -> Math.abs(gradient[j]) / (patients * spreads[j]))
        .max()
        .orElse(0);
  }

  /** The likelihood less this penalty. Its gradient and information stay the likelihood's own. */
  Likelihood applyTo(Likelihood likelihood) {
    return new Likelihood() {
      @Override
      public Evaluation evaluate(double[] point) {
        Evaluation evaluation = likelihood.evaluate(point);
        evaluation.value -= cost(point);
        return evaluation;
      }

      @Override
      public double reach(int parameter) {
        return likelihood.reach(parameter);
      }

      @Override
      public double[] step(Evaluation at, double[] point) {
        return Shrinkage.this.step(at, point);
      }

      @Override
      public double gain(Evaluation at, double[] point, double[] step) {
        return Matrices.dot(step, at.gradient) - cost(sum(point, step)) + cost(point);
      }
    };
  }

  private static double[] sum(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] + b[j]).toArray();
  }

  /** The step to the maximum of the likelihood's quadratic approximation, less the penalty. */
  double[] step(Evaluation at, double[] point) {
    if (isLasso()) {
      double[] target = new Descent(at, point).run();
      return IntStream.range(0, point.length).mapToDouble(j -> target[j] - point[j]).toArray();
    }
    double[][] information = Matrices.copy(at.information);
    double[] gradient = at.gradient.clone();
    for (int j = 0; j < point.length; j++) {
      information[j][j] += weight(j);
      gradient[j] -= weight(j) * point[j];
    }
    return Newton.positive(information).solve(gradient);
  }

  /**
   * Coordinate descent on the quadratic (Friedman, Hastie and Tibshirani 2010). It finds which
   * coefficients are 0, but crawls along correlated columns. So between its sweeps, the others are
   * solved for together.
   */
  private final class Descent {
    private final double[][] information;
    private final double[] target;

    /** The quadratic's gradient at the target. */
    private final double[] slope;

    Descent(Evaluation at, double[] point) {
      information = at.information;
      target = point.clone();
      slope = at.gradient.clone();
    }

    double[] run() {
      for (int round = 0; round < MOST_ROUNDS; round++) {
        Interrupts.check();
        for (int sweeps = 0; sweeps < SWEEPS_A_ROUND; sweeps++) {
          if (sweep() < SETTLED) {
            return target;
          }
        }
        solveNonZero();
      }
      return target;
    }

    /** Moves each coordinate to its own maximum, and returns the largest move. */
    private double sweep() {
      double largest = 0;
      for (int j = 0; j < target.length; j++) {
        double curvature = Math.max(information[j][j], Double.MIN_NORMAL);
        double pull = slope[j] + curvature * target[j];
        double best =
            Math.abs(pull) <= weight(j) * (1 + ROUNDING)
                ? 0
                : (pull - Math.copySign(weight(j), pull)) / curvature;
        largest = Math.max(largest, Math.abs(best - target[j]) / (1 + Math.abs(best)));
        move(j, best);
      }
      return largest;
    }

    /**
     * Moves towards the maximum for the present signs, until a coefficient would change its own.
     */
    private void solveNonZero() {
      int[] free = IntStream.range(0, target.length).filter(j -> target[j] != 0).toArray();
      double[] pulls =
          Arrays.stream(free)
              .mapToDouble(j -> slope[j] - Math.copySign(weight(j), target[j]))
              .toArray();
      double[] moves = Cholesky.of(Matrices.select(information, free)).solve(pulls);
      double share = 1;
      for (int i = 0; i < free.length; i++) {
        if (penalises(free[i]) && moves[i] * target[free[i]] < 0) {
          share = Math.min(share, -target[free[i]] / moves[i]);
        }
      }
      for (int i = 0; i < free.length; i++) {
        move(free[i], target[free[i]] + share * moves[i]);
      }
    }

    private void move(int j, double value) {
      double change = value - target[j];
      target[j] = value;
      for (int i = 0; change != 0 && i < slope.length; i++) {
        slope[i] -= information[j][i] * change;
      }
    }
  }
}
