package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

class CoxTest {
  private static final SurvivalRows SIX =
      SurvivalRows.of(new double[] {1, 1, 6, 6, 8, 9}, new int[] {1, 0, 1, 1, 0, 1});
  private static final Factor X = Factor.number("x", new double[] {1, 1, 1, 0, 0, 0});

  /** The likelihood is r/(3r + 3) · r/(r + 3)², whose maximum solves r² − 3r − 6 = 0. */
  @Test
  void sixPatientsUnderBreslow() {
    Cox cox = Cox.fit(SIX, Design.of(X), Ties.BRESLOW);
    double r = (3 + Math.sqrt(33)) / 2;
    double information = r / Math.pow(r + 1, 2) + 6 * r / Math.pow(r + 3, 2);
    assertThat(cox.coefficients().get(0).estimate()).isCloseTo(Math.log(r), within(1e-10));
    assertThat(cox.coefficients().get(0).se()).isCloseTo(Math.pow(information, -0.5), within(1e-7));
    assertThat(cox.nullLogLikelihood()).isCloseTo(-Math.log(96), within(1e-12));
    assertThat(cox.score().statistic()).isCloseTo(1 / (1 / 4.0 + 6 / 16.0), within(1e-12));
    assertThat(cox.gradient().statistic()).isCloseTo(Math.log(r), within(1e-10));
    // The death at 1 has three agreeing pairs and two tied; those at 6 have two and two.
    assertThat(cox.concordance()).isCloseTo(7.0 / 9, within(1e-12));
  }

  /** The second tied death sees (r + 5)/2, and the maximum solves r³ − 23r − 30 = 0. */
  @Test
  void sixPatientsUnderEfron() {
    double r = Math.exp(Cox.fit(SIX, Design.of(X), Ties.EFRON).coefficients().get(0).estimate());
    assertThat(r * r * r - 23 * r - 30).isCloseTo(0, within(1e-8));
  }

  /** Under Breslow, k copies multiply the information by k and leave the maximum where it was. */
  @Test
  void manyCopiesOfTheSixAreSharedAmongCoresAndAddUp() {
    int copies = 10_000;
    double[] time =
        IntStream.range(0, 6 * copies)
            .mapToDouble(i -> new double[] {1, 1, 6, 6, 8, 9}[i % 6])
            .toArray();
    int[] status = IntStream.range(0, 6 * copies).map(i -> i % 3 == 1 ? 0 : 1).toArray();
    Design design =
        Design.of(
            Factor.number(
                "x", IntStream.range(0, 6 * copies).mapToDouble(i -> i % 6 < 3 ? 1 : 0).toArray()));
    Cox cox = Cox.fit(SurvivalRows.of(time, status), design, Ties.BRESLOW);
    double r = (3 + Math.sqrt(33)) / 2;
    double information = copies * (r / Math.pow(r + 1, 2) + 6 * r / Math.pow(r + 3, 2));
    assertThat(cox.coefficients().get(0).estimate()).isCloseTo(Math.log(r), within(1e-9));
    assertThat(cox.coefficients().get(0).se()).isCloseTo(Math.pow(information, -0.5), within(1e-9));
    assertThat(cox.concordance()).isCloseTo(7.0 / 9, within(1e-12));
    assertThat(Cox.fit(SurvivalRows.of(time, status), design, Ties.BRESLOW).coefficients())
        .isEqualTo(cox.coefficients());
  }

  /** Eight copies have few enough patterns of covariates to be worked out by pattern. */
  @Test
  void rowsThatShareTheirCovariatesEqualRowsWithCounts() {
    double[] time = {1, 1, 6, 6, 8, 9};
    int[] status = {1, 0, 1, 1, 0, 1};
    double[][] columns = {{1, 1, 1, 0, 0, 0}, {2, 5, 2, 3, 1, 3}};
    int[] copies = IntStream.range(0, 48).map(i -> i % 6).toArray();
    Design repeated =
        Design.of(
            Factor.number("x", Matrices.select(columns[0], copies)),
            Factor.number("z", Matrices.select(columns[1], copies)));
    Design once = Design.of(Factor.number("x", columns[0]), Factor.number("z", columns[1]));
    assertThat(repeated.patterns()).isNotNull();
    assertThat(once.patterns()).isNull();
    List<Coefficient> fitted =
        Cox.fit(
                SurvivalRows.of(
                    Matrices.select(time, copies),
                    IntStream.of(copies).map(i -> status[i]).toArray()),
                repeated,
                Ties.EFRON)
            .coefficients();
    List<Coefficient> expected =
        Cox.fit(
                SurvivalRows.of(
                    new double[6], time, status, new int[] {8, 8, 8, 8, 8, 8}, new int[6]),
                once,
                Ties.EFRON)
            .coefficients();
    for (int j = 0; j < 2; j++) {
      assertThat(fitted.get(j).estimate()).isCloseTo(expected.get(j).estimate(), within(1e-9));
      assertThat(fitted.get(j).se()).isCloseTo(expected.get(j).se(), within(1e-9));
    }
  }

  @Test
  void aRepeatedOrConstantColumnIsDropped() {
    Factor twice = Factor.number("twice", new double[] {2.1, 2.1, 2.1, 0.1, 0.1, 0.1});
    Factor constant = Factor.number("constant", new double[] {0.1, 0.1, 0.1, 0.1, 0.1, 0.1});
    Cox cox = Cox.fit(SIX, Design.of(constant, X, twice), Ties.EFRON);
    assertThat(cox.coefficients())
        .extracting(Coefficient::state)
        .containsExactly(
            Coefficient.State.DROPPED, Coefficient.State.ESTIMATED, Coefficient.State.DROPPED);
    assertThat(cox.degreesOfFreedom()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3, 40})
  void aMonotoneLikelihoodIsNamedWhereverTheFitStarts(double start) {
    SurvivalRows rows =
        SurvivalRows.of(new double[] {1, 2, 3, 4, 5, 6}, new int[] {1, 1, 0, 0, 0, 0});
    Cox cox = Cox.fit(rows, Design.of(X), Ties.EFRON, Map.of("x", start));
    assertThat(cox.coefficients().get(0).state()).isEqualTo(Coefficient.State.INFINITE);
    // In the limit the risk sets shrink from 6 and 5 to 3 and 2.
    assertThat(cox.likelihoodRatio().statistic()).isCloseTo(2 * Math.log(5), within(1e-8));
    assertThat(cox.wald()).isNull();
  }

  @Test
  void oneEarlyDeathInARareLevelIsNotMistakenForAnEstimate() {
    double[] time = IntStream.rangeClosed(1, 5000).asDoubleStream().toArray();
    SurvivalRows rows =
        SurvivalRows.of(time, IntStream.range(0, 5000).map(i -> 1 - i % 2).toArray());
    Cox cox =
        Cox.fit(
            rows,
            Design.of(
                Factor.number("rare", Arrays.stream(time).map(t -> t == 1 ? 1 : 0).toArray())),
            Ties.EFRON);
    assertThat(cox.coefficients().get(0).state()).isEqualTo(Coefficient.State.INFINITE);
    assertThat(cox.likelihoodRatio().statistic()).isCloseTo(2 * Math.log(5000), within(1e-6));
  }

  @Test
  void aPerfectOrderingGivesNoEstimate() {
    SurvivalRows rows = SurvivalRows.of(new double[] {1, 2, 3, 4}, new int[] {1, 1, 1, 1});
    Cox cox =
        Cox.fit(rows, Design.of(Factor.number("x", new double[] {50, 1.001, 1, 0})), Ties.EFRON);
    assertThat(cox.coefficients().get(0).estimate()).isNaN();
  }

  @Test
  void anInterruptEndsAFit() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> Cox.fit(SIX, Design.of(X), Ties.EFRON))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  /** With late entry, counts and strata; one row's risk score dwarfs all the others. */
  @ParameterizedTest
  @EnumSource(Ties.class)
  void theSweepEqualsEachRiskSetSummedByItself(Ties ties) {
    Random random = new Random(11);
    for (int trial = 0; trial < 30; trial++) {
      int n = 10 + random.nextInt(80);
      double[] start = random.ints(n, 0, 40).asDoubleStream().toArray();
      double[] stop = Arrays.stream(start).map(from -> from + 1 + random.nextInt(25)).toArray();
      SurvivalRows rows =
          SurvivalRows.of(
              start,
              stop,
              random.ints(n, 0, 3).toArray(),
              random.ints(n, 1, 4).toArray(),
              random.ints(n, 0, 2).toArray());
      double[] outlying = random.doubles(n).toArray();
      outlying[0] = 90;
      Predictors x =
          new Predictors(
              Design.of(
                  Factor.number("a", outlying), Factor.number("b", random.doubles(n).toArray())),
              rows);
      PartialLikelihood likelihood = new PartialLikelihood(new RiskSets(rows), x, ties);
      double[] beta = x.scaled(Map.of("a", 1.5, "b", -0.7));
      assertThat(likelihood.evaluate(beta).value)
          .isCloseTo(byDefinition(rows, x, beta, ties), within(1e-8));
      Derivatives.check(likelihood::evaluate, beta);
    }
  }

  private static double byDefinition(SurvivalRows rows, Predictors x, double[] beta, Ties ties) {
    double sum = 0;
    for (int stratum = 0; stratum < 2; stratum++) {
      for (int time = 1; time < 70; time++) {
        double all = 0;
        double failing = 0;
        int d = 0;
        for (int row = 0; row < rows.size(); row++) {
          if (rows.stratum(row) == stratum && rows.start(row) < time && time <= rows.stop(row)) {
            int events = rows.isEvent(row) && rows.stop(row) == time ? rows.count(row) : 0;
            all += rows.count(row) * Math.exp(x.linear(row, beta));
            failing += events * Math.exp(x.linear(row, beta));
            sum += events * x.linear(row, beta);
            d += events;
          }
        }
        for (int k = 0; k < d; k++) {
          sum -= Math.log(all - (ties == Ties.EFRON ? failing * k / d : 0));
        }
      }
    }
    return sum;
  }
}
