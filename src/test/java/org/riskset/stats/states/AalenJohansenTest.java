package org.riskset.stats.states;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.stats.Estimate;
import org.riskset.stats.Simulation;
import org.riskset.stats.states.PlainJackknife.Patient;
import org.riskset.stats.states.PlainJackknife.Stay;

class AalenJohansenTest {
  private static final Offset<Double> EXACT = within(1e-11);
  private static final int WELL = 0;
  private static final int ILL = 1;
  private static final int DEAD = 2;

  private static Patient patient(double weight, Stay... stays) {
    return new Patient(weight, List.of(stays));
  }

  /** Equal neighbours become one history with a count. */
  private static AalenJohansen fit(int living, int states, List<Patient> patients) {
    StateRows.Builder rows = StateRows.builder(living, states);
    patients.stream()
        .collect(
            Collectors.groupingBy(patient -> patient, LinkedHashMap::new, Collectors.counting()))
        .forEach(
            (patient, count) -> {
              rows.history(count.intValue(), patient.weight());
              patient
                  .stays()
                  .forEach(stay -> rows.stay(stay.start(), stay.stop(), stay.state(), stay.next()));
            });
    return AalenJohansen.of(rows.build(), 0.95);
  }

  /** On paper: with nobody lost, these are the plain shares of four, with binomial errors. */
  @Test
  void withoutCensoringItCountsThePatients() {
    AalenJohansen fit =
        fit(
            2,
            3,
            List.of(
                patient(1, new Stay(0, 1, WELL, ILL), new Stay(1, 3, ILL, DEAD)),
                patient(1, new Stay(0, 2, WELL, DEAD)),
                patient(1, new Stay(0, 4, WELL, WELL)),
                patient(1, new Stay(0, 4, ILL, ILL))));
    int[][] inState = {{3, 1, 0}, {2, 2, 0}, {1, 2, 1}, {1, 1, 2}, {1, 1, 2}};
    for (int time = 0; time < inState.length; time++) {
      for (int state = 0; state < 3; state++) {
        double share = inState[time][state] / 4.0;
        assertThat(fit.curve(state).at(time).estimate()).isCloseTo(share, EXACT);
        assertThat(fit.curve(state).at(time).se())
            .isCloseTo(Math.sqrt(share * (1 - share) / 4), EXACT);
      }
    }
    // The four were ill for 2, 0, 0 and 4.
    assertThat(fit.restrictedMean(ILL, 4).estimate()).isCloseTo(1.5, EXACT);
    assertThat(fit.restrictedMean(ILL, 4).se()).isCloseTo(Math.sqrt(11) / 4, EXACT);
    assertThat(fit.curve(DEAD).at(4.5)).isEqualTo(Estimate.NONE);
    assertThat(fit.restrictedMean(ILL, 4.5)).isEqualTo(Estimate.NONE);
    assertThat(fit.stops()).containsExactly(1, 2, 3, 4);
  }

  /**
   * R's survival 3.5-3: survfit(Surv(start, stop, to) ~ 1, id, istate, weights, influence = TRUE).
   */
  @Test
  void itAgreesWithSurvfitUnderWeightsAndLateEntry() {
    AalenJohansen fit =
        fit(
            2,
            3,
            List.of(
                patient(
                    1.5,
                    new Stay(0, 2, WELL, ILL),
                    new Stay(2, 5, ILL, WELL),
                    new Stay(5, 9, WELL, WELL)),
                patient(0.5, new Stay(0, 2, WELL, DEAD)),
                patient(
                    2,
                    new Stay(0, 3, ILL, WELL),
                    new Stay(3, 6, WELL, ILL),
                    new Stay(6, 8, ILL, DEAD)),
                patient(1, new Stay(0, 5, WELL, WELL)),
                patient(3, new Stay(2, 4, WELL, ILL), new Stay(4, 9, ILL, ILL)),
                patient(1, new Stay(3, 5, ILL, DEAD)),
                patient(2.5, new Stay(0, 7, WELL, DEAD))));
    double[] shares = {0.14991087344, 0.27008912656, 0.58};
    double[] errors = {0.137192855277, 0.213477037437, 0.215928639848};
    for (int state = 0; state < 3; state++) {
      assertThat(fit.curve(state).at(8).estimate()).isCloseTo(shares[state], EXACT);
      assertThat(fit.curve(state).at(8).se()).isCloseTo(errors[state], EXACT);
    }
  }

  @Test
  void anEmptiedStateHasNoLimitsAndTheDeadStayDead() {
    AalenJohansen fit =
        fit(
            1,
            2,
            List.of(
                patient(0.1, new Stay(0, 1, 0, 1)),
                patient(0.2, new Stay(0, 2, 0, 1)),
                patient(0.7, new Stay(0, 2, 0, 1)),
                patient(1, new Stay(3, 5, 0, 0))));
    assertThat(fit.curve(0).at(0)).isEqualTo(Estimate.exactly(1));
    assertThat(fit.curve(0).at(99)).isEqualTo(new Estimate(0, 0, Double.NaN, Double.NaN));
    assertThat(fit.curve(1).at(99)).isEqualTo(new Estimate(1, 0, Double.NaN, Double.NaN));
    assertThat(fit.restrictedMean(1, 10).estimate()).isCloseTo(8.1, EXACT);
  }

  @Test
  void nobodyGivesNoEstimate() {
    AalenJohansen fit = fit(2, 3, List.of());
    assertThat(fit.curve(WELL).at(0)).isEqualTo(Estimate.NONE);
    assertThat(fit.restrictedMean(WELL, 1)).isEqualTo(Estimate.NONE);
  }

  @Test
  void staysThatOverlapAreRefused() {
    List<Patient> twice = List.of(patient(1, new Stay(0, 2, WELL, ILL), new Stay(1, 3, ILL, ILL)));
    assertThatThrownBy(() -> fit(2, 3, twice)).isInstanceOf(IllegalArgumentException.class);
  }

  /**
   * Three living states and two final ones, with returns, gaps and late entry. Few patients empty
   * states, a coarse grain ties the times, and a fine one makes long ranges of them.
   */
  @ParameterizedTest
  @CsvSource({"3, 1, 40", "8, 2, 40", "60, 3, 6", "120, 500, 2"})
  void itEqualsThePlainJackknife(int size, int grain, int repeats) {
    Random random = new Random(size);
    for (int repeat = 0; repeat < repeats; repeat++) {
      List<Patient> patients = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        patients.addAll(Collections.nCopies(1 + random.nextInt(2), wanderer(random, grain)));
      }
      AalenJohansen fit = fit(3, 5, patients);
      for (double time : new double[] {0, 2, 5.5, 11, fit.stops()[fit.stops().length - 1]}) {
        if (time <= fit.curve(0).end()) {
          check(fit, new PlainJackknife(patients, 5, time), time);
        }
      }
    }
  }

  private static Patient wanderer(Random random, int grain) {
    List<Stay> stays = new ArrayList<>();
    double time = random.nextInt(3) == 0 ? random.nextInt(6 * grain) : 0;
    int state = random.nextInt(3);
    do {
      double stop = time + 1 + random.nextInt(5 * grain);
      int next = random.nextInt(4) == 0 ? random.nextInt(5) : random.nextInt(3);
      stays.add(new Stay(time / grain, stop / grain, state, next));
      boolean gap = random.nextInt(5) == 0;
      time = gap ? stop + random.nextInt(4 * grain) : stop;
      state = gap && next < 3 ? random.nextInt(3) : next;
    } while (state < 3 && random.nextInt(6) > 0);
    return new Patient(Math.exp(random.nextGaussian()), stays);
  }

  private static void check(AalenJohansen fit, PlainJackknife plain, double time) {
    for (int state = 0; state < 5; state++) {
      Estimate share = fit.curve(state).at(time);
      Estimate mean = fit.restrictedMean(state, time);
      assertThat(share.estimate()).isCloseTo(plain.probability(state), EXACT);
      assertThat(share.se() * share.se()).isCloseTo(plain.variance(state), EXACT);
      assertThat(mean.estimate()).isCloseTo(plain.area(state), EXACT);
      assertThat(mean.se() * mean.se()).isCloseTo(plain.areaVariance(state), EXACT);
    }
  }

  /** The well fall ill at the rate 1 and die at 0.5, the ill die at 1, and a fifth start ill. */
  private static AalenJohansen illnessAndDeath(Random random) {
    StateRows.Builder rows = StateRows.builder(2, 3);
    for (int i = 0; i < 200; i++) {
      rows.history(1, 0.5 + random.nextDouble());
      double lost = 4 * random.nextDouble();
      int state = random.nextInt(5) == 0 ? ILL : WELL;
      for (double time = 0; time < lost && state != DEAD; ) {
        double stop = time + Simulation.exponential(random, state == WELL ? 1.5 : 1);
        int next = state == WELL && random.nextInt(3) > 0 ? ILL : DEAD;
        rows.stay(time, Math.min(stop, lost), state, stop < lost ? next : state);
        time = stop;
        state = next;
      }
    }
    return AalenJohansen.of(rows.build(), 0.95);
  }

  /** There, P(ill at t) = 1.8·exp(−t) − 1.6·exp(−1.5t). */
  @Test
  void theLimitsCoverTheTruth() {
    Simulation.estimates(
        1000,
        1.8 * Math.exp(-1) - 1.6 * Math.exp(-1.5),
        0,
        random -> illnessAndDeath(random).curve(ILL).at(1));
    Simulation.estimates(
        1000,
        1.8 * (1 - Math.exp(-1)) - 1.6 / 1.5 * (1 - Math.exp(-1.5)),
        0,
        random -> illnessAndDeath(random).restrictedMean(ILL, 1));
  }
}
