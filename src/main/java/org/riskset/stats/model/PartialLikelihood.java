package org.riskset.stats.model;

import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * Cox's log partial likelihood, Σ_events xβ − Σ_times Σ_k log s_k, where s_k is the sum of the risk
 * scores r = exp(xβ) at risk, less k/d of the d events' own under Efron's ties.
 *
 * <p>The information is Σ_rows e·xxᵀ − Σ_times Σ_k m_k m_kᵀ, e being a row's expected events and
 * m_k the mean of x that goes with s_k. So no matrix is kept for each time.
 */
final class PartialLikelihood {
  private static final double SMALLEST_PRODUCT = 1e-250;

  final RiskSets sets;
  final Predictors x;
  private final SurvivalRows rows;
  private final Ties ties;
  private final int[] events;

  PartialLikelihood(RiskSets sets, Predictors x, Ties ties) {
    this.sets = sets;
    this.x = x;
    this.rows = sets.rows;
    this.ties = ties;
    events = new int[sets.times.length];
    for (int row = 0; row < rows.size(); row++) {
      if (rows.isEvent(row)) {
        events[sets.last[row]] += rows.count(row);
      }
    }
  }

  Evaluation evaluate(double[] beta) {
    return new Sweep(beta).evaluation;
  }

  /** The sums at one value of β. */
  final class Sweep {
    final Evaluation evaluation = new Evaluation(x.width);

    /** Each row's risk score, times its count. */
    final double[] risk = new double[rows.size()];

    /** For each time, Σr and Σr·x over those at risk, and over the events. */
    final double[] atRisk;

    final double[] failing = new double[events.length * (x.width + 1)];

    /** For each time, the hazard Σ1/s_k, and the part of it that its own events do not bear. */
    final double[] hazard = new double[events.length];

    final double[] spared = new double[events.length];

    /** Each row's expected events. */
    final double[] expected;

    Sweep(double[] beta) {
      for (int row = 0; row < risk.length; row++) {
        double linear = x.linear(row, beta);
        risk[row] = rows.count(row) * Math.exp(linear);
        if (rows.isEvent(row)) {
          evaluation.value += rows.count(row) * linear;
          RiskSets.add(failing, sets.last[row], risk[row], x, row);
        }
      }
      atRisk = sets.sumOverRows(risk, x);
      for (int time = 0; time < events.length; time++) {
        addTime(time);
      }
      expected = sets.sumOverTimes(hazard);
      for (int row = 0; row < risk.length; row++) {
        addRow(row);
      }
      Matrices.mirror(evaluation.information);
    }

    /** Works with s_k as a share u of the whole risk set, so that its square cannot overflow. */
    private void addTime(int time) {
      int at = time * (x.width + 1);
      double total = atRisk[at];
      int steps = ties == Ties.EFRON ? events[time] : 1;
      double each = (double) events[time] / steps;
      double inverse = 0;
      double gone = 0;
      double[] squares = new double[3]; // Σ fⁿ/u² for n = 0, 1, 2, where f = k/d
      double product = 1;
      for (int k = 0; k < steps; k++) {
        double f = (double) k / steps;
        double u = 1 - f * failing[at] / total;
        double weight = each / u;
        inverse += weight;
        gone += f * weight;
        squares[0] += weight / u;
        squares[1] += f * weight / u;
        squares[2] += f * f * weight / u;
        product *= u;
        if (product < SMALLEST_PRODUCT) {
          evaluation.value -= Math.log(product);
          product = 1;
        }
      }
      evaluation.value -= Math.log(product) + events[time] * Math.log(total);
      hazard[time] = inverse / total;
      spared[time] = gone / total;
      subtractMeans(at + 1, 1 / total, squares);
    }

    private void subtractMeans(int at, double perTotal, double[] squares) {
      for (int i = 0; i < x.width; i++) {
        double all = atRisk[at + i] * perTotal;
        double own = failing[at + i] * perTotal;
        double withAll = (squares[0] * all - squares[1] * own) * perTotal;
        double withOwn = (squares[2] * own - squares[1] * all) * perTotal;
        for (int j = 0; j <= i; j++) {
          evaluation.information[i][j] -= withAll * atRisk[at + j] + withOwn * failing[at + j];
        }
      }
    }

    private void addRow(int row) {
      boolean event = rows.isEvent(row);
      double exposure = expected[row] - (event ? spared[sets.last[row]] : 0);
      expected[row] = exposure == 0 ? 0 : risk[row] * exposure;
      double residual = (event ? rows.count(row) : 0) - expected[row];
      int at = row * x.width;
      for (int i = 0; i < x.width; i++) {
        evaluation.gradient[i] += residual * x.cells[at + i];
        double weighted = expected[row] * x.cells[at + i];
        double[] information = evaluation.information[i];
        for (int j = 0; j <= i; j++) {
          information[j] += weighted * x.cells[at + j];
        }
      }
    }
  }
}
