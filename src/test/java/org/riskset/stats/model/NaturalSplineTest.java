package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.stats.Simulation;
import org.riskset.stats.SurvivalRows;

class NaturalSplineTest {
  /** With knots 0, 1 and 2, the second column is [c(0) − 2c(1) + c(2)]/4. */
  @ParameterizedTest
  @CsvSource({"-1, 0", "1, 0.25", "1.5, 0.78125", "2, 1.5", "3, 3", "4, 4.5"})
  void itBendsBetweenItsKnotsAndIsStraightBeyond(double x, double expected) {
    NaturalSpline spline = NaturalSpline.of(0, 1, 2);
    assertThat(spline.value(0, x)).isEqualTo(x);
    assertThat(spline.value(1, x)).isCloseTo(expected, within(1e-14));
  }

  @Test
  void aProfileGivesTheVariablesOwnValue() {
    Design design =
        Design.of(Factor.spline("s", new double[] {0, 1, 3}, NaturalSpline.of(0, 1, 2)));
    assertThat(List.of(design.name(0), design.name(1))).containsExactly("s1", "s2");
    assertThat(design.values(1)).containsExactly(0, 0.25, 3);
    assertThat(design.row(Map.of("s", 4.0))).containsExactly(4, 4.5);
  }

  /** The log hazard is U-shaped, and the ratio is that of x = 1.8 to x = 1. */
  @Test
  void theBandCoversATrueRatio() {
    NaturalSpline spline = NaturalSpline.of(0, 1, 2);
    double[] weights = {0.8, spline.value(1, 1.8) - spline.value(1, 1)};
    Simulation.estimates(
        400,
        -weights[0] + 1.5 * weights[1],
        0.02,
        random -> {
          double[] x = random.doubles(200, 0, 2).toArray();
          double[] time =
              Arrays.stream(x)
                  .map(
                      own ->
                          Simulation.exponential(
                              random, Math.exp(1.5 * spline.value(1, own) - own)))
                  .toArray();
          SurvivalRows rows =
              SurvivalRows.of(time, IntStream.generate(() -> 1).limit(x.length).toArray());
          return Cox.fit(rows, Design.of(Factor.spline("s", x, spline)), Ties.EFRON)
              .slopes()
              .sum(List.of("s1", "s2"), weights, 0.95);
        });
  }
}
