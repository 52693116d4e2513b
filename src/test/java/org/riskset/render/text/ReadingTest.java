package org.riskset.render.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.analysis.Analysis;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;

@QuarkusTest
class ReadingTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort =
        Client.admin()
            .create(
                Ward.JSON.replace("\"followUp\"", "\"originLabel\": \"admission\", \"followUp\""));
  }

  private void died(List<String> events, String id, String more, int day) {
    events.add(Events.event("entry", id, 0, more));
    events.add(Events.death(id, day));
  }

  private void append(List<String> events) {
    cohort.append(events.toArray(String[]::new));
  }

  private static List<String> reading(JsonNode answer) {
    return answer.get("reading").valueStream().map(JsonNode::asText).toList();
  }

  private List<String> reading(String question) {
    return reading(cohort.read("analyses/" + question));
  }

  /** Ten on drug A die every 10 days, and ten on drug B every 4. One has no drug recorded. */
  private void twoArms() {
    List<String> events = new ArrayList<>();
    for (int i = 1; i <= 10; i++) {
      died(
          events,
          "a" + i,
          "'covariates': {'drug': 'A', 'age': %s}".formatted(20 + 37 * i % 61),
          10 * i);
      died(
          events,
          "b" + i,
          "'covariates': {'drug': 'B', 'age': %s}".formatted(20 + 23 * i % 59),
          4 * i);
    }
    died(events, "x", "'covariates': {'age': 50}", 3);
    append(events);
  }

  @Test
  void groupsAreComparedAtOneTimeAtWhichAllAreFollowed() {
    twoArms();
    List<String> said = reading("kaplan-meier?by=drug");
    assertThat(said.get(0)).isEqualTo("Death, by days since admission: 20 among 20 patients.");
    Matcher compared =
        Pattern.compile("Survival at (\\d+) days, by Drug: (\\d+)%.* for A; (\\d+)%.* for B\\.")
            .matcher(said.get(1));
    assertThat(compared.matches()).as(said.get(1)).isTrue();
    int day = Integer.parseInt(compared.group(1));
    assertThat(day).isBetween(14, 40);
    assertThat(Integer.parseInt(compared.group(2))).isEqualTo(100 - 10 * (day / 10));
    assertThat(Integer.parseInt(compared.group(3))).isEqualTo(100 - 10 * (day / 4));
    assertThat(said)
        .contains(
            "Left out: 1 patient with a missing value.", "Events on rows that are left out: 1.");
    assertThat(reading("kaplan-meier?by=drug&times=20,70").get(1))
        .startsWith("Survival at 70 days, by Drug: 30%");
  }

  @Test
  void everyRestrictionIsSaid() {
    twoArms();
    assertThat(reading("kaplan-meier?where=drug=A&enteredTo=2020-02-01&from=7"))
        .contains(
            "Restricted to Drug: A; entry on or before 1 Feb 2020.",
            "Only time at risk after 7 days counts.");
  }

  /** Of 100, 85 are discharged on day 3 and one dies on each of days 10, 20, … 150. */
  @Test
  void aRiskIsNotReadEarlyJustBecauseMostHaveRecovered() {
    List<String> events = new ArrayList<>();
    for (int i = 1; i <= 100; i++) {
      events.add(Events.entry("p" + i, 0));
      events.add(
          i <= 15
              ? Events.death("p" + i, 10 * i)
              : Events.event("outcome", "p" + i, 3, "'outcome': 'discharge'"));
    }
    append(events);
    assertThat(reading("cumulative-incidence").get(1))
        .startsWith("Cumulative incidence at 60 days: 6%");
  }

  /** In each arm nine of ten die on day 1, and the tenth on day 1,000. */
  @Test
  void whereFewAreEverFollowedTheEarliestRoundTimeIsQuoted() {
    List<String> events = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      died(
          events,
          "p" + i,
          "'covariates': {'drug': '%s'}".formatted(i % 2 == 0 ? "A" : "B"),
          i < 2 ? 1000 : 1);
    }
    append(events);
    assertThat(reading("kaplan-meier?by=drug").get(1))
        .startsWith("Survival at 100 days, by Drug: 10%");
  }

  @Test
  void groupsThatAreNeverFollowedTogetherAreNotCompared() {
    cohort.append(
        Events.entry("a", 0),
        Events.death("a", 5),
        Events.event("entry", "b", 100, "'covariates': {'drug': 'B'}"),
        Events.death("b", 130));
    assertThat(reading("kaplan-meier?by=drug&scale=calendar"))
        .contains("There is no round time at which to compare the groups.");
  }

  @Test
  void aRatioNamesItsUnitAndItsReference() {
    twoArms();
    JsonNode answer = cohort.read("analyses/cox?terms=age,drug&reference=drug=B");
    double perTenYears = Math.exp(10 * answer.at("/coefficients/0/estimate").asDouble());
    assertThat(reading(answer).get(1))
        .startsWith(
            String.format(
                Locale.ROOT, "Age, per 10 units: hazard ratio %.2f (95%% CI", perTenYears));
    assertThat(reading(answer).get(2)).startsWith("Drug, A against B: hazard ratio 0.");
    assertThat(reading(answer)).anyMatch(said -> said.startsWith("Likelihood ratio test"));
    assertThat(reading(answer)).anyMatch(said -> said.startsWith("Concordance"));

    JsonNode logarithm = cohort.read("analyses/cox?terms=log(age)");
    double perDoubling = Math.pow(2, logarithm.at("/coefficients/0/estimate").asDouble());
    assertThat(reading(logarithm).get(1))
        .startsWith(
            String.format(Locale.ROOT, "Age, per doubling: hazard ratio %.2f", perDoubling));
    assertThat(reading("cox/prediction?terms=age,drug&profile=age=50,drug=B"))
        .contains("Predicted for a patient with Age = 50; Drug: B.");
  }

  /** Twelve sites, of which the last has the earliest deaths. */
  private void twelveSites() {
    List<String> events = new ArrayList<>();
    for (int site = 0; site < 12; site++) {
      for (int i = 1; i <= 6; i++) {
        died(
            events,
            site + "-" + i,
            "'site': 'H%02d'".formatted(site),
            site == 11 ? 3 * i + (i == 6 ? 40 : 0) : 20 * i + site % 3);
      }
    }
    append(events);
  }

  @Test
  void nothingIsCutInSilence() {
    twelveSites();
    assertThat(reading("kaplan-meier?by=site").get(1))
        .contains("for H11 to", "More groups in the table: 10.");
    assertThat(reading("cox?terms=site"))
        .anyMatch(said -> said.startsWith("Site, H11 against H00"))
        .contains("These have the smallest p-values. More ratios in the table: 3.");
    assertThat(reading("cox?terms=site&where=site!=H00"))
        .anyMatch(said -> said.contains("against H01"));
  }

  @Test
  void aLargePValueIsNotNoDifference() {
    twelveSites();
    assertThat(reading("log-rank?by=site&where=site=H00,H03").get(2))
        .isEqualTo(
            "The data neither show a difference between the groups of Site nor rule one out (p = 1.000).");
  }

  @Test
  void aViewerIsToldWhatIsWithheld() {
    twoArms();
    cohort.append(
        Events.event("entry", "y", 0, "'covariates': {'drug': 'A', 'age': 100}"),
        Events.death("y", 50));
    List<String> said =
        reading(
            cohort
                .grant("viewer")
                .read("analyses/kaplan-meier?by=drug&where=age>=0".replace(">", "%3E")));
    assertThat(said).contains("Left out: a withheld number of patients with a missing value.");
    assertThat(reading(cohort.grant("viewer").read("analyses/kaplan-meier?where=age=100")))
        .containsExactly("This rests on too few patients to be shown.");
  }

  @Test
  void theReadingFollowsTheHeaderAndSoDoesTheTag() {
    twoArms();
    Client.Reply english = cohort.get("analyses/kaplan-meier");
    Client.Reply brazilian =
        cohort.get(
            "analyses/kaplan-meier",
            "Accept-Language",
            "pt-BR,pt;q=0.9",
            "If-None-Match",
            english.header("ETag"));
    assertThat(reading(brazilian.json(200)).get(0)).endsWith("21 em 21 pacientes.");
    assertThat(cohort.get("analyses/kaplan-meier?format=csv", "Accept-Language", "pt").text())
        .contains("group,time,");
  }

  @Test
  void everyAnalysisOfNobodyIsReadOrRefused() {
    for (Analysis analysis : Catalogue.ALL) {
      Client.Reply reply = cohort.get("analyses/" + analysis.name());
      assertThat(reply.status()).as(analysis.name()).isIn(200, 400, 422);
      if (reply.status() == 200) {
        assertThat(reading(reply.json(200))).as(analysis.name()).isNotEmpty();
      }
    }
  }
}
