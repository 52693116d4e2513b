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
 * The non-parametric maximum likelihood curve for interval-censored times (Turnbull 1976), with
 * Frydman's (1994) support under late entry.
 *
 * <p>The curve can fall only within the innermost intervals, which run from the start of an
 * observed interval to the very next end or entry, and the data do not say where within them. Its
 * errors come from the inverse of the information on the intervals that have mass; on exact times
 * they are Greenwood's.
 */
public final class Turnbull {
  private static final int MOST_FOR_ERRORS = 600;

  /**
   * The curve falls by {@code mass} somewhere in (after, time], or at {@code time} if they are
   * equal.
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

  /** An inexact event's interval must lie within its row. Competing failures count as censored. */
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

  public List<Drop> drops() {
    return List.copyOf(drops);
  }

  /** There is none strictly inside a drop's interval, or past the end of follow-up. */
  public Estimate at(double time) {
    int next = curve.stepsUpTo(time);
    return next < drops.size() && drops.get(next).after() < time ? Estimate.NONE : curve.at(time);
  }

  /** With each drop at the end of its interval. */
  public StepCurve curve() {
    return curve;
  }

  public double logLikelihood() {
    return likelihood.value();
  }

  public boolean converged() {
    return likelihood.converged();
  }
}
