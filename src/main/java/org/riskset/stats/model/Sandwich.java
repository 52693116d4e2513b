package org.riskset.stats.model;

import java.util.Arrays;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/** The variance V(Σuuᵀ)V, u being the score of each independent unit (Lin and Wei 1989). */
@FunctionalInterface
interface Sandwich {
  Sandwich BY_PATIENT = Sandwich::ofPatients;

  /** Returns the lower triangle of Σuuᵀ, from one patient's scores by column and then by row. */
  double[][] meat(SurvivalRows rows, double[][] scores);

  default double[][] variance(double[][] inverseInformation, SurvivalRows rows, double[][] scores) {
    double[][] meat = meat(rows, scores);
    Matrices.mirror(meat);
    return Matrices.sandwich(inverseInformation, meat);
  }

  /** Takes each row's cluster, numbered from 0. */
  static Sandwich byCluster(int[] clusterOfRow) {
    return (rows, scores) -> {
      Clusters clusters = Clusters.of(rows, clusterOfRow);
      double[] counts = rows.counts();
      double[][] sums =
          Arrays.stream(scores)
              .map(column -> clusters.sums(Matrices.product(column, counts)))
              .toArray(double[][]::new);
      return Arrays.stream(sums).map(own -> Matrices.times(sums, own)).toArray(double[][]::new);
    };
  }

  private static double[][] ofPatients(SurvivalRows rows, double[][] scores) {
    double[][] meat = new double[scores.length][scores.length];
    double[] sum = new double[scores.length];
    for (int row = 0; row < rows.size(); row++) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] = scores[i][row] + (rows.isSamePatient(row) ? sum[i] : 0);
        for (int j = 0; j <= i && !rows.isSamePatient(row + 1); j++) {
          meat[i][j] += rows.count(row) * sum[i] * sum[j];
        }
      }
    }
    return meat;
  }
}
