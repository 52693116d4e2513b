package org.riskset.stats.states;

import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.Interval;

/**
 * The Kaplan-Meier curve of weighted patients, Π(1 − d/n) with d and n as sums of weights. It is
 * {@link AalenJohansen}'s estimate with one move, and has the same jackknife errors. Once it is 0,
 * its error and limits are NaN.
 */
public final class WeightedSurvival {
  private final AalenJohansen fit;
  private final StepCurve curve;
  private final double z;

  private WeightedSurvival(AalenJohansen fit, Interval interval, double z) {
    this.fit = fit;
    this.z = z;
    StepCurve living = fit.curve(0);
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(1));
    double survival = 1;
    for (int step = 0; step < living.steps() && survival > 0; step++) {
      survival = living.value(step).estimate();
      steps.step(
          living.time(step),
          survival == 0 ? Estimate.ZERO : interval.around(survival, living.value(step).se(), z));
    }
    curve = steps.endingAt(living.end());
  }

  /**
   * Estimates survival free of one move. The other moves count as censored.
   *
   * @param rows the histories of one group, with one living state; may be empty
   * @param event the final state to which that move leads
   * @param interval the scale of the confidence limits
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if there are several living states, or the level is out of
   *     range
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static WeightedSurvival of(StateRows rows, int event, Interval interval, double level) {
    return new WeightedSurvival(
        AalenJohansen.of(rows.onlyMovesTo(event), level), interval, Normal.critical(level));
  }

  /** Returns S(t). It ends at the last stop, unless it reaches 0 and stays there for ever. */
  public StepCurve curve() {
    return curve;
  }

  /**
   * Estimates the area under the curve from 0. There must be no event before time 0.
   *
   * @param horizon a finite time, 0 or more
   * @return the mean with the limits ± z·se; {@link Estimate#NONE} past the curve's end
   */
  public Estimate restrictedMean(double horizon) {
    Estimate since = fit.restrictedMean(0, horizon);
    return Estimate.symmetric(Math.min(horizon, fit.firstTime()) + since.estimate(), since.se(), z);
  }
}
