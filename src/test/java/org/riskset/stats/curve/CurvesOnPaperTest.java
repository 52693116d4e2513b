package org.riskset.stats.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

/** Six patients, with times 1, 1+, 6, 6, 8+ and 9. The first three are in group A. */
class CurvesOnPaperTest {
  private static final SurvivalRows SIX =
      SurvivalRows.of(new double[] {1, 1, 6, 6, 8, 9}, new int[] {1, 0, 1, 1, 0, 1});
  private static final Offset<Double> EXACT = within(1e-12);

  private static KaplanMeier curve(double[] times, int... status) {
    return KaplanMeier.of(RiskTable.of(SurvivalRows.of(times, status)));
  }

  @Test
  void theCensoredAreAtRiskForTheEventsOfTheirTime() {
    StepCurve curve = KaplanMeier.of(RiskTable.of(SIX)).curve();
    assertThat(curve.at(0.9)).isEqualTo(Estimate.exactly(1));
    assertThat(curve.at(1).estimate()).isCloseTo(5.0 / 6, EXACT);
    assertThat(curve.at(8).estimate()).isCloseTo(5.0 / 12, EXACT);
    assertThat(curve.at(8).se()).isCloseTo(5.0 / 12 * Math.sqrt(1.0 / 30 + 2.0 / 8), EXACT);
    assertThat(curve.at(100).estimate()).isZero();
  }

  @Test
  void theRestrictedMeanIsTheAreaUnderTheCurve() {
    Estimate mean = KaplanMeier.of(RiskTable.of(SIX)).restrictedMean(8);
    assertThat(mean.estimate()).isCloseTo(1 + 5 * 5.0 / 6 + 2 * 5.0 / 12, EXACT);
    assertThat(mean.se()).isCloseTo(Math.sqrt(25.0 / 30 + 25.0 / 36 * 2 / 8), EXACT);
  }

  @Test
  void nothingIsKnownPastTheLastCensoring() {
    KaplanMeier fit = curve(new double[] {2, 5}, 1, 0);
    assertThat(fit.curve().at(5).estimate()).isEqualTo(0.5);
    assertThat(fit.curve().at(5.1)).isEqualTo(Estimate.NONE);
    assertThat(fit.restrictedMean(6)).isEqualTo(Estimate.NONE);
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, MIDPOINT, 6",
    "0.5, FIRST, 4",
    "0.5, LINEAR, 4",
    "0.6, MIDPOINT, 8",
    "0.6, LINEAR, 5.6"
  })
  void quantilesFollowTheirRule(
      double probability, KaplanMeier.QuantileRule rule, double expected) {
    KaplanMeier fit = curve(new double[] {2, 4, 8, 10}, 1, 1, 1, 1);
    assertThat(fit.quantile(probability, rule).estimate()).isCloseTo(expected, EXACT);
  }

  @Test
  void aCurveThatEndsBeforeOthersEnterSaysSo() {
    SurvivalRows late = SurvivalRows.of(new double[] {0, 5}, new double[] {2, 9}, new int[] {1, 1});
    assertThat(KaplanMeier.of(RiskTable.of(late)).hasEmptyRiskSet()).isTrue();
    assertThat(KaplanMeier.of(RiskTable.of(SIX)).hasEmptyRiskSet()).isFalse();
  }

  @Test
  void theLogRankTestAllowsForTies() {
    List<RiskTable> groups =
        List.of(RiskTable.of(SIX, row -> row < 3), RiskTable.of(SIX, row -> row >= 3));
    LogRank test = LogRank.of(List.of(groups), LogRank.Weights.EQUAL);
    // At 1, three of six are in A; at 6, one of four, and two fail. The variances are 1/4 and 1/4.
    assertThat(test.observed(0)).isEqualTo(2);
    assertThat(test.expected(0)).isCloseTo(3.0 / 6 + 2.0 / 4, EXACT);
    assertThat(test.test().statistic()).isCloseTo(2, EXACT);
    assertThat(test.test().df()).isEqualTo(1);
  }

  /**
   * Weights 6 and 4 give the score 5 with variance 13; their roots, (√6 + 2)/2 with variance 5/2.
   */
  @Test
  void weightsMultiplyTheScoreAndSquareIntoTheVariance() {
    List<List<RiskTable>> groups =
        List.of(List.of(RiskTable.of(SIX, row -> row < 3), RiskTable.of(SIX, row -> row >= 3)));
    assertThat(LogRank.of(groups, LogRank.Weights.GEHAN).test().statistic())
        .isCloseTo(25.0 / 13, EXACT);
    assertThat(LogRank.of(groups, LogRank.Weights.TARONE_WARE).test().statistic())
        .isCloseTo(Math.pow(Math.sqrt(6) + 2, 2) / 10, EXACT);
    // 1 − S(t−) is 0 at the first time, so only the second counts.
    assertThat(LogRank.of(groups, LogRank.Weights.flemingHarrington(0, 1)).test().statistic())
        .isCloseTo(1, EXACT);
  }

  @Test
  void theCumulativeHazardHasThreeVariances() {
    Function<NelsonAalen.Variance, Double> variance =
        method -> Math.pow(NelsonAalen.of(RiskTable.of(SIX), method, 0.95).at(7).se(), 2);
    assertThat(variance.apply(NelsonAalen.Variance.AALEN)).isCloseTo(1.0 / 36 + 2.0 / 16, EXACT);
    assertThat(variance.apply(NelsonAalen.Variance.KLEIN)).isCloseTo(5.0 / 216 + 4.0 / 64, EXACT);
    assertThat(variance.apply(NelsonAalen.Variance.GREENWOOD)).isCloseTo(1.0 / 30 + 2.0 / 8, EXACT);
  }

  @Test
  void aLifeTableGivesAJoinerHalfAnInterval() {
    SurvivalRows rows =
        SurvivalRows.of(
            new double[] {0, 0, 0, 2}, new double[] {1, 3, 5, 9}, new int[] {1, 0, 1, 0});
    List<LifeTable.Row> table = LifeTable.of(RiskTable.of(rows), new double[] {0, 5, 10}, 0.95);
    assertThat(table).extracting(LifeTable.Row::effective).containsExactly(3.0, 1.5);
    assertThat(table.get(1).survival().estimate()).isCloseTo(2.0 / 3 * 1 / 3, EXACT);
  }

  @Test
  void oneGroupHasNoTest() {
    assertThat(LogRank.of(List.of(List.of(RiskTable.of(SIX))), LogRank.Weights.EQUAL).test())
        .isNull();
  }

  @Test
  void aTinyTailKeepsItsPrecision() {
    // With two degrees of freedom the tail is exp(−x/2).
    assertThat(Math.log(ChiSquareTest.of(1380, 2).p())).isCloseTo(-690, within(1e-9));
  }
}
