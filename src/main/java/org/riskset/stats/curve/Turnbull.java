package org.riskset.stats.curve;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.Sorted;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

/**
 * The non-parametric maximum likelihood survival curve for interval-censored times (Turnbull 1976),
 * with Frydman's (1994) support under late entry.
 *
 * <p>The curve can fall only within the innermost intervals, which run from the start of an
 * observed interval to the very next end or entry. The data do not say where within them it falls.
 *
 * <p>Errors come from the inverse of the information on the intervals that have mass; on exact
 * times they are Greenwood's. Limits are log-log. Errors and limits are NaN if more than 600
 * intervals have mass.
 */
public final class Turnbull {
  private static final int MOST_FOR_ERRORS = 600;

  /**
   * A fall of the curve somewhere in (after, time], or exactly at {@code time} if the two are
   * equal.
   *
   * @param after the start of the interval, exclusive
   * @param time the end of the interval, inclusive
   * @param mass how far the survival probability falls
   */
  public record Drop(double after, double time, double mass) {}

  private final List<Drop> drops = new ArrayList<>();
  private final StepCurve curve;
  private final IntervalLikelihood likelihood;

  private Turnbull(SurvivalRows rows, double z) {
    double[] lefts =
        Sorted.distinct(
            IntStream.range(0, rows.size()).mapToDouble(row -> left(rows, row)).toArray());
    double[] rights = support(rows, lefts);
    likelihood = new IntervalLikelihood(rights.length);
    for (int row = 0; row < rows.size(); row++) {
      int survived = Sorted.countUpTo(rights, left(rows, row));
      likelihood.addSurvival(Sorted.countUpTo(rights, rows.start(row)), survived, rows.count(row));
      if (rows.isEvent(row)) {
        likelihood.addFailure(survived, Sorted.countUpTo(rights, rows.stop(row)), rows.count(row));
      }
    }
    double[] hazards = likelihood.maximise();
    double[] variances = likelihood.cumulativeVariances(MOST_FOR_ERRORS);
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(1));
    double survival = 1;
    for (int j = 0; j < rights.length && survival > 0; j++) {
      if (hazards[j] > 0) {
        double after = lefts[Sorted.countBelow(lefts, rights[j]) - 1];
        drops.add(
            new Drop(
                Math.nextUp(after) == rights[j] ? rights[j] : after,
                rights[j],
                -survival * Math.expm1(-hazards[j])));
        survival *= Math.exp(-hazards[j]);
        steps.step(
            rights[j],
            survival == 0
                ? Estimate.ZERO
                : Interval.LOG_LOG.around(survival, survival * Math.sqrt(variances[j]), z));
      }
    }
    double last =
        IntStream.range(0, rows.size())
            .mapToDouble(rows::stop)
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
    curve = steps.endingAt(survival == 0 ? Double.POSITIVE_INFINITY : last);
  }

  /**
   * Estimates the curve by EM and the iterative convex minorant (Wellner and Zhan 1997). Competing
   * failures count as censored, and strata are ignored.
   *
   * @param rows the data, with intervals from {@link SurvivalRows#withIntervals}; an event without
   *     an interval is exact
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the fit; check {@link #converged()}
   * @throws IllegalArgumentException if an event's interval starts before its row, or the level is
   *     out of range
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Turnbull of(SurvivalRows rows, double level) {
    if (rows.hasIntervalBeforeItsRow()) {
      throw new IllegalArgumentException("An interval starts before its row");
    }
    return new Turnbull(rows, Normal.critical(level));
  }

  /** The last time at which the row is known to be free of the event. */
  private static double left(SurvivalRows rows, int row) {
    if (!rows.isEvent(row)) {
      return rows.stop(row);
    }
    return rows.isInexact(row) ? rows.after(row) : Math.nextDown(rows.stop(row));
  }

  /** The right ends of the innermost intervals. */
  private static double[] support(SurvivalRows rows, double[] lefts) {
    double[] ends =
        Sorted.distinct(
            IntStream.range(0, rows.size())
                .boxed()
                .flatMapToDouble(
                    r ->
                        rows.isEvent(r)
                            ? DoubleStream.of(rows.start(r), rows.stop(r))
                            : DoubleStream.of(rows.start(r)))
                .toArray());
    return IntStream.range(1, ends.length)
        .filter(i -> Sorted.countBelow(lefts, ends[i]) > Sorted.countBelow(lefts, ends[i - 1]))
        .mapToDouble(i -> ends[i])
        .toArray();
  }

  /**
   * Returns the intervals in which the curve falls, in order of time; empty if there is no event.
   */
  public List<Drop> drops() {
    return List.copyOf(drops);
  }

  /**
   * Estimates survival at a time.
   *
   * @return the estimate, or {@link Estimate#NONE} strictly inside a drop's interval or past the
   *     curve's end
   */
  public Estimate at(double time) {
    int next = curve.stepsUpTo(time);
    return next < drops.size() && drops.get(next).after() < time ? Estimate.NONE : curve.at(time);
  }

  /**
   * Returns the curve with each drop placed at the end of its interval. It ends at the last stop,
   * unless it reaches 0 and stays there for ever.
   */
  public StepCurve curve() {
    return curve;
  }

  /** Returns the log-likelihood at the last iteration, whether or not the fit converged. */
  public double logLikelihood() {
    return likelihood.value();
  }

  /** Returns whether the conditions for a maximum were met within 20,000 iterations. */
  public boolean converged() {
    return likelihood.converged();
  }
}
