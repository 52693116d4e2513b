package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.cohort.Ward;
import org.riskset.cohort.event.Fact;
import org.riskset.language.Language;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.FormattedTable;

class SemiCompetingAnswerTest {
  /**
   * The four of SemiCompetingTest, the first with a second relapse; one who relapses and dies on
   * day 8, and so is concordant with the first two; and one with no follow-up.
   */
  private static final List<Fact[]> PATIENTS =
      List.of(
          new Fact[] {
            Ward.entry(0, "A"),
            Ward.outcome(1, "relapse"),
            Ward.outcome(2, "relapse"),
            Ward.outcome(4, "death")
          },
          new Fact[] {Ward.entry(0, "A"), Ward.outcome(2, "relapse"), Ward.outcome(3, "death")},
          new Fact[] {Ward.entry(0, "A"), Ward.outcome(5, "death")},
          new Fact[] {Ward.entry(0, "A"), Ward.change(2, "B"), Ward.contact(6)},
          new Fact[] {Ward.entry(0, "A"), Ward.outcome(8, "relapse"), Ward.outcome(8, "death")},
          new Fact[] {Ward.entry(0, "A")});

  private static Answer ask(String query) {
    return Question.parse("semi-competing?" + query)
        .answer(ReshapedRowsTest.cohort(Ward.ACTIVE, PATIENTS));
  }

  /** At 3, A is 3/5 and B is 4/5, and θ is 6. */
  @Test
  void itCountsFirstEventsAndStatesItsAssumption() {
    Answer answer = ask("event=relapse&times=3&bootstrap=0");
    double free = Math.pow(Math.pow(0.6, -5) - Math.pow(0.8, -5) + 1, -0.2);
    Matching.check(
        answer.json(),
        """
        {'patients': 5, 'events': 3, 'excluded': {'noFollowUp': 1, 'events': 0}, 'parameters': {'recurrent': false},
         'association': {'concordant': 6, 'discordant': 1, 'se': null},
         'table': [{'atRisk': 3, 'estimate': %s, 'kaplanMeier': 0.6}]}
        """
            .formatted(free));
    assertThat(String.join(" ", AnswerSummary.reading(answer, Language.EN)))
        .contains("assumes", "hypothetical", "gives 60");
    FormattedTable theta =
        FormattedTable.of(answer.table("association"), new Presentation(answer, Language.EN), 1);
    assertThat(theta.columns())
        .containsExactly("Association", "95% CI", "Concordant pairs", "Discordant pairs");
    assertThat(theta.rows().get(0).get(0)).isEqualTo("6");
  }

  @ParameterizedTest
  @CsvSource({
    "event=death, needs a non-terminal event",
    "event=relapse&competing=, needs a terminal outcome",
    "event=relapse&by=drug, change group",
    "event=relapse&landmark=1, Leave out",
    "event=relapse&strata=old, no strata",
    "event=relapse&cutoff=2020-01-03, opposite orders"
  })
  void whatIsNotDefinedIsRefused(String query, String words) {
    TruncationTest.assertRefused(() -> ask(query), words);
  }
}
