package org.riskset.stats.model;

import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/** Each row's part in the score of a partial likelihood, for one of its patients. */
final class ScoreResiduals {
  private ScoreResiduals() {}

  /**
   * Returns them by column and then by row, with the terms for estimating any weights.
   *
   * @param factors by which each time's term is multiplied
   */
  static double[][] of(
      PartialLikelihood likelihood, PartialLikelihood.Sweep sweep, double[] factors) {
    RiskSets sets = likelihood.sets;
    SurvivalRows rows = likelihood.rows;
    Predictors x = likelihood.x;
    double[] hazard = Matrices.product(sweep.hazard, factors);
    double[] expected = sweep.borne(hazard, Matrices.product(sweep.spared, factors));
    double[][] scores = new double[x.width][];
    for (int j = 0; j < x.width; j++) {
      double[] meanHazard = Matrices.product(sweep.meanHazard(j, 0), factors);
      scores[j] = sweep.borne(meanHazard, Matrices.product(sweep.meanHazard(j, 1), factors));
      for (int row = 0; row < rows.size(); row++) {
        scores[j][row] = (scores[j][row] - expected[row] * x.cells[j][row]) / rows.count(row);
      }
      for (int row : sets.failing) {
        int time = sets.last[row];
        scores[j][row] += factors[time] * (x.cells[j][row] - sweep.mean(time, j));
      }
      for (Tail tail : sets.tails) {
        tail.addInfluence(scores[j], sweep, x.cells[j], hazard, meanHazard);
      }
    }
    return scores;
  }
}
