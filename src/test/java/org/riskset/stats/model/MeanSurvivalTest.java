package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.Simulation;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

class MeanSurvivalTest {
  private static final int PATIENTS = 150;
  private static final double[] AGE = new Random(1).doubles(PATIENTS, -1.5, 1.5).toArray();

  /** Older patients are treated more often, so the arms' own curves would be confounded. */
  private static final double[] ARM =
      IntStream.range(0, PATIENTS).mapToDouble(i -> AGE[i] + (i % 3 - 1) > 0 ? 1 : 0).toArray();

  private static final Design DESIGN =
      Design.of(Factor.number("arm", ARM), Factor.number("age", AGE));
  private static final int[] STRATA = IntStream.range(0, PATIENTS).map(i -> i % 2).toArray();

  private static double rate(int patient, double arm) {
    return (1 + STRATA[patient]) * Math.exp(0.8 * AGE[patient] - 0.6 * arm);
  }

  private static Cox fit(Random random) {
    double[] time = new double[PATIENTS];
    int[] status = new int[PATIENTS];
    for (int i = 0; i < PATIENTS; i++) {
      double event = Simulation.exponential(random, rate(i, ARM[i]));
      time[i] = Math.min(event, 3 * (1 - random.nextDouble()));
      status[i] = time[i] == event ? 1 : 0;
    }
    int[] ones = IntStream.range(0, PATIENTS).map(i -> 1).toArray();
    return Cox.fit(
        SurvivalRows.of(new double[PATIENTS], time, status, ones, STRATA), DESIGN, Ties.EFRON);
  }

  private static Profiles everyoneIn(double arm) {
    double[] ones = IntStream.range(0, PATIENTS).mapToDouble(i -> 1).toArray();
    return new Profiles(ones, STRATA, i -> new double[] {arm, AGE[i]});
  }

  private static double truth(double arm, double time) {
    return IntStream.range(0, PATIENTS).mapToDouble(i -> Math.exp(-time * rate(i, arm))).sum()
        / PATIENTS;
  }

  /** The hazard is 1/3 at 1, and 1/3 + 1/2 at 2, with the variances 1/9 and 1/9 + 1/4. */
  @Test
  void averagesAsOnPaper() {
    SurvivalRows rows = SurvivalRows.of(new double[] {1, 2, 3}, new int[] {1, 1, 0});
    List<Estimate> means =
        MeanSurvival.of(
                Cox.fit(rows, Design.empty(3), Ties.EFRON),
                Baseline.BRESLOW,
                new double[] {0.5, 2.5, 4},
                List.of(new Profiles(new double[] {3}, new int[1], i -> new double[0])))
            .get(0)
            .estimates(0.95);
    assertThat(means.get(0)).isEqualTo(Estimate.exactly(1));
    assertThat(means.get(1).estimate()).isCloseTo(Math.exp(-5.0 / 6), within(1e-14));
    assertThat(means.get(1).se()).isCloseTo(Math.exp(-5.0 / 6) * Math.sqrt(13) / 6, within(1e-14));
    assertThat(means.get(2)).isEqualTo(Estimate.NONE);
  }

  @ParameterizedTest
  @EnumSource(Baseline.class)
  void isTheMeanOfThePatientsOwnCurves(Baseline baseline) {
    Cox cox = fit(new Random(3));
    double[] times = DoubleStream.iterate(0.01, time -> time * 1.3).limit(20).toArray();
    List<StepCurve> curves =
        IntStream.range(0, PATIENTS)
            .mapToObj(i -> cox.survival(new double[] {1, AGE[i]}, STRATA[i], baseline, 0.95))
            .toList();
    Profiles one = new Profiles(new double[] {7}, new int[1], i -> new double[] {1, AGE[0]});
    List<MeanSurvival> means = MeanSurvival.of(cox, baseline, times, List.of(everyoneIn(1), one));
    for (int i = 0; i < times.length; i++) {
      double time = times[i];
      assertThat(means.get(0).estimates(0.95).get(i).estimate())
          .isCloseTo(
              curves.stream().mapToDouble(curve -> curve.at(time).estimate()).sum() / PATIENTS,
              within(1e-13));
      assertThat(means.get(1).estimates(0.95).get(i).se())
          .isCloseTo(curves.get(0).at(time).se(), within(1e-13));
    }
  }

  @Test
  void theSeriesHoldsForScoresAndHazardsOfAnySize() {
    double[] logScores = new Random(5).doubles(500, -30, 30).toArray();
    ExponentialSums sums = new ExponentialSums(1);
    Arrays.stream(logScores).forEach(logScore -> sums.add(logScore, new double[] {1}));
    for (int power = -35; power <= 35; power++) {
      double hazard = Math.exp(power);
      assertThat(sums.at(hazard)[0])
          .isCloseTo(
              Arrays.stream(logScores).map(own -> Math.exp(-hazard * Math.exp(own))).sum(),
              within(1e-11));
    }
    assertThat(sums.at(Double.POSITIVE_INFINITY)[0]).isZero();
  }

  private static List<MeanSurvival> arms(Random random) {
    return MeanSurvival.of(
        fit(random), Baseline.BRESLOW, new double[] {0.5}, List.of(everyoneIn(0), everyoneIn(1)));
  }

  @Test
  void limitsCoverTheTruth() {
    Simulation.estimates(
        500, truth(1, 0.5), 0.005, random -> arms(random).get(1).estimates(0.95).get(0));
  }

  @Test
  void theCovarianceGivesADifferenceItsCoverage() {
    Simulation.estimates(
        500,
        truth(1, 0.5) - truth(0, 0.5),
        0.005,
        random -> {
          List<MeanSurvival> arms = arms(random);
          Estimate first = arms.get(0).estimates(0.95).get(0);
          Estimate second = arms.get(1).estimates(0.95).get(0);
          double variance =
              first.se() * first.se()
                  + second.se() * second.se()
                  - 2 * arms.get(1).covariances(arms.get(0))[0];
          return Estimate.symmetric(
              second.estimate() - first.estimate(), Math.sqrt(variance), Normal.critical(0.95));
        });
  }
}
