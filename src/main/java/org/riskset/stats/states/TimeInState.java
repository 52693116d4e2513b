package org.riskset.stats.states;

import org.riskset.stats.Estimate;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;

/**
 * The area under one state's curve, with its jackknife error. It goes backwards through time, so
 * that it knows at each move how much time in the state that move gains or loses.
 */
final class TimeInState {
  private final Flows flows;
  private final StateRows rows;

  /** The time in the state, up to the horizon, that awaits someone who is now in each state. */
  private final double[] awaited;

  /** What being at risk in each state at all later times takes from the area's derivative. */
  private final double[] expected;

  /** The area's derivative by the weight of one patient of each history. */
  private final double[] influences;

  private final double[] gains;

  TimeInState(Flows flows, int state, double horizon) {
    this.flows = flows;
    rows = flows.rows;
    awaited = new double[flows.states];
    expected = new double[flows.states];
    influences = new double[rows.count.length];
    gains = flows.scratch();
    double until = horizon;
    for (int time = flows.times.length - 1; time >= 0; time--) {
      if (flows.times[time] < horizon) {
        Interrupts.check();
        awaited[state] += until - flows.times[time];
        until = flows.times[time];
        stepBack(time);
      }
    }
  }

  private void stepBack(int time) {
    int first = flows.first[time];
    for (int flow = first; flow < flows.first[time + 1]; flow++) {
      gains[flow - first] = awaited[flows.to[flow]] - awaited[flows.from[flow]];
    }
    for (int place = flows.starting.first(time); place < flows.starting.first(time + 1); place++) {
      int stay = flows.starting.stay(place);
      influences[rows.history[stay]] -= expected[rows.state[stay]];
    }
    for (int place = flows.stopping.first(time); place < flows.stopping.first(time + 1); place++) {
      int stay = flows.stopping.stay(place);
      int flow = flows.flowOf[stay];
      influences[rows.history[stay]] +=
          expected[rows.state[stay]] + (flow < 0 ? 0 : flows.leverage[flow] * gains[flow - first]);
    }
    for (int flow = first; flow < flows.first[time + 1]; flow++) {
      double gain = flows.rate[flow] * gains[flow - first];
      expected[flows.from[flow]] += flows.leverage[flow] * gain;
      awaited[flows.from[flow]] += gain;
    }
  }

  Estimate estimate(double z) {
    double area = Matrices.dot(flows.shares, awaited);
    double[] whole = influences.clone();
    for (int place = 0; place < flows.starting.first(1); place++) {
      int stay = flows.starting.stay(place);
      whole[rows.history[stay]] += (awaited[rows.state[stay]] - area) / flows.firstMass;
    }
    double variance = 0;
    for (int history = 0; history < whole.length; history++) {
      double weighted = rows.weight[history] * whole[history];
      variance += rows.count[history] * weighted * weighted;
    }
    return Estimate.symmetric(Math.max(0, area), Math.sqrt(variance), z);
  }
}
