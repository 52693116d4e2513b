package org.riskset.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.api.Events.contact;
import static org.riskset.api.Events.death;
import static org.riskset.api.Events.entry;
import static org.riskset.api.Events.event;

import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Parameter;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;

@QuarkusTest
class AnalysesTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        entry("a", 0),
        death("a", 2),
        entry("b", 0),
        contact("b", 3),
        entry("c", 0),
        contact("c", 6),
        entry("d", 0));
  }

  @Test
  void aNewDeathMovesTheCurveWithoutARecount() {
    String curve = "analyses/kaplan-meier?times=5,7";
    Matching.check(
        cohort.read(curve), "{'computed': 'full', 'patients': 3, 'excluded': {'noFollowUp': 1}}");
    Matching.check(cohort.read(curve), "{'computed': 'cached'}");
    cohort.append(death("b", 4));
    Matching.check(
        cohort.read(curve),
        "{'computed': 'incremental', 'groups': [{'table': [{'atRisk': 1, 'events': 2, 'estimate': 0.333333333333}, {'estimate': null}]}]}");
    Matching.check(cohort.read(curve + "&fresh=true"), "{'computed': 'full', 'events': 2}");
  }

  @Test
  void anETagHoldsUntilTheLogMoves() {
    String tag = cohort.get("analyses/kaplan-meier").header("ETag");
    assertThat(cohort.get("analyses/kaplan-meier", "If-None-Match", tag).status()).isEqualTo(304);
    assertThat(cohort.get("analyses/kaplan-meier?format=csv", "If-None-Match", tag).status())
        .isEqualTo(200);
    cohort.append(death("b", 4));
    assertThat(cohort.get("analyses/kaplan-meier", "If-None-Match", tag).status()).isEqualTo(200);
  }

  @Test
  void csvGivesTheMainTableOrANamedOne() {
    assertThat(cohort.get("analyses/kaplan-meier?format=csv&times=1").text())
        .isEqualTo(
            "group,time,atRisk,events,censored,estimate,se,lower,upper,cumulativeHazard\r\nall,1,3,0,0,1,0,1,1,0\r\n");
    assertThat(cohort.get("analyses/kaplan-meier?format=csv&table=groups").text())
        .startsWith("group,patients,events,median.");
  }

  @Test
  void anInexactOutcomeGetsThePointThatIsAskedFor() {
    cohort.append(event("outcome", "d", 9, "'outcome': 'death', 'after': '2020-01-05'"));
    assertThat(cohort.rows("patient=d")).containsExactly("d 0-9 1");
    assertThat(cohort.rows("patient=d&inexact=midpoint")).containsExactly("d 0-6.5 1");
    Matching.check(
        cohort.read("analyses/kaplan-meier"), "{'warnings': [{'code': 'inexact-times'}]}");
    Matching.check(
        cohort.read("analyses/kaplan-meier?inexact=exclude"),
        "{'events': 1, 'excluded': {'inexact': 1}, 'warnings': [{'code': 'interpretation'}]}");
  }

  @Test
  void degenerateDataGetsANamedWarning() {
    Matching.check(
        cohort.read("analyses/log-rank?by=drug"),
        "{'test': null, 'warnings': [{'code': 'no-test'}, {'code': 'no-follow-up'}]}");
    assertThat(cohort.read("analyses/cox?terms=drug,age").get("warnings").findValuesAsText("code"))
        .containsExactly("term-dropped", "no-follow-up");
    Matching.check(
        cohort.read("analyses/kaplan-meier?where=age>99"),
        "{'patients': 0, 'excluded': {'where': 3}}");
  }

  @Test
  void noAnalysisFailsOnDegenerateData() {
    cohort.append(
        event("entry", "e", 0, "'covariates': {'drug': 'B', 'age': 70}"),
        event("outcome", "e", 1, "'outcome': 'discharge'"));
    Map<String, String> needs =
        Map.of(
            "terms", "age", "profile", "age=60", "covariate", "age", "at", "60", "bootstrap", "3");
    for (Analysis analysis : Catalogue.ALL) {
      String own =
          analysis.own().stream()
                  .map(Parameter::name)
                  .filter(needs::containsKey)
                  .map(name -> name + "=" + needs.get(name) + "&")
                  .collect(Collectors.joining())
              + (analysis.name().endsWith("/validation") ? "times=5&" : "");
      for (String selection :
          List.of(
              "",
              "by=drug",
              "by=drug&where=age>99",
              "where=age>99",
              "where=drug=B",
              "by=drug&event=relapse",
              "from=1&cutoff=2020-01-03",
              "by=drug&format=csv",
              "format=svg",
              "by=drug&format=svg&locale=pt",
              "where=age>99&format=svg")) {
        Client.Reply reply = cohort.get("analyses/" + analysis.name() + "?" + own + selection);
        assertThat(reply.status())
            .as("%s?%s: %s", analysis.name(), selection, reply.text())
            .isIn(200, 422);
        assertThat(reply.text()).doesNotContain("NaN", "Infinity");
      }
    }
  }

  @Test
  void anIncidenceOfOneHasNoLimits() {
    cohort.append(death("b", 4), death("c", 7));
    Matching.check(
        cohort.read("analyses/cumulative-incidence?times=7").at("/groups/0/table/0"),
        "{'estimate': 1, 'lower': null, 'upper': null}");
    assertThat(cohort.get("analyses/cumulative-incidence?format=svg").text())
        .startsWith("<svg")
        .doesNotContain("NaN");
  }

  @Test
  void residualsOfNoCoefficientHaveNothingToDraw() {
    cohort.append(death("b", 4));
    assertThat(cohort.get("analyses/cox/residuals?terms=drug&type=schoenfeld&format=svg").text())
        .contains("nothing to draw");
  }

  @Test
  void aMethodThatIsNotDefinedNamesAnother() {
    cohort.append(event("change", "c", 2, "'covariates': {'drug': 'B'}"));
    cohort.get("analyses/gray?by=drug").refused(422, "log-rank");
    cohort.get("analyses/pepe-mori?by=old").refused(422, "use gray");
    cohort.get("analyses/cumulative-incidence?recurrent=true").refused(422, "nelson-aalen");
    assertThat(
            cohort.read("analyses/fine-gray?terms=drug").get("warnings").findValuesAsText("code"))
        .contains("interpretation");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kaplan-meier?evnt=death       | 400 | Did you mean "event"
          kaplan-meier?times=soon       | 400 | times: "soon" is not a number
          kaplan-meier?level=95         | 400 | between 0 and 1
          kaplan-meier?by=drug&by=old   | 400 | more than once
          kaplan-meier?by=age           | 422 | Add a band
          kaplan-meier?where=drug=C     | 422 | no level "C"
          kaplan-meier?where=drug>A     | 422 | is a category
          kaplan-meier?cutoff=31/1/2020 | 422 | cutoff: "31/1/2020" is not a date
          kaplan-maier                  | 404 | Did you mean "kaplan-meier"
          log-rank                      | 422 | Name a category in by
          cox                           | 400 | terms is required
          cox?terms=log(drug)           | 422 | no logarithm
          cox?terms=age&event=relapse   | 422 | no event
          """)
  void aBadQuestionIsRefusedWithItsRemedy(String question, int status, String words) {
    cohort.get("analyses/" + question).refused(status, words);
  }
}
