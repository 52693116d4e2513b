package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.stats.SurvivalRows;

class PenaltyTest {
  private static final SurvivalRows SIX =
      SurvivalRows.of(new double[] {1, 1, 6, 6, 8, 9}, new int[] {1, 0, 1, 1, 0, 1});
  private static final Factor X = Factor.number("x", new double[] {1, 1, 1, 0, 0, 0});

  private static Penalty lasso(double lambda) {
    return new Penalty(Penalty.Kind.LASSO, lambda);
  }

  private static Penalty ridge(double lambda) {
    return new Penalty(Penalty.Kind.RIDGE, lambda);
  }

  private static double[] estimates(List<Coefficient> coefficients) {
    return coefficients.stream().mapToDouble(Coefficient::estimate).toArray();
  }

  private static double[] fit(SurvivalRows rows, Design design, Penalty penalty) {
    return estimates(PenalisedCox.fit(rows, design, Ties.BRESLOW, penalty).coefficients());
  }

  /**
   * The score is 2 − r/(r + 1) − 2r/(r + 3): 1 at r = 1, and 8/15 at r = 2. With n = 6 and s = 1/2,
   * it equals 3λ under the lasso and 1.5λβ under ridge.
   */
  @Test
  void sixPatientsOnPaper() {
    double[] logTwo = {Math.log(2)};
    assertThat(fit(SIX, Design.of(X), lasso(8 / 45.0))).containsExactly(logTwo, within(1e-9));
    assertThat(fit(SIX, Design.of(X), ridge(16 / 45.0 / Math.log(2))))
        .containsExactly(logTwo, within(1e-9));
    List<PenalisedCox> path = PenalisedCox.path(SIX, Design.of(X), Ties.BRESLOW);
    assertThat(path.get(0).penalty().lambda()).isCloseTo(1 / 3.0, within(1e-12));
    assertThat(path.get(49).penalty().lambda()).isCloseTo(1 / 300.0, within(1e-12));
    assertThat(path.subList(0, 2)).extracting(PenalisedCox::nonZero).containsExactly(0, 1);
  }

  @Test
  void cuttingAPatientsRowChangesNothing() {
    SurvivalRows cut =
        SurvivalRows.of(
                new double[] {0, 0, 0, 0, 0, 0, 2, 5},
                new double[] {1, 1, 6, 6, 8, 2, 5, 9},
                new int[] {1, 0, 1, 1, 0, 0, 0, 1})
            .withPatients(new int[] {1, 2, 3, 4, 5, 6, 6, 6});
    Design design = Design.of(Factor.number("x", new double[] {1, 1, 1, 0, 0, 0, 0, 0}));
    assertThat(fit(cut, design, lasso(8 / 45.0))[0]).isCloseTo(Math.log(2), within(1e-9));
  }

  /** Two copies that share β have half the ridge penalty of one. */
  @Test
  void ridgeSharesARepeatedColumnAndTheLassoDropsIt() {
    Design twice = Design.of(X, Factor.number("copy", new double[] {1, 1, 1, 0, 0, 0}));
    assertThat(fit(SIX, twice, ridge(32 / 45.0 / Math.log(2))))
        .containsExactly(new double[] {Math.log(2) / 2, Math.log(2) / 2}, within(1e-9));
    assertThat(PenalisedCox.fit(SIX, twice, Ties.BRESLOW, lasso(0.1)).coefficients())
        .extracting(Coefficient::state)
        .containsExactly(Coefficient.State.ESTIMATED, Coefficient.State.DROPPED);
  }

  /** The score is 3/(3r + 3) + 3/(2r + 3), which is 3/12 + 3/9 at r = 3 and never 0. */
  @Test
  void aMonotoneLikelihoodGetsAFiniteEstimate() {
    SurvivalRows rows =
        SurvivalRows.of(new double[] {1, 2, 3, 4, 5, 6}, new int[] {1, 1, 0, 0, 0, 0});
    assertThat(fit(rows, Design.of(X), lasso(7 / 36.0))[0]).isCloseTo(Math.log(3), within(1e-9));
  }

  /**
   * Whole numbers that R makes too: column j of patient i, both from 1, is (i·i·j + 7·i + j·j) %%
   * 23.
   */
  private static Design wide(int patients, int columns) {
    return Design.of(
        patients,
        IntStream.rangeClosed(1, columns)
            .mapToObj(
                j ->
                    List.of(
                        Factor.number(
                            "x" + j,
                            IntStream.rangeClosed(1, patients)
                                .mapToDouble(i -> (i * i * j + 7 * i + j * j) % 23)
                                .toArray())))
            .toList());
  }

  /** Patient i leaves at time i, censored if i is a multiple of 4. */
  private static SurvivalRows inTurn(int patients) {
    return SurvivalRows.of(
        IntStream.rangeClosed(1, patients).asDoubleStream().toArray(),
        IntStream.rangeClosed(1, patients).map(i -> i % 4 == 0 ? 0 : 1).toArray());
  }

  /**
   * R: glmnet(x, Surv(1:10, 1:10 %% 4 != 0), family = "cox", alpha, lambda = 0.1, thresh = 1e-20).
   */
  @Test
  void moreColumnsThanPatientsAsGlmnet() {
    assertThat(fit(inTurn(10), wide(10, 12), lasso(0.1)))
        .containsExactly(
            new double[] {
              0,
              -0.0203841263,
              0,
              -0.0192367726,
              0,
              -0.126628562,
              0.0343182152,
              -0.0617772197,
              0,
              -0.134181384,
              0,
              0.115712614
            },
            within(1e-6));
    assertThat(fit(inTurn(10), wide(10, 12), ridge(0.1)))
        .containsExactly(
            new double[] {
              0.0403748932,
              -0.0332940427,
              0.0303052862,
              -0.0858617015,
              -0.00922646999,
              -0.125282782,
              0.0364832407,
              -0.0990232579,
              -0.00921432839,
              -0.175294209,
              -0.00591213852,
              0.126690746
            },
            within(1e-6));
  }

  /** Nobody fails after time 40, so that a third are cured. */
  private static CureModel.Data plateau() {
    SurvivalRows rows =
        SurvivalRows.of(
            IntStream.rangeClosed(1, 60).asDoubleStream().toArray(),
            IntStream.rangeClosed(1, 60).map(i -> i % 4 == 0 || i > 40 ? 0 : 1).toArray());
    return new CureModel.Data(rows, wide(60, 3), wide(60, 2), false);
  }

  @Test
  void aCureModelsPathRunsFromNoSlopesTowardsTheUnpenalisedFit() {
    List<PenalisedCure> path = PenalisedCure.path(plateau());
    assertThat(path.get(0).nonZero()).isZero();
    assertThat(path.get(1).nonZero()).isPositive();
    assertThat(path.stream().mapToDouble(PenalisedCure::logLikelihood).toArray()).isSorted();
    SemiparametricCure plain =
        SemiparametricCure.fit(plateau(), Bootstrap.NONE, CureModel.Start.COLD);
    PenalisedCure slight = PenalisedCure.fit(plateau(), lasso(1e-9));
    assertThat(estimates(slight.incidence()))
        .containsExactly(estimates(plain.incidence()), within(1e-6));
    assertThat(estimates(slight.latency()))
        .containsExactly(estimates(plain.latency()), within(1e-6));
  }
}
