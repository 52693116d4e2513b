package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.stats.Estimate;
import org.riskset.stats.Simulation;
import org.riskset.stats.SurvivalRows;

class AbsoluteRiskTest {
  private static AbsoluteRisk fit(SurvivalRows rows, Design design, double... profile) {
    return new AbsoluteRisk(
        Cox.fit(rows, design, Ties.BRESLOW),
        Cox.fit(AbsoluteRisk.ofCompeting(rows), design, Ties.BRESLOW),
        profile,
        0);
  }

  /**
   * With no terms the hazards are Nelson and Aalen's: 1/5 at 1 and 1/3 at 3 for the event, and 1/4
   * at 2 and 1/3 at 3 for the competing outcome. The last does not yet count at 3.
   */
  @Test
  void sumsAsOnPaper() {
    SurvivalRows rows = SurvivalRows.of(new double[] {1, 2, 3, 3, 4}, new int[] {1, 2, 1, 2, 0});
    List<Estimate> values =
        fit(rows, Design.empty(5)).at(new double[] {0.5, 2, 4, 5}, Bootstrap.NONE, 0.95).values();
    assertThat(values.get(0)).isEqualTo(Estimate.exactly(0));
    assertThat(values.get(1).estimate()).isCloseTo(0.2, within(1e-12));
    assertThat(values.get(2).estimate()).isCloseTo(0.2 + Math.exp(-0.45) / 3, within(1e-12));
    assertThat(values.get(2).lower()).isNaN();
    assertThat(values.get(3)).isEqualTo(Estimate.NONE);
  }

  /** Hazards of 1/3, 1/2 and 1 give 1/3 + e^(−1/3)/2 + e^(−5/6), which is 1.126. */
  @Test
  void aRiskNeverPassesOne() {
    SurvivalRows rows = SurvivalRows.of(new double[] {1, 2, 3}, new int[] {1, 1, 1});
    AbsoluteRisk risk =
        new AbsoluteRisk(Cox.fit(rows, Design.empty(3), Ties.EFRON), null, new double[0], 0);
    assertThat(risk.at(new double[] {3}, Bootstrap.NONE, 0.95).values().get(0).estimate()).isOne();
  }

  @Test
  void thereAreNoErrorsIfMostResamplesFail() {
    SurvivalRows rows = SurvivalRows.of(new double[] {1, 2, 3}, new int[] {1, 1, 0});
    Cox cox = Cox.fit(rows, Design.of(Factor.number("x", new double[] {1, 3, 2})), Ties.EFRON);
    AbsoluteRisk.Curve curve =
        new AbsoluteRisk(cox, null, new double[] {2}, 0)
            .at(new double[] {1}, new Bootstrap(200, 1), 0.95);
    assertThat(curve.refits()).isBetween(2, 99);
    assertThat(curve.values().get(0).se()).isNaN();
  }

  /** At x = 1 the hazards are 1 and 0.5, so the risk by 0.8 is (1 − e^(−1.2))/1.5. */
  @Test
  void limitsCoverTheTruth() {
    double[] x = IntStream.range(0, 120).mapToDouble(i -> i % 2).toArray();
    Design design = Design.of(Factor.number("x", x));
    Simulation.estimates(
        250,
        -Math.expm1(-1.2) / 1.5,
        0.005,
        random ->
            fit(competing(random, x), design, 1)
                .at(new double[] {0.8}, new Bootstrap(60, random.nextInt()), 0.95)
                .values()
                .get(0));
  }

  private static SurvivalRows competing(Random random, double[] x) {
    double[] time = new double[x.length];
    int[] status = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      double event = Simulation.exponential(random, 0.5 + x[i] / 2);
      double other = Simulation.exponential(random, 0.8 - 0.3 * x[i]);
      time[i] = Math.min(Math.min(event, other), 3 * (1 - random.nextDouble()));
      status[i] = time[i] == event ? 1 : time[i] == other ? 2 : 0;
    }
    return SurvivalRows.of(time, status);
  }
}
