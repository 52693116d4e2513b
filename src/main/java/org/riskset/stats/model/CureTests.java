package org.riskset.stats.model;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;

/** The tests of Maller and Zhou (1996) on whether a cure model is called for. */
public final class CureTests {
  /**
   * The result of the test that follow-up was long enough for the susceptible to fail. A small p is
   * evidence that it was.
   *
   * @param statistic N, the number of events in (2t* − t_max, t*], where t* is the last event time
   *     and t_max the last observed time
   * @param alpha Maller and Zhou's (1 − N/n)ⁿ, which rejects far too often to be a p-value
   * @param p min(1, 0.75^(N − 1)), from N's limiting geometric distribution
   */
  public record FollowUp(long statistic, double alpha, double p) {}

  private CureTests() {}

  /**
   * Tests whether follow-up was long enough to tell cure from late failure.
   *
   * @param table the counts of one group, with at least one event
   * @param patients n, the number of patients in the table; only {@code alpha} depends on it
   * @throws IllegalArgumentException if there is no event
   */
  public static FollowUp sufficientFollowUp(RiskTable table, int patients) {
    int last =
        IntStream.range(0, table.size())
            .filter(i -> table.events(i) > 0)
            .max()
            .orElseThrow(() -> new IllegalArgumentException("There is no event"));
    double plateau = table.lastTime() - table.time(last);
    // The margin keeps rounding from moving an event that lies exactly on the window's edge.
    long events =
        IntStream.rangeClosed(0, last)
            .filter(i -> table.time(last) - table.time(i) < plateau * (1 - 1e-12))
            .mapToLong(table::events)
            .sum();
    return new FollowUp(
        events,
        Math.pow(1 - (double) events / patients, patients),
        Math.min(1, Math.pow(0.75, (double) events - 1)));
  }

  /**
   * Tests for a cured fraction, by the likelihood ratio of Weibull models with and without one.
   * Neither has covariates, and competing failures count as censored. The null hypothesis lies on
   * the boundary, so p is half the upper tail of χ²₁.
   *
   * @param rows data that {@link CureModel.Data} accepts, with no start below 0
   * @return the test, or null if either fit does not converge
   * @throws IllegalArgumentException if the rows do not meet those conditions
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static @Nullable ChiSquareTest immunes(SurvivalRows rows) {
    Design none = Design.empty(rows.size());
    double without = Parametric.fit(rows, none, Distribution.WEIBULL).logLikelihood();
    double with =
        ParametricCure.mixture(
                new CureModel.Data(rows, none, none, false),
                Distribution.WEIBULL,
                Bootstrap.NONE,
                CureModel.Start.COLD)
            .logLikelihood();
    ChiSquareTest test = ChiSquareTest.of(2 * (with - without), 1);
    return test == null ? null : new ChiSquareTest(test.statistic(), 1, test.p() / 2);
  }
}
