package org.riskset.stats.model;

import java.util.Arrays;
import org.riskset.stats.Matrices;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * Groups a covariate into at most sixty bins of about equal counts, each represented by its mean.
 */
final class Bins {
  private static final int MOST = 60;

  final double[] centres;
  final double[] counts;
  private final int[] ofRow;

  Bins(SurvivalRows rows, double[] values) {
    double[] distinct = Sorted.distinct(values);
    double[] sizes = new double[distinct.length];
    for (int row = 0; row < values.length; row++) {
      sizes[Sorted.countBelow(distinct, values[row])] += rows.count(row);
    }
    double[] below = Matrices.cumulative(sizes);
    double[] labels = new double[distinct.length];
    Arrays.setAll(
        labels,
        i -> distinct.length <= MOST ? i : Math.floor(below[i] * MOST / below[distinct.length]));
    double[] used = Sorted.distinct(labels);
    ofRow =
        Arrays.stream(values)
            .mapToInt(value -> Sorted.countBelow(used, labels[Sorted.countBelow(distinct, value)]))
            .toArray();
    centres = new double[used.length];
    counts = new double[used.length];
    for (int i = 0; i < distinct.length; i++) {
      centres[Sorted.countBelow(used, labels[i])] += sizes[i] * distinct[i];
      counts[Sorted.countBelow(used, labels[i])] += sizes[i];
    }
    Arrays.setAll(centres, bin -> centres[bin] / counts[bin]);
  }

  int size() {
    return centres.length;
  }

  int of(int row) {
    return ofRow[row];
  }

  double[] weightsAround(int bin, double bandwidth) {
    return Arrays.stream(centres)
        .map(centre -> Beran.kernel(centre - centres[bin], bandwidth))
        .toArray();
  }
}
