package org.riskset.stats.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Simulation;
import org.riskset.stats.SurvivalRows;

class SimulatedCurvesTest {
  private static RiskTable sample(Random random, int patients, ToDoubleFunction<Random> time) {
    double[] truth =
        DoubleStream.generate(() -> time.applyAsDouble(random)).limit(patients).toArray();
    double[] stop =
        Arrays.stream(truth)
            .map(t -> Math.min(t, Math.min(1.5, 4 * random.nextDouble())))
            .toArray();
    return RiskTable.of(
        SurvivalRows.of(
            stop, IntStream.range(0, patients).map(i -> stop[i] == truth[i] ? 1 : 0).toArray()));
  }

  private static List<List<RiskTable>> arms(SurvivalRows rows) {
    return List.of(
        List.of(RiskTable.of(rows, row -> row % 2 == 0), RiskTable.of(rows, row -> row % 2 == 1)));
  }

  /** The hazard is 1 + t, and follow-up runs from 0 to 1.5. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.7, 1.45})
  void theSmoothedHazardIsRightUpToItsBoundaries(double time) {
    Simulation.estimates(
        300,
        1 + time,
        0,
        random ->
            SmoothedHazard.of(
                    sample(random, 2000, r -> Math.sqrt(1 + 2 * Simulation.exponential(r, 1)) - 1),
                    0.3,
                    0.95)
                .at(time));
  }

  @Test
  void theRateRatioCoversTheTruth() {
    Simulation.estimates(
        400,
        2,
        0.02,
        random -> {
          Rate reference = Rate.of(sample(random, 300, r -> Simulation.exponential(r, 0.5)));
          Rate.Limits ratio =
              Rate.of(sample(random, 300, r -> Simulation.exponential(r, 1)))
                  .ratioTo(reference, 0.95);
          return new Estimate(ratio.estimate(), Double.NaN, ratio.lower(), ratio.upper());
        });
  }

  @Test
  void pepeAndMoriHoldsItsLevelAndFindsADifference() {
    Simulation.holdsItsLevel(
        1000, random -> PepeMori.of(arms(Simulation.competing(random, 300, 0, false))).test().p());
    assertThat(
            Simulation.rejections(
                50,
                random ->
                    PepeMori.of(arms(Simulation.competing(random, 300, 0.8, false))).test().p()))
        .isGreaterThan(0.9);
  }

  /** Without censoring K is 1: the areas up to 4 are 3/2 and 1/2, with variances 9/4 and 1/4. */
  @Test
  void pepeAndMoriOnPaper() {
    PepeMori test =
        PepeMori.of(arms(SurvivalRows.of(new double[] {1, 3, 4, 4}, new int[] {1, 1, 2, 2})));
    assertThat(test.difference()).isCloseTo(1, within(1e-12));
    assertThat(test.se()).isCloseTo(Math.sqrt(9.0 / 4 + 1.0 / 4), within(1e-12));
  }

  @Test
  void incidenceAndGraysTestHoldUnderLateEntry() {
    Simulation.estimates(
        500,
        (1 - Math.exp(-1)) / 2,
        0,
        random ->
            CumulativeIncidence.of(
                    RiskTable.of(Simulation.competing(random, 400, 0, true)), 0, 0.95)
                .at(1));
    Simulation.holdsItsLevel(
        1000, random -> Gray.test(arms(Simulation.competing(random, 400, 0, true))).p());
  }

  /** Inspections fall at arbitrary times, so no two intervals share an end. */
  @Test
  void turnbullConvergesOnTheTruthUnderLateEntry() {
    Random random = new Random(5);
    int n = 4000;
    double[] start = random.doubles(n).map(u -> Math.max(0, u - 0.5)).toArray();
    double[] after = new double[n];
    double[] stop = start.clone();
    int[] status = new int[n];
    for (int i = 0; i < n; i++) {
      double time = start[i] + Simulation.exponential(random, 1);
      for (int visit = 0; visit < 5 && status[i] == 0; visit++) {
        after[i] = stop[i];
        stop[i] += 0.05 + random.nextDouble() / 2;
        status[i] = time <= stop[i] ? 1 : 0;
      }
    }
    Turnbull fit = Turnbull.of(SurvivalRows.of(start, stop, status).withIntervals(after), 0.95);
    assertThat(fit.converged()).isTrue();
    for (double time : new double[] {0.3, 0.7, 1.2}) {
      assertThat(fit.curve().at(time).estimate()).isCloseTo(Math.exp(-time), within(0.04));
    }
  }

  /** (0, 2], (1, 3] and (4, 6] put 2/3 on (1, 2] and 1/3 on (4, 6]. */
  @Test
  void turnbullOnPaper() {
    Turnbull fit =
        Turnbull.of(
            SurvivalRows.of(new double[] {2, 3, 6}, new int[] {1, 1, 1})
                .withIntervals(new double[] {0, 1, 4}),
            0.95);
    assertThat(fit.at(1).estimate()).isEqualTo(1);
    assertThat(fit.at(1.5)).isEqualTo(Estimate.NONE);
    assertThat(fit.at(3).estimate()).isCloseTo(1.0 / 3, within(1e-8));
    assertThat(fit.at(6).estimate()).isZero();
    assertThat(fit.logLikelihood()).isCloseTo(Math.log(4.0 / 27), within(1e-10));
  }
}
