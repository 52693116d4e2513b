package org.riskset.stats.curve;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;

/**
 * The likelihood of interval-censored times in the hazards λ of consecutive cells: −Σ Rλ + Σ
 * w·log(1 − exp(−A)), where R are those known to survive a cell, and A sums λ over a failure's run
 * of cells. It is concave, also under late entry. Each round takes a step of EM and a step of the
 * iterative convex minorant (Wellner and Zhan 1997), until the conditions for a maximum hold.
 */
final class IntervalLikelihood {
  private static final int MOST_ROUNDS = 20_000;
  private static final double TOLERANCE = 1e-10;

  /** Failures somewhere in the cells [from, to). */
  private record Run(int from, int to) {}

  private final int cells;
  private final double[] survivors;
  private final Map<Run, Double> failures =
      new TreeMap<>(Comparator.comparingInt(Run::from).thenComparingInt(Run::to));
  private int[] from = new int[0];
  private int[] to = new int[0];
  private double[] weight = new double[0];
  private double[] hazards;
  private boolean converged;

  IntervalLikelihood(int cells) {
    this.cells = cells;
    survivors = new double[cells + 1];
    hazards = new double[cells];
  }

  void addSurvival(int first, int end, int count) {
    survivors[first] += count;
    survivors[end] -= count;
  }

  void addFailure(int first, int end, int count) {
    failures.merge(new Run(first, end), (double) count, Double::sum);
  }

  /**
   * Returns each cell's hazard. It is +∞ for a cell that holds a failure and has no known survivor.
   */
  double[] maximise() {
    Arrays.parallelPrefix(survivors, Double::sum);
    BitSet certain = setAsideCertainFailures();
    double[] possible = overCells(i -> weight[i]);
    Arrays.setAll(hazards, j -> possible[j] > 0 ? 1.0 / cells : 0);
    for (int round = 0; round < MOST_ROUNDS && !converged; round++) {
      Interrupts.check();
      double[] gains = gains(hazards);
      Arrays.setAll(
          hazards,
          j ->
              possible[j] > 0
                  ? hazards[j] * (gains[j] + possible[j]) / (survivors[j] + possible[j])
                  : 0);
      stepToMinorant();
      converged = isAtMaximum();
    }
    double[] result = hazards.clone();
    Arrays.setAll(
        result, j -> certain.get(j) ? Double.POSITIVE_INFINITY : isActive(j) ? hazards[j] : 0);
    return result;
  }

  /** A run that holds a cell with no survivors has probability 1. */
  private BitSet setAsideCertainFailures() {
    BitSet empty = new BitSet();
    IntStream.range(0, cells).filter(j -> survivors[j] == 0).forEach(empty::set);
    BitSet certain = new BitSet();
    List<Run> open = new ArrayList<>();
    for (Run run : failures.keySet()) {
      int cell = empty.nextSetBit(run.from());
      if (cell >= 0 && cell < run.to()) {
        certain.set(cell);
      } else {
        open.add(run);
      }
    }
    from = open.stream().mapToInt(Run::from).toArray();
    to = open.stream().mapToInt(Run::to).toArray();
    weight = open.stream().mapToDouble(run -> requireNonNull(failures.get(run))).toArray();
    return certain;
  }

  /** Returns A, the sum of the hazards, for each run. */
  private double[] overRuns(double[] lambda) {
    double[] sums = Matrices.cumulative(lambda);
    double[] runs = new double[from.length];
    Arrays.setAll(runs, i -> to[i] == from[i] + 1 ? lambda[from[i]] : sums[to[i]] - sums[from[i]]);
    return runs;
  }

  /** Sums a value over the runs that contain each cell. */
  private double[] overCells(IntToDoubleFunction ofRun) {
    double[] changes = new double[cells + 1];
    for (int i = 0; i < from.length; i++) {
      double value = ofRun.applyAsDouble(i);
      changes[from[i]] += value;
      changes[to[i]] -= value;
    }
    return Arrays.copyOfRange(Matrices.cumulative(changes), 1, cells + 1);
  }

  /**
   * Returns each cell's gain. The derivative with respect to a cell's λ is its gain minus its
   * survivors.
   */
  private double[] gains(double[] lambda) {
    double[] runs = overRuns(lambda);
    return overCells(i -> weight[i] / Math.expm1(runs[i]));
  }

  private double curvature(int run, double sum) {
    return weight[run] / (Math.expm1(sum) * -Math.expm1(-sum));
  }

  private void stepToMinorant() {
    double[] gains = gains(hazards);
    double[] runs = overRuns(hazards);
    double[] weights = new double[cells];
    Arrays.fill(weights, 1e-3); // the likelihood is linear in some cumulative hazards
    for (int i = 0; i < from.length; i++) {
      double curvature = curvature(i, runs[i]);
      weights[to[i] - 1] += curvature;
      if (from[i] > 0) {
        weights[from[i] - 1] += curvature;
      }
    }
    double[] targets = Arrays.copyOfRange(Matrices.cumulative(hazards), 1, cells + 1);
    for (int j = 0; j < cells; j++) {
      double next = j + 1 < cells ? gains[j + 1] - survivors[j + 1] : 0;
      targets[j] += (gains[j] - survivors[j] - next) / weights[j];
    }
    climbTowards(increments(targets, weights));
  }

  /** The increments of the nearest sequence that rises from 0, by pooling adjacent violators. */
  private double[] increments(double[] targets, double[] weights) {
    int[] starts = new int[cells];
    int blocks = 0;
    for (int j = 0; j < cells; j++) {
      starts[blocks] = j;
      targets[blocks] = targets[j];
      weights[blocks++] = weights[j];
      for (; blocks > 1 && targets[blocks - 2] >= targets[blocks - 1]; blocks--) {
        weights[blocks - 2] += weights[blocks - 1];
        targets[blocks - 2] +=
            (targets[blocks - 1] - targets[blocks - 2]) * weights[blocks - 1] / weights[blocks - 2];
      }
    }
    double[] increments = new double[cells];
    for (int block = 0; block < blocks; block++) {
      increments[starts[block]] =
          Math.max(0, targets[block]) - (block == 0 ? 0 : Math.max(0, targets[block - 1]));
    }
    return increments;
  }

  /**
   * Accepts a step by the slope at its end, which stays precise when the likelihood's values are
   * too close to compare.
   */
  private void climbTowards(double[] goal) {
    double[] direction = new double[cells];
    Arrays.setAll(direction, j -> goal[j] - hazards[j]);
    for (double share = 1; share > 1e-6; share /= 2) {
      double fraction = share;
      double[] trial = new double[cells];
      Arrays.setAll(trial, j -> hazards[j] + fraction * direction[j]);
      double[] gains = gains(trial);
      if (Arrays.stream(gains).allMatch(Double::isFinite)
          && IntStream.range(0, cells)
                  .mapToDouble(j -> (gains[j] - survivors[j]) * direction[j])
                  .sum()
              >= 0) {
        hazards = trial;
        return;
      }
    }
  }

  private boolean isAtMaximum() {
    double[] gains = gains(hazards);
    return IntStream.range(0, cells)
        .allMatch(
            j -> {
              double slope = (gains[j] - survivors[j]) / Math.max(1, survivors[j]);
              return slope < 10 * TOLERANCE && (slope > -10 * TOLERANCE || !isActive(j));
            });
  }

  private boolean isActive(int cell) {
    return hazards[cell] > TOLERANCE;
  }

  boolean converged() {
    return converged;
  }

  double value() {
    double[] runs = overRuns(hazards);
    return IntStream.range(0, runs.length)
            .mapToDouble(i -> weight[i] * Math.log(-Math.expm1(-runs[i])))
            .sum()
        - Matrices.dot(hazards, survivors);
  }

  /**
   * Returns the variance of the cumulative hazard after each cell; all NaN if more than {@code
   * most} cells have mass.
   */
  double[] cumulativeVariances(int most) {
    double[] before =
        Matrices.cumulative(
            IntStream.range(0, cells).mapToDouble(j -> isActive(j) ? 1 : 0).toArray());
    int active = (int) before[cells];
    double[] variances = new double[cells];
    if (active > most) {
      Arrays.fill(variances, Double.NaN);
      return variances;
    }
    double[][] information = new double[active + 1][active + 1];
    double[] runs = overRuns(hazards);
    for (int i = 0; i < from.length; i++) {
      int low = (int) before[from[i]];
      int high = (int) before[to[i]];
      information[low][low] += curvature(i, runs[i]);
      information[high][high] += curvature(i, runs[i]);
      information[high][low] -= curvature(i, runs[i]);
    }
    // Index 0 is the cumulative hazard before any mass, which is fixed at 0.
    double[][] inverse =
        Cholesky.of(Matrices.select(information, IntStream.rangeClosed(1, active).toArray()))
            .inverse();
    Arrays.setAll(
        variances,
        j -> before[j + 1] == 0 ? 0 : inverse[(int) before[j + 1] - 1][(int) before[j + 1] - 1]);
    return variances;
  }
}
