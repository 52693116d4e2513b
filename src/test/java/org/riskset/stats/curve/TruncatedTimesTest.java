package org.riskset.stats.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.stats.Simulation;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Distribution;
import org.riskset.stats.model.Parametric;

class TruncatedTimesTest {
  /** At times 1 to 4, d is 2, 1, 1, 1 and n is 2, 3, 2, 3. */
  @Test
  void fivePatientsOnPaper() {
    TruncatedTimes times =
        new TruncatedTimes(
            new double[] {1, 1, 2, 3, 4}, new double[] {4, 2, 2, 4, 4}, new int[] {1, 1, 1, 1, 1});
    StepCurve fit = times.survival(Interval.LOG_LOG, 0.95);
    assertThat(DoubleStream.of(0, 1, 2, 2.5, 3, 4, 5).mapToInt(times::atRisk).toArray())
        .containsExactly(0, 2, 3, 1, 2, 3, 0);
    double[] at = {0.5, 1, 2, 3, 4};
    assertThat(Arrays.stream(at).map(t -> fit.at(t).estimate()).toArray())
        .containsExactly(new double[] {1, 7 / 9.0, 2 / 3.0, 1 / 3.0, 0}, within(1e-12));
    assertThat(Arrays.stream(at).map(t -> fit.at(t).se()).toArray())
        .containsExactly(
            new double[] {
              0, 2 * Math.sqrt(5 / 6.0) / 9, Math.sqrt(4 / 6.0) / 3, 2 * Math.sqrt(1 / 6.0) / 3, 0
            },
            within(1e-12));
    assertThat(KaplanMeier.quantile(fit, 0, 0.5, KaplanMeier.QuantileRule.MIDPOINT).estimate())
        .isEqualTo(3);
    assertThat(times.hasEmptyRiskSet()).isFalse();
  }

  @Test
  void anEventAfterEveryEarlierLimitHidesThoseBeforeIt() {
    TruncatedTimes times =
        new TruncatedTimes(new double[] {1, 5}, new double[] {2, 6}, new int[] {3, 1});
    assertThat(times.hasEmptyRiskSet()).isTrue();
    assertThat(times.survival(Interval.LOG_LOG, 0.95).at(1).estimate()).isEqualTo(1);
  }

  /** Times with a rate of 1, each seen only if it is below a limit between 0 and 6. */
  private static double[][] sample(Random random, int patients) {
    double[][] seen = new double[2][patients];
    for (int i = 0; i < patients; i += seen[0][i] <= seen[1][i] ? 1 : 0) {
      seen[0][i] = Simulation.exponential(random, 1);
      seen[1][i] = 6 * random.nextDouble();
    }
    return seen;
  }

  @Test
  void theCurvesLimitsCover() {
    int[] ones = IntStream.generate(() -> 1).limit(300).toArray();
    Simulation.estimates(
        600,
        1 - Math.expm1(-1) / Math.expm1(-6),
        0.005,
        random -> {
          double[][] seen = sample(random, ones.length);
          return new TruncatedTimes(seen[0], seen[1], ones).survival(Interval.LOG_LOG, 0.95).at(1);
        });
  }

  @Test
  void theParametricLimitsCover() {
    int[] events = IntStream.generate(() -> 1).limit(150).toArray();
    Simulation.estimates(
        250,
        0,
        0.01,
        random -> {
          double[][] seen = sample(random, events.length);
          return Simulation.of(
              Parametric.fitTruncated(
                      SurvivalRows.of(seen[0], events),
                      seen[1],
                      Design.empty(events.length),
                      Distribution.WEIBULL)
                  .coefficients()
                  .get(0));
        });
  }

  /** Under one limit L, the exponential's mean m solves mean(T) = m − L/(exp(L/m) − 1). */
  @Test
  void theExponentialOnPaper() {
    double mean = 1 - 2 / Math.expm1(2);
    Parametric fit =
        Parametric.fitTruncated(
            SurvivalRows.of(new double[] {mean - 0.5, mean + 0.5}, new int[] {1, 1}),
            new double[] {2, 2},
            Design.empty(2),
            Distribution.EXPONENTIAL);
    assertThat(fit.coefficients().get(0).estimate()).isCloseTo(0, within(1e-9));
    assertThat(fit.logLikelihood())
        .isCloseTo(-2 * mean - 2 * Math.log(1 - Math.exp(-2)), within(1e-9));
  }

  /** No exponential time has a mean above half of its limit. */
  @Test
  void shortLimitsLeaveNoMaximum() {
    assertThat(
            Parametric.fitTruncated(
                    SurvivalRows.of(new double[] {1.2, 1.9}, new int[] {1, 1}),
                    new double[] {2, 2},
                    Design.empty(2),
                    Distribution.EXPONENTIAL)
                .isRegular())
        .isFalse();
  }
}
