package org.riskset.stats.model;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * Cox's log partial likelihood, Σ_events xβ − Σ_times Σ_k log s_k, where s_k is the sum of the risk
 * scores r = exp(xβ) at risk, less k/d of the d events' own under Efron's ties.
 *
 * <p>The information is Σ_rows e·xxᵀ − Σ_times Σ_k m_k m_kᵀ, e being a row's expected events and
 * m_k the mean of x that goes with s_k. So no matrix is kept for each time.
 */
final class PartialLikelihood implements Likelihood {
  private static final double SMALLEST_PRODUCT = 1e-250;

  final RiskSets sets;
  final Predictors x;
  final SurvivalRows rows;

  /** How many events each time has. */
  final double[] events;

  private final Ties ties;
  private final double[] weights;

  PartialLikelihood(RiskSets sets, Predictors x, Ties ties) {
    this(
        sets,
        x,
        ties,
        IntStream.range(0, sets.rows.size()).mapToDouble(sets.rows::count).toArray());
  }

  /** Each row stands for its weight in patients. Under Efron's ties, an event's must be whole. */
  PartialLikelihood(RiskSets sets, Predictors x, Ties ties, double[] weights) {
    this.sets = sets;
    this.x = x;
    this.rows = sets.rows;
    this.ties = ties;
    this.weights = weights;
    events = new double[sets.times.length];
    for (int row = 0; row < rows.size(); row++) {
      if (rows.isEvent(row)) {
        events[sets.last[row]] += weights[row];
      }
    }
  }

  @Override
  public double reach(int parameter) {
    return x.reach(parameter);
  }

  @Override
  public Evaluation evaluate(double[] beta) {
    return new Sweep(beta).evaluation();
  }

  /** The sums at one value of β. */
  final class Sweep {
    /** Each row's risk score, and that times its weight. */
    final double[] score = new double[rows.size()];

    final double[] risk = new double[rows.size()];

    /** For each time, Σr and Σr·x over those at risk, and over the events. */
    private final double[] atRisk;

    private final double[] failing = new double[events.length * (x.width + 1)];

    /** For each time, the hazard Σ1/s_k, and the part of it that its own events do not bear. */
    final double[] hazard = new double[events.length];

    final double[] spared = new double[events.length];

    /** For each time, Σ fⁿ/u² for n = 0, 1, 2, where f = k/d and u is s_k as a share of Σr. */
    private final double[][] squares = new double[3][events.length];

    private double value;

    Sweep(double[] beta) {
      for (int row = 0; row < risk.length; row++) {
        double linear = x.linear(row, beta);
        score[row] = Math.exp(linear);
        risk[row] = weights[row] * score[row];
        if (rows.isEvent(row)) {
          value += weights[row] * linear;
          RiskSets.add(failing, sets.last[row], risk[row], x, row);
        }
      }
      atRisk = sets.sumOverRows(risk, x);
      for (int time = 0; time < events.length; time++) {
        if (events[time] > 0) {
          addTime(time);
        }
      }
    }

    /** Works with shares of the whole risk set, whose squares cannot overflow. */
    private void addTime(int time) {
      double total = total(time);
      double own = failing[time * (x.width + 1)] / total;
      int steps = ties == Ties.EFRON ? (int) events[time] : 1;
      double each = events[time] / steps;
      double product = 1;
      for (int k = 0; k < steps; k++) {
        double f = (double) k / steps;
        double u = 1 - f * own;
        double inverse = 1 / u;
        hazard[time] += each * inverse;
        spared[time] += f * inverse;
        squares[0][time] += each * inverse * inverse;
        squares[1][time] += f * inverse * inverse;
        squares[2][time] += f * f * inverse * inverse;
        product *= u;
        if (product < SMALLEST_PRODUCT) {
          value -= Math.log(product);
          product = 1;
        }
      }
      value -= Math.log(product) + events[time] * Math.log(total);
      hazard[time] /= total;
      spared[time] /= total;
    }

    double events(int time) {
      return events[time];
    }

    /** Σr over those at risk. */
    double total(int time) {
      return atRisk[time * (x.width + 1)];
    }

    /** Σ 1/s_k². */
    double hazardVariance(int time) {
      return squares[0][time] / total(time) / total(time);
    }

    /** Σ m_k/d: what an event's x is compared with. */
    double mean(int time, int column) {
      int at = time * (x.width + 1) + 1 + column;
      return (atRisk[at] * hazard[time] - failing[at] * spared[time]) / events[time];
    }

    /**
     * For each time, Σ m_k/s_k, or with {@code power} 1 the part that its own events do not bear.
     */
    double[] meanHazard(int column, int power) {
      double[] sums = new double[events.length];
      for (int time = 0; time < sums.length; time++) {
        int at = time * (x.width + 1) + 1 + column;
        sums[time] =
            (atRisk[at] * squares[power][time] - failing[at] * squares[power + 1][time])
                / total(time)
                / total(time);
      }
      return sums;
    }

    /**
     * For each row, r times the sum of a measure over its times, less its own event's spared part.
     */
    double[] borne(double[] measure, double[] sparedPart) {
      double[] sums = sets.sumOverTimes(measure);
      for (int row = 0; row < sums.length; row++) {
        double exposure = sums[row] - (rows.isEvent(row) ? sparedPart[sets.last[row]] : 0);
        sums[row] = exposure == 0 ? 0 : risk[row] * exposure;
      }
      return sums;
    }

    Evaluation evaluation() {
      Evaluation evaluation = derivatives(time -> 1);
      evaluation.value = value;
      return evaluation;
    }

    /** The score and the information, with each time's term multiplied by a factor. */
    Evaluation derivatives(IntToDoubleFunction factor) {
      Evaluation sums = new Evaluation(x.width);
      double[] factors = IntStream.range(0, events.length).mapToDouble(factor).toArray();
      double[] expected =
          borne(Matrices.product(hazard, factors), Matrices.product(spared, factors));
      for (int row = 0; row < expected.length; row++) {
        double observed = rows.isEvent(row) ? weights[row] * factors[sets.last[row]] : 0;
        x.accumulate(sums, row, observed - expected[row], expected[row]);
      }
      for (int time = 0; time < events.length; time++) {
        if (events[time] > 0) {
          subtractMeans(sums.information, time, factors[time]);
        }
      }
      Matrices.mirror(sums.information);
      return sums;
    }

    private void subtractMeans(double[][] information, int time, double factor) {
      int at = time * (x.width + 1) + 1;
      double perTotal = 1 / total(time);
      for (int i = 0; i < x.width; i++) {
        double all = factor * atRisk[at + i] * perTotal;
        double own = factor * failing[at + i] * perTotal;
        double withAll = (squares[0][time] * all - squares[1][time] * own) * perTotal;
        double withOwn = (squares[2][time] * own - squares[1][time] * all) * perTotal;
        for (int j = 0; j <= i; j++) {
          information[i][j] -= withAll * atRisk[at + j] + withOwn * failing[at + j];
        }
      }
    }
  }
}
