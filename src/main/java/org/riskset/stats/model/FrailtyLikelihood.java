package org.riskset.stats.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;

/**
 * The penalised partial likelihood ℓ(β, ω) + νΣ(1 + ω − e^ω) of a gamma frailty, maximised over the
 * clusters' offsets ω, as a function of β.
 *
 * <p>Its information is I_ββ − I_βω·I_ωω⁻¹·I_ωβ, whose inverse is the block for β of the whole
 * information's. I_ωω is dense, and has a row for each cluster, so it is never formed. Conjugate
 * gradients need only its product with a vector, which is one pass over the rows.
 */
final class FrailtyLikelihood implements Likelihood {
  private static final int MOST_STEPS = 100;
  private static final int MOST_HALVINGS = 30;
  private static final int MOST_PRODUCTS = 1000;
  private static final double LONGEST_STEP = 2;

  /** After a Newton step this short, the next would be lost in rounding. */
  private static final double SETTLED = 1e-6;

  /** The relative errors of a solution that is a step, and of one that gives the information. */
  private static final double ROUGH = 1e-4;

  private static final double FINE = 1e-7;

  private final PartialLikelihood partial;
  private final Clusters clusters;

  /** Each cluster's number of events. */
  final double[] events;

  private double precision = 1;

  /** The last evaluation's β and ω, and there −∂ω/∂β by column. They start the next one. */
  private double[] lastBeta;

  private double[] lastOffsets;
  private final double[][] responses;

  FrailtyLikelihood(PartialLikelihood partial, Clusters clusters) {
    this.partial = partial;
    this.clusters = clusters;
    double[] ofRows = new double[partial.rows.size()];
    Arrays.stream(partial.sets.failing).forEach(row -> ofRows[row] = partial.rows.count(row));
    events = clusters.sums(ofRows);
    lastBeta = new double[partial.x.width];
    lastOffsets = new double[clusters.size];
    responses = new double[partial.x.width][clusters.size];
  }

  /** Sets θ = 1/ν for the evaluations that follow. */
  void setVariance(double variance) {
    precision = 1 / variance;
  }

  /** Returns Σ(1 + ω − e^ω) at the last evaluation, which is its value's derivative in ν. */
  double penalty() {
    return penalty(lastOffsets);
  }

  private static double penalty(double[] offsets) {
    return Arrays.stream(offsets).map(offset -> offset - Math.expm1(offset)).sum();
  }

  @Override
  public double reach(int parameter) {
    return partial.reach(parameter);
  }

  @Override
  public Evaluation evaluate(double[] beta) {
    double[] start = lastOffsets;
    for (int j = 0; j < beta.length; j++) {
      start = moved(start, responses[j], lastBeta[j] - beta[j]);
    }
    Point best = maximise(new Point(beta, start));
    if (best == null) {
      Evaluation failed = new Evaluation(beta.length);
      failed.value = Double.NaN;
      return failed;
    }
    lastBeta = beta;
    lastOffsets = best.offsets;
    Evaluation sums =
        partial.new Sweep(beta, beta.length, clusters.spread(best.offsets)).derivatives(time -> 1);
    sums.value = best.value;
    for (int i = 0; i < beta.length; i++) {
      double[] crossed = best.informationWith(partial.x.cells[i]);
      responses[i] = best.solve(crossed, responses[i], FINE);
      for (int j = 0; j <= i; j++) {
        sums.information[i][j] -= Matrices.dot(crossed, responses[j]);
      }
    }
    Matrices.mirror(sums.information);
    return sums;
  }

  /** Newton's method in ω, in which the likelihood is strictly concave. Null if it fails. */
  private @Nullable Point maximise(Point start) {
    Point current = start;
    for (int steps = 0; steps < MOST_STEPS && Double.isFinite(current.value); steps++) {
      double[] none = new double[clusters.size];
      double[] step = current.solve(current.gradient(), none, ROUGH);
      double length = Matrices.distance(step, none);
      double share = Math.min(1, LONGEST_STEP / length);
      double floor = current.value - 1e-12 * Math.abs(current.value);
      Point next = current.along(step, share);
      for (int halvings = 1; halvings < MOST_HALVINGS && !(next.value >= floor); halvings++) {
        next = current.along(step, Math.scalb(share, -halvings));
      }
      if (length < SETTLED) {
        return next;
      }
      current = next;
    }
    return null;
  }

  private static double[] moved(double[] from, double[] direction, double amount) {
    double[] to = new double[from.length];
    for (int i = 0; i < to.length; i++) {
      to[i] = from[i] + amount * direction[i];
    }
    return to;
  }

  /** The sums at one β and ω. */
  private final class Point {
    final double[] offsets;
    final double value;
    private final double[] beta;
    private final PartialLikelihood.Sweep sweep;

    /** The expected events of each row and of each cluster, and the penalty's curvature νe^ω. */
    private final double[] expected;

    private final double[] ofClusters;
    private final double[] stiffness;

    Point(double[] beta, double[] offsets) {
      Interrupts.check();
      this.beta = beta;
      this.offsets = offsets;
      sweep = partial.new Sweep(beta, 0, clusters.spread(offsets));
      value =
          sweep.value(beta, time -> 1)
              + Matrices.dot(events, offsets)
              + precision * penalty(offsets);
      expected = sweep.borne(sweep.hazard, sweep.spared);
      ofClusters = clusters.sums(expected);
      stiffness = Arrays.stream(offsets).map(offset -> precision * Math.exp(offset)).toArray();
    }

    Point along(double[] step, double share) {
      return new Point(beta, moved(offsets, step, share));
    }

    double[] gradient() {
      double[] gradient = new double[clusters.size];
      Arrays.setAll(gradient, i -> events[i] - ofClusters[i] - precision * Math.expm1(offsets[i]));
      return gradient;
    }

    /** The partial likelihood's information between each cluster's offset and a column. */
    double[] informationWith(double[] column) {
      return clusters.sums(sweep.curvature(expected, column));
    }

    private double[] times(double[] vector) {
      Interrupts.check();
      return moved(
          informationWith(clusters.spread(vector)), Matrices.product(stiffness, vector), 1);
    }

    /** Divides by the diagonal that I_ωω would have if no cluster weighed in the risk sets. */
    private double[] scaled(double[] vector) {
      double[] scaled = new double[vector.length];
      Arrays.setAll(scaled, i -> vector[i] / (ofClusters[i] + stiffness[i]));
      return scaled;
    }

    /** Solves I_ωω·x = target by preconditioned conjugate gradients. It is NaN if they fail. */
    double[] solve(double[] target, double[] guess, double tolerance) {
      double enough = tolerance * tolerance * Matrices.dot(target, scaled(target));
      boolean afresh = enough == 0 || Arrays.stream(guess).allMatch(value -> value == 0);
      double[] solution = afresh ? new double[target.length] : guess;
      double[] left = afresh ? target : moved(target, times(guess), -1);
      double[] direction = scaled(left);
      double size = Matrices.dot(left, direction);
      for (int products = 0; products < MOST_PRODUCTS && size > enough; products++) {
        double[] change = times(direction);
        double amount = size / Matrices.dot(direction, change);
        solution = moved(solution, direction, amount);
        left = moved(left, change, -amount);
        double[] steepest = scaled(left);
        double before = size;
        size = Matrices.dot(left, steepest);
        direction = moved(steepest, direction, size / before);
      }
      return size <= enough ? solution : moved(solution, solution, Double.NaN);
    }
  }
}
