package org.riskset.stats.model;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.riskset.stats.SurvivalRows;

/**
 * The likelihood of times that are seen only because they came by a limit: each patient's usual
 * part, divided by F(limit). That divisor is the likelihood of an event somewhere in (0, limit].
 */
final class RightTruncated implements Likelihood {
  private final TimeLikelihood seen;
  private final TimeLikelihood byLimit;

  RightTruncated(TimeLikelihood seen, double[] limits) {
    this.seen = seen;
    SurvivalRows rows = seen.rows;
    IntPredicate sound =
        row -> rows.isEvent(row) && rows.start(row) == 0 && limits[row] >= rows.stop(row);
    if (limits.length != rows.size() || !IntStream.range(0, rows.size()).allMatch(sound)) {
      throw new IllegalArgumentException(
          "Each row runs from 0 to an event, at or before its limit");
    }
    double[] zeros = new double[rows.size()];
    SurvivalRows untilLimits =
        SurvivalRows.of(
                zeros,
                limits,
                IntStream.range(0, rows.size()).map(rows::status).toArray(),
                IntStream.range(0, rows.size()).map(rows::count).toArray(),
                IntStream.range(0, rows.size()).map(rows::stratum).toArray())
            .withIntervals(zeros);
    byLimit = new TimeLikelihood(untilLimits, seen.distribution, seen.latency, null);
  }

  @Override
  public Evaluation evaluate(double[] point) {
    Evaluation sums = seen.evaluate(point);
    Evaluation divisor = byLimit.evaluate(point);
    sums.value -= divisor.value;
    for (int i = 0; i < point.length; i++) {
      sums.gradient[i] -= divisor.gradient[i];
      for (int j = 0; j < point.length; j++) {
        sums.information[i][j] -= divisor.information[i][j];
      }
    }
    return sums;
  }

  @Override
  public double reach(int parameter) {
    return seen.reach(parameter);
  }
}
