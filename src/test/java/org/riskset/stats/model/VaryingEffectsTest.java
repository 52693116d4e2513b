package org.riskset.stats.model;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.stats.Simulation;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

class VaryingEffectsTest {
  /**
   * Up to time 3 the likelihood is r/(3r + 3) · 1/(2r + 3), which is highest at r² = 3/2. After it,
   * it is 1/(2r + 2) · r/(2r + 1), which is highest at r² = 1/2. The event at 3 is in the first.
   */
  @Test
  void sixPatientsInTwoPeriods() {
    SurvivalRows rows =
        SurvivalRows.of(new double[] {1, 3, 4, 5, 6, 6}, new int[] {1, 1, 1, 1, 0, 0});
    Design design = Design.of(Factor.number("x", new double[] {1, 0, 0, 1, 1, 0}));
    List<Coefficient> fitted =
        Cox.fit(rows, design, Ties.EFRON)
            .varying(column -> true, TimeCourse.periods(3, 5.5))
            .coefficients();
    assertThat(fitted)
        .extracting(Coefficient::name)
        .containsExactly("x:period=1", "x:period=2", "x:period=3");
    assertThat(fitted.get(0).estimate()).isCloseTo(Math.log(1.5) / 2, within(1e-9));
    assertThat(fitted.get(1).estimate()).isCloseTo(Math.log(0.5) / 2, within(1e-9));
    assertThat(fitted.get(2).state()).isEqualTo(Coefficient.State.DROPPED);
  }

  /** The hazard is t^(γx), so that the log ratio is γ·log t. Times are rounded up, to make ties. */
  private static double[] times(Random random, double[] x, double slope, double unit) {
    return Arrays.stream(x)
        .map(own -> slope * own + 1)
        .map(shape -> Math.pow(shape * Simulation.exponential(random, 1), 1 / shape))
        .map(time -> Math.ceil(time / unit) * unit)
        .toArray();
  }

  /** The oracle repeats each row at every event time, as R's tt does, and fits fixed effects. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.004})
  void theLogarithmEqualsRowsThatAreCutAtEveryEvent(double unit) {
    Random random = new Random(5);
    double[] x = random.doubles(300, 0, 3).toArray();
    double[] stop = times(random, x, 1, unit);
    double[] start =
        IntStream.range(0, 300).mapToDouble(i -> i % 4 == 0 ? stop[i] / 3 : 0).toArray();
    int[] status = IntStream.range(0, 300).map(i -> i % 5 == 0 ? 0 : 1).toArray();
    VaryingEffects fitted =
        Cox.fit(SurvivalRows.of(start, stop, status), Design.of(Factor.number("x", x)), Ties.EFRON)
            .robust()
            .varying(column -> true, TimeCourse.logarithmic());
    Cox oracle = cutAtEveryTime(start, stop, status, x);
    assertThat(fitted.logLikelihood()).isCloseTo(oracle.logLikelihood(), within(1e-9));
    for (int j = 0; j < 2; j++) {
      Coefficient expected = oracle.coefficients().get(j);
      assertThat(fitted.coefficients().get(j).estimate())
          .isCloseTo(expected.estimate(), within(1e-9));
      assertThat(fitted.coefficients().get(j).se()).isCloseTo(expected.se(), within(1e-8));
    }
  }

  private static Cox cutAtEveryTime(double[] start, double[] stop, int[] status, double[] x) {
    record Piece(int patient, double time) {}
    double[] times = Sorted.distinct(stop);
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      for (int k = Sorted.countUpTo(times, start[i]); k < Sorted.countUpTo(times, stop[i]); k++) {
        pieces.add(new Piece(i, times[k]));
      }
    }
    Function<ToDoubleFunction<Piece>, double[]> column =
        own -> pieces.stream().mapToDouble(own).toArray();
    SurvivalRows rows =
        SurvivalRows.of(
                column.apply(piece -> piece.time() - 1e-6),
                column.apply(Piece::time),
                pieces.stream()
                    .mapToInt(at -> at.time() == stop[at.patient()] ? status[at.patient()] : 0)
                    .toArray())
            .withPatients(pieces.stream().mapToInt(Piece::patient).toArray());
    Design design =
        Design.of(
            Factor.number("x", column.apply(at -> x[at.patient()])),
            Factor.number("slope", column.apply(at -> x[at.patient()] * Math.log(at.time()))));
    return Cox.fit(rows, design, Ties.EFRON).robust();
  }

  @Test
  void aPeriodInWhichALevelHasNoEventIsInfiniteAlone() {
    SurvivalRows rows =
        SurvivalRows.of(new double[] {1, 3, 4, 5, 6, 6}, new int[] {1, 1, 1, 1, 0, 0});
    Design design = Design.of(Factor.number("x", new double[] {1, 0, 1, 1, 0, 0}));
    assertThat(
            Cox.fit(rows, design, Ties.EFRON)
                .varying(column -> true, TimeCourse.periods(3))
                .coefficients())
        .extracting(Coefficient::state)
        .containsExactly(Coefficient.State.ESTIMATED, Coefficient.State.INFINITE);
  }

  private static VaryingEffects simulated(Random random, double slope, TimeCourse course) {
    double[] x = IntStream.range(0, 150).mapToDouble(i -> i % 2).toArray();
    int[] events = IntStream.generate(() -> 1).limit(x.length).toArray();
    return Cox.fit(
            SurvivalRows.of(times(random, x, slope, 1e-9), events),
            Design.of(Factor.number("x", x)),
            Ties.EFRON)
        .varying(column -> true, course);
  }

  @Test
  void theBandCoversATrueRatioAtOneTime() {
    Simulation.estimates(
        250,
        0.5 * Math.log(2),
        0.03,
        random ->
            simulated(random, 0.5, TimeCourse.logarithmic())
                .slopes()
                .sum(List.of("x", "x:log(t)"), new double[] {1, Math.log(2)}, 0.95));
  }

  @Test
  void theTestOfConstancyHoldsItsLevel() {
    Simulation.holdsItsLevel(
        400,
        random -> requireNonNull(simulated(random, 0, TimeCourse.periods(0.4, 1)).constancy()).p());
  }

  @Test
  void aPeriodsLimitsCoverFineAndGraysRatio() {
    Design design =
        Design.of(Factor.number("x", IntStream.range(0, 300).mapToDouble(i -> i % 2).toArray()));
    Simulation.estimates(
        300,
        0.5,
        0.02,
        random ->
            Simulation.of(
                FineGray.fit(Simulation.competing(random, 300, 0.5, false), design)
                    .varying(column -> true, TimeCourse.periods(0.5))
                    .coefficients()
                    .get(1)));
  }
}
