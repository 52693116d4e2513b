package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.language.Language;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.render.text.AnswerSummary;
import org.riskset.result.Warning;

/** {@code truncation}, with the covariate age standing for a limit in days. */
class TruncationTest {
  /**
   * The five of TruncatedTimesTest, one limit being too low; two without the event; one without a
   * limit.
   */
  private static final List<Fact[]> PATIENTS =
      List.of(
          patient(4.0, Ward.outcome(1, "death")),
          patient(2.0, Ward.outcome(1, "death")),
          patient(1.5, Ward.outcome(2, "death")),
          patient(4.0, Ward.outcome(3, "death")),
          patient(4.0, Ward.outcome(4, "death")),
          patient(4.0, Ward.contact(3)),
          patient(4.0, Ward.outcome(2, "discharge")),
          patient(null, Ward.outcome(2, "death")));

  private static Fact[] patient(@Nullable Double limit, Fact end) {
    Value value = limit == null ? Value.UNKNOWN : new Value.Amount(limit);
    return new Fact[] {new Fact.Entry(Ward.day(0), null, null, null, Map.of("age", value)), end};
  }

  private static Answer ask(String question) {
    return Question.parse(question).answer(ReshapedRowsTest.cohort(Ward.ACTIVE, PATIENTS));
  }

  @Test
  void everyoneIsUsedOrCounted() {
    Answer answer = ask("kaplan-meier?truncation=age&times=1,2&missing=impute");
    Matching.check(
        answer.json(),
        """
        {'patients': 5, 'events': 5, 'excluded': {'noEvent': 2, 'missing': 1, 'events': 1},
         'groups': [{'longestLimit': 4, 'table': [{'atRisk': 2, 'estimate': 0.7777777778}, {'atRisk': 3, 'estimate': 0.6666666667}]}]}
        """);
    assertThat(answer.warnsOf(Warning.Code.RAISED_LIMITS)).isTrue();
    assertThat(String.join(" ", AnswerSummary.reading(answer, Language.EN)))
        .contains("Conditional survival at 2 days", "2 patients without the event");
    assertThat(ask("kaplan-meier").json().toString())
        .doesNotContain("truncation", "noEvent", "longestLimit");
  }

  @Test
  void limitsFollowTheUnitAndTheCutoff() {
    Matching.check(
        ask("kaplan-meier?truncation=age&unit=weeks").json().at("/groups/0/table/1"),
        "{'atRisk': 3, 'estimate': 0.6666666667}");
    // The limits are 3, 2, 2 and 3, so F(2) = 1/2 and F(1) = 1/2 · 2/3.
    Matching.check(
        ask("kaplan-meier?truncation=age&cutoff=2020-01-04&times=1").json(),
        "{'patients': 4, 'groups': [{'longestLimit': 3, 'table': [{'estimate': 0.6666666667}]}]}");
  }

  @ParameterizedTest
  @CsvSource({
    "cox?terms=age&truncation=age, 'kaplan-meier, parametric'",
    "parametric/prediction?truncation=age, not defined for this analysis",
    "kaplan-meier?truncation=drug, is a category",
    "kaplan-meier?truncation=cutoff, needs a cutoff",
    "kaplan-meier?truncation=age&horizon=3, horizon is not defined",
    "parametric?truncation=age&landmark=1, Leave out"
  })
  void whatIsNotDefinedIsRefused(String question, String words) {
    assertRefused(() -> ask(question), words);
  }

  /** The times average more than half of their limits, as no exponential time does. */
  @Test
  void aLikelihoodWithNoMaximumSaysSoOnce() {
    Answer answer = ask("parametric?truncation=age&distribution=exponential");
    assertThat(answer.json().at("/coefficients/0/estimate").isNull()).isTrue();
    assertThat(String.join(" ", AnswerSummary.warnings(answer, Language.EN)))
        .contains("no maximum")
        .doesNotContain("level has no events");
  }

  static void assertRefused(Runnable asking, String words) {
    assertThatThrownBy(asking::run)
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> {
              assertThat(refusal.kind()).isEqualTo(Refusal.Kind.INVALID);
              assertThat(refusal.detail().toString()).contains(words);
            });
  }

  /** These need follow-up without gaps, which the cohorts of IncrementalTest lack. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void maintainedAnswersEqualReplayedOnes(boolean passive) {
    RandomCohort cohort = new RandomCohort(passive ? Ward.PASSIVE : Ward.ACTIVE, 4, true);
    MemoryCache cache = new MemoryCache(Long.MAX_VALUE);
    cohort.disturb(700);
    for (int round = 0; round < 6; round++) {
      cohort.disturb(40);
      Snapshot followed = cohort.follow();
      for (String text :
          List.of(
              "kaplan-meier?truncation=age&by=firstDrug&event=relapse",
              "kaplan-meier?truncation=cutoff" + (passive ? "" : "&cutoff=2020-02-01"),
              "parametric?truncation=age&terms=firstDrug&distribution=exponential",
              "cox?terms=firstDrug,age&penalty=lasso",
              "semi-competing?event=relapse&by=firstDrug&bootstrap=5")) {
        Question question = Question.parse(text);
        Answer maintained = question.answer(followed, cache, new HashMap<>());
        ObjectNode expected = question.answer(cohort.replay()).json();
        expected.remove(List.of("computed", "iterations"));
        Matching.check(maintained.json(), expected, 1e-6, text);
        if (round > 0 && !(passive && text.contains("=cutoff"))) {
          assertThat(maintained.computed()).as(text).isEqualTo(Answer.Computed.INCREMENTAL);
        }
      }
    }
  }
}
