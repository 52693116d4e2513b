package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.cohort.Ward;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.render.chart.Charts;
import org.riskset.render.text.AnswerSummary;

class PenalisedAnswerTest {
  private static final Snapshot COHORT = cohort();

  private static Snapshot cohort() {
    RandomCohort cohort = new RandomCohort(Ward.ACTIVE, 2, true);
    cohort.disturb(1500);
    return cohort.replay();
  }

  private static Answer ask(String question) {
    return Question.parse(question).answer(COHORT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cox?terms=drug,age&penalty=lasso",
        "cox?terms=age,relapse&by=firstDrug&penalty=ridge&lambda=0.1",
        "cure?incidence=age&latency=firstDrug&penalty=lasso&lambda=0.01"
      })
  void everyFormSaysThatTheRatiosAreShrunk(String question) {
    Answer answer = ask(question);
    assertThat(answer.json().findValues("se")).isNotEmpty().allMatch(JsonNode::isNull);
    assertThat(AnswerSummary.reading(answer, Language.EN))
        .filteredOn(said -> said.contains("no confidence intervals"))
        .hasSize(1);
    assertThat(Charts.draw(answer, Language.EN)).contains("atio, shrunk").doesNotContain("95%");
    assertThat(
            answer
                .result()
                .printed(answer.table(null), new Presentation(answer, Language.EN))
                .title()
                .toString())
        .contains("shrunk and with no confidence intervals");
  }

  @Test
  void aLargePenaltyLeavesZerosThatAreNotCalledNoEffect() {
    Answer answer = ask("cox?terms=drug,age&penalty=lasso&lambda=1e300");
    Matching.check(
        answer.json(),
        "{'coefficients': [{'estimate': 0, 'ratio': 1}, {'estimate': 0, 'p': null}]}");
    assertThat(AnswerSummary.reading(answer, Language.EN))
        .anyMatch(said -> said.contains("does not show that they have no effect"));
  }

  @Test
  void otherAnswersDoNotChange() {
    assertThat(ask("cox?terms=age").json().toString())
        .doesNotContain("penalty", "lambda", "criterion");
    assertThat(ask("cox/selection?terms=age,drug").json().toString())
        .contains("drop")
        .doesNotContain("bic");
  }

  @ParameterizedTest
  @CsvSource({
    "cox?terms=age&lambda=1, Add penalty",
    "cox?terms=age&penalty=ridge, needs lambda",
    "cox?terms=age&penalty=lasso&lambda=1&criterion=bic, only one",
    "cox?terms=age&penalty=lasso&robust=true, robust is not defined",
    "cox?terms=age&penalty=lasso&cluster=site, cluster is not defined",
    "cox?terms=age&penalty=lasso&frailty=site, frailty is not defined",
    "cox?terms=age&penalty=lasso&varying=age, varying is not defined",
    "cox?terms=spline(age)&penalty=lasso, spline(age) is not defined",
    "cox/prediction?terms=age&penalty=lasso, 'cox, cure'",
    "cure?latency=age&penalty=lasso&bootstrap=50, bootstrap is not defined",
    "cure?latency=age&penalty=lasso&model=weibull, Only the semiparametric"
  })
  void whatIsNotDefinedIsRefused(String question, String words) {
    TruncationTest.assertRefused(() -> ask(question), words);
  }
}
