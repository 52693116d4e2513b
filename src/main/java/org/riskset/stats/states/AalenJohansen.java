package org.riskset.stats.states;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.Interval;

/**
 * The probability of being in each state, p(t) = p₀·Π(I + dA) (Aalen and Johansen 1978). p₀ has the
 * states' shares among the stays that start first, and dA the share of those at risk in each state
 * who move to each other one. Both are weighted.
 *
 * <p>Tied moves make one step, and those censored at a time are at risk for its moves. While nobody
 * is at risk in a state, nobody leaves it.
 *
 * <p>Errors are the infinitesimal jackknife's, √Σ(w·∂p/∂w)² over the patients' weights w, and
 * include the error of p₀. Limits are log-log. A probability that has fallen to 0 or risen to 1 has
 * an error of 0 and NaN for its limits. The cost is that of sorting the stays.
 */
public final class AalenJohansen {
  private final Flows flows;
  private final List<StepCurve> curves;
  private final double z;

  private AalenJohansen(StateRows rows, double z) {
    this.z = z;
    flows = new Flows(rows, Flows.Effects.moving(rows.states()));
    Jackknife jackknife = new Jackknife(flows);
    List<StepCurve.Builder> steps =
        IntStream.range(0, rows.states())
            .mapToObj(state -> StepCurve.startingAt(estimate(jackknife, state, true)))
            .toList();
    jackknife.run((time, state) -> steps.get(state).step(time, estimate(jackknife, state, false)));
    double end = jackknife.end();
    curves = steps.stream().map(own -> own.endingAt(end)).toList();
  }

  /**
   * Estimates every state's probability.
   *
   * @param rows the histories of one group; may be empty
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @throws IllegalArgumentException if the level is out of range
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static AalenJohansen of(StateRows rows, double level) {
    return new AalenJohansen(rows, Normal.critical(level));
  }

  private Estimate estimate(Jackknife jackknife, int state, boolean first) {
    double p = jackknife.value(state);
    if (p > 0 && p < 1 && !jackknife.isAlone(state)) {
      return Interval.LOG_LOG.around(p, jackknife.error(state), z);
    }
    double certain = p > 0 ? 1 : 0;
    return first ? Estimate.exactly(certain) : new Estimate(certain, 0, Double.NaN, Double.NaN);
  }

  /**
   * Returns a state's probability. It starts at the state's share, and steps at each move into or
   * out of the state. It ends at the last stop, unless no probability is left in a living state.
   *
   * @param state from 0 to the number of states less 1
   */
  public StepCurve curve(int state) {
    return curves.get(state);
  }

  /** Returns the first start, at which the shares are taken; NaN if there is no stay. */
  public double firstTime() {
    return flows.times.length == 0 ? Double.NaN : flows.times[0];
  }

  /** Returns the distinct times at which stays stop, in increasing order, as a new array. */
  public double[] stops() {
    return IntStream.range(0, flows.times.length)
        .filter(time -> flows.stopping.first(time) < flows.stopping.first(time + 1))
        .mapToDouble(time -> flows.times[time])
        .toArray();
  }

  /**
   * Estimates the mean time in a state, which is the area under its curve from {@link #firstTime}.
   *
   * @param state from 0 to the number of states less 1
   * @param horizon a finite time
   * @return the mean in units of time, with its jackknife error and the limits ± z·se. It is 0 if
   *     the horizon is not after the first time, and {@link Estimate#NONE} past the curve's end.
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Estimate restrictedMean(int state, double horizon) {
    return horizon > curve(state).end()
        ? Estimate.NONE
        : new TimeInState(flows, state, horizon).estimate(z);
  }
}
