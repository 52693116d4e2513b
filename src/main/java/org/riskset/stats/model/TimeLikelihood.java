package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Distribution.Shape;

/**
 * The full likelihood of a parametric time, with or without a cured fraction. Its parameters are
 * the latency's, then log σ for each stratum, then the incidence's.
 *
 * <p>A spell is a patient's rows up to an outcome, a new start of their clock, or the end. Its
 * likelihood is a function of four features: the incidence predictor, and the cumulative hazards
 * before its entry, over the time that it is known to have survived, and over an inexact event's
 * interval. Each row adds its own part of these with its own covariates, and the chain rule does
 * the rest.
 */
final class TimeLikelihood implements Likelihood {
  private static final int INCIDENCE = 0;
  private static final int BEFORE = 1;
  private static final int SURVIVED = 2;
  private static final int WITHIN = 3;
  private static final double SCALE_REACH = 4;

  /** The cured fraction. With known cures, status 2 shows a patient to be cured. */
  record Cure(CureLink link, LinearPart incidence) {}

  /** A row's part of a feature: ± the cumulative hazard at some z. */
  private record Piece(int feature, int row, double sign, double z, Shape shape) {}

  final SurvivalRows rows;
  final Distribution distribution;
  final LinearPart latency;
  final int scales;
  private final @Nullable Cure cure;
  private final int[] ends;

  /** Each spell's weight, and with known cures log K at its entry and at its exit. */
  private double[] weights;

  private double @Nullable [][] logUnshown;

  TimeLikelihood(
      SurvivalRows rows, Distribution distribution, LinearPart latency, @Nullable Cure cure) {
    if (IntStream.range(0, rows.size()).anyMatch(row -> rows.start(row) < 0)
        || rows.events() == 0) {
      throw new IllegalArgumentException("The model needs an event, and no time below 0");
    }
    this.rows = rows;
    this.distribution = distribution;
    this.latency = latency;
    this.cure = cure;
    scales = scales(rows, distribution);
    ends = IntStream.range(0, rows.size()).filter(row -> endsSpell(rows, row)).toArray();
    weights = Arrays.stream(ends).mapToDouble(rows::count).toArray();
  }

  private static boolean endsSpell(SurvivalRows rows, int row) {
    return rows.status(row) != SurvivalRows.CENSORED
        || !rows.isSamePatient(row + 1)
        || rows.start(row + 1) < rows.stop(row);
  }

  static int scales(SurvivalRows rows, Distribution distribution) {
    return distribution == Distribution.EXPONENTIAL ? 0 : rows.strata();
  }

  /**
   * Returns the same model with other spell weights, and with log K (see {@link KnownCures}) at
   * each spell's entry and exit.
   */
  TimeLikelihood given(double[] spellWeights, double[][] logUnshownAtEntryAndExit) {
    TimeLikelihood other = new TimeLikelihood(rows, distribution, latency, cure);
    other.weights = spellWeights;
    other.logUnshown = logUnshownAtEntryAndExit;
    return other;
  }

  int size() {
    return cure == null ? latency.end() + scales : cure.incidence().end();
  }

  @Override
  public double reach(int parameter) {
    if (parameter < latency.end()) {
      return latency.reach(parameter);
    }
    return cure == null || parameter < latency.end() + scales
        ? SCALE_REACH
        : cure.incidence().reach(parameter);
  }

  double logScale(double[] point, int stratum) {
    return scales == 0 ? 0 : point[latency.end() + stratum];
  }

  double cumulativeHazard(double[] point, double predictor, int stratum, double time) {
    return time <= 0
        ? 0
        : distribution
            .cumulativeHazard((Math.log(time) - predictor) / Math.exp(logScale(point, stratum)))
            .value();
  }

  @Override
  public Evaluation evaluate(double[] point) {
    Evaluation sums = new Evaluation(point.length);
    Spell spell = new Spell(point);
    for (int index = 0; index < ends.length; index++) {
      if (weights[index] > 0) {
        spell.read(index);
        spell.addTo(sums);
      }
    }
    Matrices.mirror(sums.information);
    return sums;
  }

  /** For each spell, the chance that the patient is susceptible, given how it ended. */
  double[] susceptible(double[] point) {
    Spell spell = new Spell(point);
    return IntStream.range(0, ends.length)
        .mapToDouble(
            index -> {
              spell.read(index);
              return spell.susceptible();
            })
        .toArray();
  }

  /** Reads one spell after another, at one point. */
  private final class Spell {
    private final double[] point;
    private final List<Piece> pieces = new ArrayList<>();
    private final double[] features = new double[Jet.VARIABLES];
    private final double[][] gradients;
    private int index;
    private int last;

    Spell(double[] point) {
      this.point = point;
      gradients = new double[Jet.VARIABLES][point.length];
    }

    void read(int spell) {
      index = spell;
      last = ends[spell];
      int first = spell == 0 ? 0 : ends[spell - 1] + 1;
      pieces.clear();
      Arrays.fill(features, 0);
      double survived = rows.isInexact(last) ? rows.after(last) : rows.stop(last);
      for (int row = first; row <= last; row++) {
        add(SURVIVED, row, rows.start(row), Math.min(rows.stop(row), survived));
        add(WITHIN, row, Math.max(rows.start(row), survived), rows.stop(row));
      }
      if (cure != null) {
        add(BEFORE, first, 0, rows.start(first));
        features[INCIDENCE] = cure.incidence().value(last, point);
      }
    }

    private void add(int feature, int row, double from, double to) {
      if (from < to) {
        addPiece(feature, row, 1, to);
        if (from > 0) {
          addPiece(feature, row, -1, from);
        }
      }
    }

    private void addPiece(int feature, int row, double sign, double time) {
      double z = z(row, time);
      Shape shape = distribution.cumulativeHazard(z);
      pieces.add(new Piece(feature, row, sign, z, shape));
      features[feature] += sign * shape.value();
    }

    private double z(int row, double time) {
      return (Math.log(time) - latency.value(row, point))
          / Math.exp(logScale(point, rows.stratum(row)));
    }

    private Jet feature(int feature) {
      return Jet.variable(feature, features[feature]);
    }

    private double logUnshown(int when) {
      return logUnshown == null ? 0 : logUnshown[when][index];
    }

    private boolean isKnownCure() {
      return logUnshown != null && rows.status(last) > SurvivalRows.EVENT;
    }

    double susceptible() {
      if (cure == null || rows.isEvent(last) || isKnownCure()) {
        return isKnownCure() ? 0 : 1;
      }
      Jet hazard = feature(BEFORE).plus(feature(SURVIVED));
      return Logistic.probability(
          cure.link().pending(feature(INCIDENCE), hazard).value
              - cure.link().cured(feature(INCIDENCE)).value
              - logUnshown(1));
    }

    /** Returns the spell's log-likelihood, without the log hazard of an exact event. */
    private Jet outer() {
      if (cure == null) {
        return rows.isInexact(last)
            ? feature(WITHIN).logFailure().minus(feature(SURVIVED))
            : feature(SURVIVED).negate();
      }
      CureLink link = cure.link();
      Jet zeta = feature(INCIDENCE);
      Jet hazard = feature(BEFORE).plus(feature(SURVIVED));
      Jet ending;
      if (rows.isEvent(last)) {
        ending =
            rows.isInexact(last)
                ? link.failingWithin(zeta, hazard, feature(WITHIN))
                : link.failing(zeta, hazard);
      } else {
        ending =
            isKnownCure()
                ? link.cured(zeta).plus(logUnshown(1))
                : link.waiting(zeta, hazard, logUnshown(1));
      }
      return features[BEFORE] == 0
          ? ending
          : ending.minus(link.waiting(zeta, feature(BEFORE), logUnshown(0)));
    }

    void addTo(Evaluation sums) {
      double weight = weights[index];
      Jet outer = outer();
      sums.value += weight * outer.value;
      for (Piece piece : pieces) {
        chain(
            sums,
            piece.row(),
            piece.z(),
            piece.shape(),
            weight * piece.sign() * outer.first[piece.feature()]);
      }
      if (rows.isEvent(last) && !rows.isInexact(last)) {
        double z = z(last, rows.stop(last));
        Shape hazard = distribution.logHazard(z);
        sums.value +=
            weight
                * (hazard.value()
                    - logScale(point, rows.stratum(last))
                    - Math.log(rows.stop(last)));
        chain(sums, last, z, hazard, weight);
        if (scales > 0) {
          sums.gradient[latency.end() + rows.stratum(last)] -= weight;
        }
      }
      if (cure != null) {
        cure.incidence().accumulate(sums, last, weight * outer.first[INCIDENCE], 0);
      }
      if (cure != null || rows.isInexact(last)) {
        addCurvature(sums.information, outer, weight);
      }
    }

    /** Adds a multiple of the derivatives of a function of a row's z. */
    private void chain(Evaluation sums, int row, double z, Shape shape, double factor) {
      double scale = Math.exp(logScale(point, rows.stratum(row)));
      latency.accumulate(
          sums,
          row,
          -factor * shape.slope() / scale,
          -factor * shape.curvature() / (scale * scale));
      if (scales > 0) {
        int at = latency.end() + rows.stratum(row);
        double mixed = factor * (z * shape.curvature() + shape.slope());
        sums.gradient[at] -= factor * z * shape.slope();
        sums.information[at][at] -= z * mixed;
        for (int i = 0; i < latency.size(); i++) {
          sums.information[at][i] -= mixed / scale * latency.cell(row, i);
        }
      }
    }

    /** The part of the information that comes from the outer function's own curvature. */
    private void addCurvature(double[][] information, Jet outer, double weight) {
      featureGradients();
      for (int a = 0; a < Jet.VARIABLES; a++) {
        for (int b = 0; b < Jet.VARIABLES; b++) {
          double factor = weight * outer.second[a * Jet.VARIABLES + b];
          for (int i = 0; i < point.length && factor != 0; i++) {
            double left = factor * gradients[a][i];
            for (int j = 0; j <= i && left != 0; j++) {
              information[i][j] -= left * gradients[b][j];
            }
          }
        }
      }
    }

    private void featureGradients() {
      Arrays.stream(gradients).forEach(gradient -> Arrays.fill(gradient, 0));
      for (Piece piece : pieces) {
        double slope = piece.sign() * piece.shape().slope();
        double perScale = slope / Math.exp(logScale(point, rows.stratum(piece.row())));
        for (int i = 0; i < latency.size(); i++) {
          gradients[piece.feature()][i] -= perScale * latency.cell(piece.row(), i);
        }
        if (scales > 0) {
          gradients[piece.feature()][latency.end() + rows.stratum(piece.row())] -=
              slope * piece.z();
        }
      }
      for (int i = 0; cure != null && i < cure.incidence().size(); i++) {
        gradients[INCIDENCE][cure.incidence().offset + i] = cure.incidence().cell(last, i);
      }
    }
  }
}
