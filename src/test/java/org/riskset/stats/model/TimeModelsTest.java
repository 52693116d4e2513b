package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Simulation;
import org.riskset.stats.SurvivalRows;

/** The parametric and cure models: derivatives, and seeded simulations where R has no reference. */
@Tag("slow")
class TimeModelsTest {
  private static final CureModel.Start COLD = CureModel.Start.COLD;

  private static Design arm(int patients) {
    return Design.of(
        Factor.number("x", IntStream.range(0, patients).mapToDouble(i -> i % 2).toArray()));
  }

  /**
   * Logit 0.3 + 0.7x of being susceptible, and then a Weibull time of shape 2 with a log time ratio
   * of −0.25. The cured may be shown so at an exponential time, and a patient may enter late.
   */
  private static CureModel.Data mixture(Random random, int patients, boolean known, boolean late) {
    double[] start = new double[patients];
    double[] stop = new double[patients];
    int[] status = new int[patients];
    for (int i = 0; i < patients; i += stop[i] > start[i] ? 1 : 0) {
      boolean susceptible = random.nextDouble() < Logistic.probability(0.3 + 0.7 * (i % 2));
      double draw = Simulation.exponential(random, 1);
      double time =
          susceptible ? Math.sqrt(draw) * Math.exp(-0.25 * (i % 2)) : known ? 1.5 * draw : 99;
      start[i] = late && random.nextBoolean() ? random.nextDouble() / 2 : 0;
      double lost = start[i] + 5 * random.nextDouble();
      stop[i] = Math.min(time, lost);
      status[i] = lost < time ? 0 : susceptible ? 1 : 2;
    }
    return new CureModel.Data(
        SurvivalRows.of(start, stop, status), arm(patients), arm(patients), known);
  }

  /**
   * Two rows a patient with their own covariates, late entry, and intervals that span both rows.
   */
  private static SurvivalRows awkward(Random random) {
    double[] start = new double[80];
    double[] stop = new double[80];
    double[] after = new double[80];
    int[] status = new int[80];
    Arrays.fill(after, Double.NaN);
    for (int row = 0; row < 80; row += 2) {
      start[row] = random.nextBoolean() ? 0 : random.nextDouble();
      stop[row] = start[row] + random.nextDouble();
      start[row + 1] = stop[row];
      stop[row + 1] = stop[row] + 3 * random.nextDouble();
      status[row + 1] = random.nextInt(3);
      after[row + 1] =
          random.nextBoolean()
              ? Double.NaN
              : start[row] + random.nextInt(3) * (stop[row + 1] - start[row]) / 3;
    }
    return SurvivalRows.of(start, stop, status)
        .withPatients(IntStream.range(0, 80).map(row -> row / 2).toArray())
        .withIntervals(after);
  }

  @ParameterizedTest
  @EnumSource(Distribution.class)
  void derivativesEqualFiniteDifferences(Distribution distribution) {
    Random random = new Random(8);
    SurvivalRows rows = awkward(random);
    LinearPart latency =
        new LinearPart(Design.of(Factor.number("x", random.doubles(80).toArray())), rows, 0);
    Design fixed =
        Design.of(
            Factor.number("z", IntStream.range(0, 80).mapToDouble(row -> row / 2 % 5).toArray()));
    LinearPart incidence =
        new LinearPart(fixed, rows, latency.end() + TimeLikelihood.scales(rows, distribution));
    List<TimeLikelihood> models =
        new ArrayList<>(List.of(new TimeLikelihood(rows, distribution, latency, null)));
    for (CureLink link : CureLink.values()) {
      TimeLikelihood cure =
          new TimeLikelihood(rows, distribution, latency, new TimeLikelihood.Cure(link, incidence));
      double[][] unshown = {
        random.doubles(40, -0.1, 0).toArray(), random.doubles(40, -1, -0.1).toArray()
      };
      models.addAll(List.of(cure, cure.given(random.doubles(40).toArray(), unshown)));
    }
    models.forEach(
        model ->
            Derivatives.check(model::evaluate, random.doubles(model.size(), -0.5, 0.5).toArray()));
  }

  /** R: -pnorm(40, lower.tail = FALSE, log.p = TRUE). */
  @Test
  void theNormalTailDoesNotUnderflow() {
    assertThat(Distribution.LOGNORMAL.cumulativeHazard(40).value())
        .isCloseTo(804.608442013754, within(1e-9));
  }

  @Test
  void aLevelWithoutEventsHasAnInfiniteTimeRatioAndSparesTheIntercept() {
    SurvivalRows rows =
        SurvivalRows.of(new double[] {2, 3, 4, 5, 6, 7}, new int[] {1, 0, 1, 0, 0, 0});
    List<Coefficient> coefficients =
        Parametric.fit(rows, arm(6), Distribution.EXPONENTIAL).coefficients();
    assertThat(coefficients.get(1).state()).isEqualTo(Coefficient.State.INFINITE);
    assertThat(coefficients.get(0).estimate()).isCloseTo(Math.log(12.0 / 2), within(1e-6));
    assertThat(coefficients.get(0).se()).isCloseTo(Math.sqrt(0.5), within(1e-3));
  }

  @Test
  void aCohortWithNobodyCuredHasAnInfiniteIncidence() {
    SurvivalRows rows =
        SurvivalRows.of(
            IntStream.rangeClosed(1, 30).asDoubleStream().toArray(),
            IntStream.range(0, 30).map(i -> i % 7 == 3 ? 0 : 1).toArray());
    CureModel.Data data = new CureModel.Data(rows, Design.empty(30), arm(30), false);
    for (CureModel model :
        List.of(
            SemiparametricCure.fit(data, Bootstrap.NONE, COLD),
            ParametricCure.mixture(data, Distribution.WEIBULL, Bootstrap.NONE, COLD))) {
      assertThat(model.incidence().get(0).state()).isEqualTo(Coefficient.State.INFINITE);
      assertThat(model.converged()).isTrue();
    }
    assertThat(CureTests.immunes(rows).p()).isCloseTo(0.5, within(1e-4));
  }

  @Test
  void anInfiniteIncidenceIsFoundUnderLateEntry() {
    Random random = new Random(1);
    double[] starts = random.doubles(150).map(u -> Math.max(0, Math.floor(24 * u - 12))).toArray();
    SurvivalRows rows =
        SurvivalRows.of(
            starts,
            Arrays.stream(starts).map(start -> start + 2 + random.nextInt(50)).toArray(),
            random.ints(150, 0, 2).toArray());
    CureModel model =
        SemiparametricCure.fit(
            new CureModel.Data(rows, Design.empty(150), arm(150), false), Bootstrap.NONE, COLD);
    assertThat(model.incidence().get(0).state()).isEqualTo(Coefficient.State.INFINITE);
    assertThat(model.converged()).isTrue();
  }

  /**
   * R's optim on this likelihood, from 300 random starts, ends at -51.768 or at -51.36109182. The
   * start from the end of the Kaplan-Meier curve leads to the lower.
   */
  @Test
  void aCureFitKeepsTheHigherOfTwoMaxima() {
    SurvivalRows rows =
        SurvivalRows.of(
            new double[] {
              2, 24, 12, 27, 12, 2, 5, 37, 3, 2, 33, 24, 6, 1, 4, 37, 59, 3, 2, 2, 1, 46, 35, 2
            },
            new int[] {1, 1, 1, 0, 0, 1, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 0, 1, 0});
    Design x =
        Design.of(Factor.number("x", IntStream.range(0, 24).mapToDouble(i -> i % 4).toArray()));
    CureModel model =
        ParametricCure.mixture(
            new CureModel.Data(rows, x, x, false), Distribution.LOGNORMAL, Bootstrap.NONE, COLD);
    assertThat(model.logLikelihood()).isCloseTo(-51.36109182, within(1e-7));
    assertThat(model.incidence().get(1).estimate()).isCloseTo(1.8559986, within(1e-4));
  }

  @Test
  void aSeedGivesTheSameErrorsEachTime() {
    CureModel.Data data = mixture(new Random(1), 200, false, false);
    LongFunction<List<Coefficient>> fit =
        seed -> SemiparametricCure.fit(data, new Bootstrap(20, seed), COLD).latency();
    assertThat(fit.apply(1)).isEqualTo(fit.apply(1)).isNotEqualTo(fit.apply(2));
  }

  @ParameterizedTest
  @CsvSource({"false, true", "true, false"})
  void theSemiparametricMixtureCoversItsCureFraction(boolean known, boolean late) {
    List<CureModel> fits =
        Simulation.trials(
            250,
            random ->
                SemiparametricCure.fit(
                    mixture(random, 300, known, late), new Bootstrap(30, 1), COLD));
    Simulation.estimates(
        fits.stream().map(fit -> fit.cureFraction(new double[] {1}, 0.95)).toList(),
        Logistic.probability(-1),
        0.004);
    Simulation.estimates(
        fits.stream().map(fit -> Simulation.of(fit.latency().get(0))).toList(), 0.5, 0.02);
  }

  @Test
  void theParametricMixtureHoldsUnderLateEntryAndKnownCures() {
    Simulation.estimates(
        250,
        0.7,
        0.01,
        random ->
            Simulation.of(
                ParametricCure.mixture(
                        mixture(random, 400, false, true),
                        Distribution.WEIBULL,
                        Bootstrap.NONE,
                        COLD)
                    .incidence()
                    .get(1)));
    Simulation.estimates(
        250,
        Logistic.probability(-0.3),
        0,
        random ->
            ParametricCure.mixture(
                    mixture(random, 150, true, true),
                    Distribution.WEIBULL,
                    new Bootstrap(20, 1),
                    COLD)
                .cureFraction(new double[] {0}, 0.95));
  }

  /** The first of a Poisson number of Weibull times. */
  @Test
  void thePromotionTimeModelCoversTheTruth() {
    Simulation.estimates(
        250,
        0.5,
        0.005,
        random -> {
          double[] time = new double[300];
          int[] status = new int[300];
          for (int i = 0; i < time.length; i++) {
            double share = Simulation.exponential(random, Math.exp(0.5 * (i % 2)));
            double failure = share < 1 ? Math.sqrt(-Math.log(1 - share)) : 99;
            time[i] = Math.min(failure, 5 * random.nextDouble());
            status[i] = time[i] == failure ? 1 : 0;
          }
          CureModel.Data data =
              new CureModel.Data(SurvivalRows.of(time, status), arm(300), Design.empty(300), false);
          return Simulation.of(
              ParametricCure.promotionTime(data, Bootstrap.NONE, COLD).incidence().get(1));
        });
  }

  private static SurvivalRows along(Random random, double[] x, DoubleUnaryOperator logit) {
    double[] failure =
        Arrays.stream(x)
            .map(
                v ->
                    random.nextDouble() < Logistic.probability(logit.applyAsDouble(v))
                        ? random.nextDouble()
                        : 99)
            .toArray();
    double[] time = Arrays.stream(failure).map(t -> Math.min(t, 4 * random.nextDouble())).toArray();
    int[] status = IntStream.range(0, x.length).map(i -> time[i] == failure[i] ? 1 : 0).toArray();
    return SurvivalRows.of(Arrays.stream(time).map(t -> Math.ceil(20 * t)).toArray(), status);
  }

  private static double logisticP(Random random, DoubleUnaryOperator logit) {
    double[] x = random.ints(200, -10, 11).mapToDouble(i -> i / 10.0).toArray();
    return LogisticIncidenceTest.of(
            along(random, x, logit),
            x,
            LogisticIncidenceTest.usualBandwidth(2, 200),
            new Bootstrap(60, 1))
        .p();
  }

  @Test
  void theTestOfALogisticIncidenceHoldsItsLevelAndFindsABend() {
    Simulation.holdsItsLevel(250, random -> logisticP(random, x -> 0.5 + x));
    assertThat(Simulation.rejections(20, random -> logisticP(random, x -> 2 - 4 * x * x)))
        .isGreaterThan(0.8);
  }

  @Test
  void beransCurveCoversTheTruthAndItsBandwidthFollowsTheSignal() {
    double[] x = new Random(2).doubles(1500, -1, 1).toArray();
    Simulation.estimates(
        250, 0.75, 0, random -> Beran.of(along(random, x, v -> v), x).curve(0, 0.3, 0.95).at(10));
    assertThat(
            Beran.of(along(new Random(3), x, v -> 3 * Math.sin(8 * v)), x)
                .crossValidatedBandwidth())
        .isLessThan(0.25);
    assertThat(Beran.of(along(new Random(3), x, v -> 0), x).crossValidatedBandwidth())
        .isGreaterThan(0.5);
  }

  /** The last event is at 6 and the last observation at 9, so the window is (3, 6]. */
  @Test
  void sufficientFollowUpOnPaper() {
    RiskTable table =
        RiskTable.of(SurvivalRows.of(new double[] {3, 4, 5, 6, 9}, new int[] {1, 1, 1, 1, 0}));
    assertThat(CureTests.sufficientFollowUp(table, 5))
        .isEqualTo(new CureTests.FollowUp(3, Math.pow(0.4, 5), 0.5625));
  }
}
