package org.riskset.method.adjust;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.riskset.analysis.AnalysisContext;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.Sorted;

/**
 * The distinct combinations of the histories' first values, in order. There are usually far fewer
 * of them than histories, and a model needs no more.
 */
final class FirstValues {
  private final int[] rowOf;
  private final int[] counts;
  private final RowSet rows;

  FirstValues(
      AnalysisContext context,
      List<String> names,
      int[] patients,
      Function<String, double[]> values) {
    List<double[]> columns = names.stream().map(values).toList();
    rowOf = new int[patients.length];
    int size = 0;
    for (double[] column : columns) {
      size = split(column);
    }
    counts = new int[size];
    double[][] cells = new double[RowSet.VALUES + names.size()][size];
    for (int history = 0; history < patients.length; history++) {
      counts[rowOf[history]] += patients[history];
      for (int column = 0; column < names.size(); column++) {
        cells[RowSet.VALUES + column][rowOf[history]] = columns.get(column)[history];
      }
    }
    rows = new RowSet(names.stream().map(context::variable).toList(), cells, counts, new int[0]);
  }

  /** Parts the histories that differ in one more column, and returns the number of rows. */
  private int split(double[] column) {
    double[] values = Sorted.distinct(column);
    double[] joined = new double[rowOf.length];
    Arrays.setAll(
        joined, i -> (double) rowOf[i] * values.length + Sorted.countBelow(values, column[i]));
    double[] distinct = Sorted.distinct(joined);
    Arrays.setAll(rowOf, i -> Sorted.countBelow(distinct, joined[i]));
    return distinct.length;
  }

  /** They have values and counts, and no times. */
  RowSet rows() {
    return rows;
  }

  int[] counts() {
    return counts;
  }

  int rowOf(int history) {
    return rowOf[history];
  }
}
