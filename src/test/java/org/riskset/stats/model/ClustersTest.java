package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Simulation;
import org.riskset.stats.SurvivalRows;

class ClustersTest {
  /**
   * A patient with x = 1 and one with x = 0 fail together, and one more of each is censored then.
   * So β = 0, the information is ½, and the scores are ¼, −¼, −¼ and ¼.
   */
  @ParameterizedTest
  @CsvSource({"0, 1, 2, 3, 1", "0, 1, 1, 0, 2", "0, 0, 1, 2, 0.5"})
  void theSandwichSquaresEachClustersSum(int a, int b, int c, int d, double variance) {
    Cox cox =
        Cox.fit(
            SurvivalRows.of(new double[] {1, 1, 1, 1}, new int[] {1, 1, 0, 0}),
            Design.of(Factor.number("x", new double[] {1, 0, 1, 0})),
            Ties.BRESLOW);
    assertThat(cox.clustered(new int[] {a, b, c, d}).coefficients().get(0).se())
        .isCloseTo(Math.sqrt(variance), within(1e-12));
  }

  /**
   * Of two clusters of 4 patients, all of the first fail at one time. With u = e^ω there, the other
   * has 2 − u, so ℓ = 4·log(u/8) and the first bracket is highest at u = 2(4 + ν)/(4 + 2ν).
   */
  @Test
  void aFrailtyOfTwoClustersFollowsItsFormula() {
    SurvivalRows rows =
        SurvivalRows.of(
            new double[2], new double[] {1, 1}, new int[] {1, 0}, new int[] {4, 4}, new int[2]);
    Frailty fitted = Cox.fit(rows, Design.empty(2), Ties.BRESLOW).withFrailty(new int[] {0, 1});
    DoubleUnaryOperator profile =
        variance -> {
          double nu = 1 / variance;
          double u = (4 + nu) / (2 + nu);
          return 4 * Math.log(u / 8)
              + nu * (Math.log(u * (2 - u)) - 2)
              + (2 * nu + 4 + nu * Math.log(nu) - (nu + 4) * Math.log(nu + 4))
              + Math.log(nu * (nu + 1) * (nu + 2) * (nu + 3));
        };
    double theta = fitted.variance();
    assertThat(fitted.logLikelihood()).isCloseTo(profile.applyAsDouble(theta), within(1e-10));
    assertThat(fitted.logLikelihood())
        .isGreaterThan(profile.applyAsDouble(theta * 1.001))
        .isGreaterThan(profile.applyAsDouble(theta * 0.999));
  }

  @Test
  void clustersThatAreAlikeHaveNoFrailty() {
    Cox cox =
        Cox.fit(
            SurvivalRows.of(new double[] {1, 2, 3, 1, 2, 3}, new int[] {1, 1, 1, 1, 1, 1}),
            Design.of(Factor.number("x", new double[] {1, 0, 1, 1, 0, 1})),
            Ties.EFRON);
    Frailty fitted = cox.withFrailty(new int[] {0, 0, 0, 1, 1, 1});
    assertThat(fitted.variance()).isZero();
    assertThat(fitted.test()).isEqualTo(new ChiSquareTest(0, 1, 0.5));
    assertThat(fitted.coefficients().get(0).se())
        .isCloseTo(cox.coefficients().get(0).se(), within(1e-9));
  }

  private static final int[] CLUSTERS = IntStream.range(0, 240).map(i -> i / 4).toArray();
  private static final double[] X =
      Arrays.stream(CLUSTERS).mapToDouble(cluster -> cluster % 2).toArray();

  /** Sixty clusters of four, each all in one arm, with a gamma frailty of variance ½. */
  private static Cox simulated(Random random, double beta) {
    double[] frailties =
        DoubleStream.generate(
                () -> Simulation.exponential(random, 2) + Simulation.exponential(random, 2))
            .limit(60)
            .toArray();
    double[] time = new double[X.length];
    Arrays.setAll(
        time, i -> Simulation.exponential(random, frailties[CLUSTERS[i]] * Math.exp(beta * X[i])));
    int[] status = Arrays.stream(time).mapToInt(own -> own < 2 ? 1 : 0).toArray();
    return Cox.fit(
        SurvivalRows.of(Arrays.stream(time).map(own -> Math.min(own, 2)).toArray(), status),
        Design.of(Factor.number("x", X)),
        Ties.EFRON);
  }

  @Test
  void limitsByClusterCoverNoEffect() {
    Simulation.estimates(
        400,
        0,
        0,
        random -> Simulation.of(simulated(random, 0).clustered(CLUSTERS).coefficients().get(0)));
  }

  @Test
  void limitsWithAFrailtyCoverTheRatioWithinAFrailty() {
    Simulation.estimates(
        210,
        0.5,
        0.01,
        random ->
            Simulation.of(simulated(random, 0.5).withFrailty(CLUSTERS).coefficients().get(0)));
  }
}
