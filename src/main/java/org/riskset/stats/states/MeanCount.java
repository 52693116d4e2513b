package org.riskset.stats.states;

import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.StepCurve;

/**
 * The mean number of recurrent events for each patient, Σ S(u−)·d/n, where S is the Kaplan-Meier
 * curve of death (Ghosh and Lin 2000). The dead have no more events, and stay in the denominator.
 *
 * <p>An event and a death at one time both count. Errors are the infinitesimal jackknife's, so they
 * allow for some patients' having more events than others. Limits are on the log scale.
 */
public final class MeanCount {
  /** The one living state. A stay that leads to it ends in censoring. */
  public static final int ALIVE = 0;

  /** Ends a stay with an event, after which the patient lives on. */
  public static final int EVENT = 1;

  /** Ends a stay with death. */
  public static final int DEATH = 2;

  /** Ends a stay with both. */
  public static final int EVENT_AND_DEATH = 3;

  /** Events are summed in a state of their own, which takes nobody from the living. */
  private static final Flows.Effects EFFECTS =
      new Flows.Effects(
          new int[] {ALIVE, EVENT, DEATH, EVENT}, new boolean[] {false, false, true, true});

  private MeanCount() {}

  /** Starts collecting histories, whose stays are in {@link #ALIVE} and lead to a constant here. */
  public static StateRows.Builder builder() {
    return StateRows.builder(1, EVENT_AND_DEATH + 1);
  }

  /**
   * Estimates the mean count.
   *
   * @param rows the histories of one group, from {@link #builder}; may be empty
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return a curve that starts at 0 and ends at the last stop. Once everyone at risk has died, it
   *     stays constant for ever and ignores later entries.
   * @throws IllegalArgumentException if the rows have other states, or the level is out of range
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static StepCurve of(StateRows rows, double level) {
    if (rows.living() != 1 || rows.states() != EVENT_AND_DEATH + 1) {
      throw new IllegalArgumentException("The rows must come from MeanCount.builder()");
    }
    double z = Normal.critical(level);
    Jackknife jackknife = new Jackknife(new Flows(rows, EFFECTS));
    StepCurve.Builder steps = StepCurve.startingAt(Estimate.exactly(0));
    jackknife.run(
        (time, state) -> {
          if (state == EVENT && jackknife.value(EVENT) > 0) {
            steps.step(time, Estimate.positive(jackknife.value(EVENT), jackknife.error(EVENT), z));
          }
        });
    return steps.endingAt(jackknife.end());
  }
}
