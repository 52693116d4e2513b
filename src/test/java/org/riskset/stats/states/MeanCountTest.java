package org.riskset.stats.states;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.riskset.stats.states.MeanCount.ALIVE;
import static org.riskset.stats.states.MeanCount.DEATH;
import static org.riskset.stats.states.MeanCount.EVENT;
import static org.riskset.stats.states.MeanCount.EVENT_AND_DEATH;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.riskset.stats.Estimate;
import org.riskset.stats.Simulation;
import org.riskset.stats.StepCurve;

class MeanCountTest {
  /**
   * One has events at 1 and 3, one an event and death at 2, one dies at 1, and one is lost at 2.
   */
  private static StepCurve four(double... weights) {
    StateRows.Builder rows = MeanCount.builder();
    rows.history(1, weights[0]);
    rows.stay(0, 1, ALIVE, EVENT);
    rows.stay(1, 3, ALIVE, EVENT);
    rows.stay(3, 4, ALIVE, ALIVE);
    rows.history(1, weights[1]);
    rows.stay(0, 2, ALIVE, EVENT_AND_DEATH);
    rows.history(1, weights[2]);
    rows.stay(0, 1, ALIVE, DEATH);
    rows.history(1, weights[3]);
    rows.stay(0, 2, ALIVE, ALIVE);
    return MeanCount.of(rows.build(), 0.95);
  }

  /** On paper: 1/4 at time 1, then (3/4)(1/3) at 2, and then (1/2)(1/1) at 3. */
  @Test
  void anEventWithADeathCountsAsBoth() {
    StepCurve curve = four(1, 1, 1, 1);
    assertThat(DoubleStream.of(0, 1, 2, 3).map(time -> curve.at(time).estimate()).toArray())
        .containsExactly(new double[] {0, 0.25, 0.5, 1}, within(1e-12));
    // By time 2 the four have had 1, 1, 0 and 0.
    assertThat(curve.at(2).se()).isCloseTo(0.25, within(1e-12));
    assertThat(curve.at(5)).isEqualTo(Estimate.NONE);
  }

  @Test
  void theErrorIsThatOfMovingEachWeightALittle() {
    double[] weights = {1.5, 0.4, 2, 3};
    double variance = 0;
    for (int i = 0; i < weights.length; i++) {
      double[] moved = weights.clone();
      moved[i] *= 1 + 1e-7;
      variance +=
          Math.pow((four(moved).at(3).estimate() - four(weights).at(3).estimate()) / 1e-7, 2);
    }
    assertThat(four(weights).at(3).se()).isCloseTo(Math.sqrt(variance), within(1e-6));
  }

  /** Events come at the rate 1 or 3, and death at 0.5, so the mean is 4(1 − exp(−t/2)). */
  @Test
  void theLimitsCoverTheTruthWhenSomePatientsHaveMoreEvents() {
    Simulation.estimates(
        1000,
        4 * (1 - Math.exp(-1)),
        0,
        random -> {
          StateRows.Builder rows = MeanCount.builder();
          for (int i = 0; i < 150; i++) {
            follow(random, rows);
          }
          return MeanCount.of(rows.build(), 0.95).at(2);
        });
  }

  private static void follow(Random random, StateRows.Builder rows) {
    double rate = random.nextBoolean() ? 1 : 3;
    double death = Simulation.exponential(random, 0.5);
    double end = Math.min(death, 5 * random.nextDouble());
    rows.history(1, 1);
    for (double time = 0; time < end; ) {
      double event = time + Simulation.exponential(random, rate);
      rows.stay(
          time, Math.min(event, end), ALIVE, event < end ? EVENT : end == death ? DEATH : ALIVE);
      time = event;
    }
  }
}
