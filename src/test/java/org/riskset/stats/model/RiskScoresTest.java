package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.riskset.stats.SurvivalRows;

/**
 * Six patients, on paper. They leave at 1 (event), 2 (competing), 2 (censored), 3 (event), 4
 * (event) and 5 (censored). At 2, five are at risk and one fails first, so G falls to 3/4.
 */
class RiskScoresTest {
  private static final SurvivalRows SIX =
      SurvivalRows.of(new double[] {1, 2, 2, 3, 4, 5}, new int[] {1, 2, 0, 1, 1, 0});
  private static final double[] RISKS = {0.8, 0.5, 0.9, 0.3, 0.3, 0.1};
  private static final Offset<Double> EXACT = within(1e-12);

  /**
   * By 3 the cases weigh 1 (risk 0.8) and 4/3 (0.3), and the controls 1 (0.5), 4/3 (0.3) and 4/3
   * (0.1). The first case beats all 11/3, and the second beats 4/3 and ties with 4/3.
   */
  @Test
  void scoresAsOnPaper() {
    RiskScores.Scores scores = new RiskScores(SIX).at(3, RISKS);
    assertThat(scores.auc()).isCloseTo((11.0 / 3 + 4.0 / 3 * 2) / (7.0 / 3 * 11 / 3), EXACT);
    assertThat(scores.brier()).isCloseTo((0.04 + 0.25 + 4.0 / 3 * (0.49 + 0.09 + 0.01)) / 6, EXACT);
    // Aalen and Johansen: 1/6 + (4/6)(1/3).
    assertThat(scores.observed()).isCloseTo(7.0 / 18, EXACT);
    assertThat(scores.nullBrier()).isCloseTo(7.0 / 18 * 11 / 18, EXACT);
    assertThat(scores.predicted()).isCloseTo(2.9 / 6, EXACT);
  }

  @Test
  void thereIsNoAucWithoutACase() {
    RiskScores.Scores scores = new RiskScores(SIX).at(0.5, RISKS);
    assertThat(scores.auc()).isNaN();
    assertThat(scores.brier()).isCloseTo((0.64 + 0.25 + 0.81 + 0.09 + 0.09 + 0.01) / 6, EXACT);
  }

  @Test
  void scoresEndWhenTheLastPatientIsCensored() {
    assertThat(new RiskScores(SIX).reaches(4.9)).isTrue();
    assertThat(new RiskScores(SIX).reaches(5)).isFalse();
    assertThat(new RiskScores(SIX.where(row -> row < 5)).reaches(9)).isTrue();
  }

  /** The ranks are 5, 4, 6, 2, 2 and 1, so the tie stays in the first of three bins. */
  @Test
  void equalRisksShareABin() {
    assertThat(new RiskScores(SIX).bins(RISKS, 3))
        .extracting(RiskScores.Bin::number, RiskScores.Bin::patients)
        .containsExactly(tuple(1, 3L), tuple(2, 1L), tuple(3, 2L));
    assertThat(new RiskScores(SIX).bins(new double[6], 3))
        .extracting(RiskScores.Bin::number, RiskScores.Bin::patients)
        .containsExactly(tuple(1, 6L));
  }

  @Test
  void lateEntryIsRefused() {
    SurvivalRows late = SurvivalRows.of(new double[] {0, 1}, new double[] {2, 2}, new int[] {1, 0});
    assertThatIllegalArgumentException().isThrownBy(() -> new RiskScores(late));
  }
}
