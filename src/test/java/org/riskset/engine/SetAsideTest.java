package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.json.Json;

/** Valid data that could give a misleading number. Every expected value is worked out on paper. */
@QuarkusTest
class SetAsideTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  private static Client wardWith(String field) {
    return Client.admin().create(Ward.JSON.replace("\"followUp\"", field + ", \"followUp\""));
  }

  private static String relapse(String patient, int day) {
    return Events.event("outcome", patient, day, "'outcome': 'relapse'");
  }

  private static String onDrugB(String patient, int day) {
    return Events.event("entry", patient, day, "'covariates': {'drug': 'B', 'age': 70}");
  }

  private void enrol(int count) {
    cohort.append(
        IntStream.range(0, count).mapToObj(i -> Events.entry("p" + i, 0)).toArray(String[]::new));
  }

  private void check(String analysis, String expected) {
    Matching.check(cohort.read("analyses/" + analysis), expected);
  }

  private static String warning(Client reader, String analysis, String code) {
    return String.join(
        " ",
        reader
            .read("analyses/" + analysis)
            .get("warnings")
            .valueStream()
            .filter(warning -> warning.get("code").asText().equals(code))
            .map(warning -> warning.get("message").asText())
            .toList());
  }

  @Test
  void sharesTakeEveryoneEnrolledAndCurvesCountThoseTheyCannotUse() {
    enrol(20);
    cohort.append(Events.death("p0", 5), Events.death("p1", 6));
    assertThat(cohort.read("analyses/summary").at("/outcomes/0/share/estimate").asDouble())
        .isEqualTo(0.1);
    for (String analysis :
        List.of("kaplan-meier", "rates", "parametric?distribution=exponential")) {
      assertThat(warning(cohort, analysis, "no-follow-up")).contains(": 18.", "passive follow-up");
    }
  }

  @Test
  void aWarningKeepsASmallCountFromAViewer() {
    enrol(12);
    IntStream.range(2, 12).forEach(i -> cohort.append(Events.death("p" + i, i)));
    assertThat(warning(cohort, "kaplan-meier", "no-follow-up")).contains(": 2.");
    assertThat(warning(cohort.grant("viewer"), "kaplan-meier", "no-follow-up"))
        .contains(": fewer than 5.");
  }

  @Test
  void aNonTerminalOutcomeComesBeforeADeathOfTheSameDay() {
    cohort.append(Events.entry("p", 0), Events.death("p", 9), relapse("p", 9));
    check("rates?event=relapse", "{'events': 1}");
    check("rates?event=death", "{'events': 1}");
    check("rates?event=death&where=relapse=1", "{'events': 0, 'excluded': {'events': 1}}");
  }

  @Test
  void eventsOfOneDayThatShareARowAreCounted() {
    cohort.append(
        Events.entry("p", 0), relapse("p", 9), relapse("p", 9), relapse("p", 9), relapse("p", 12));
    check("rates?event=relapse&recurrent=true", "{'events': 2}");
    assertThat(warning(cohort, "rates?event=relapse&recurrent=true", "merged-events"))
        .endsWith(": 2.");
    assertThat(warning(cohort, "rates?event=relapse", "merged-events")).isEmpty();
  }

  @Test
  void followUpIsTimeSinceEntryOnEveryScale() {
    for (int i = 1; i <= 3; i++) {
      cohort.append(
          Events.event("entry", "p" + i, 0, "'born': '1950-01-01'"),
          Events.contact("p" + i, 10 * i));
    }
    for (String scale : List.of("origin", "age", "calendar")) {
      check("summary?scale=" + scale, "{'followUp': {'median': 20, 'personTime': 60}}");
    }
  }

  @Test
  void thoseWhoStartAtFromAreAtRiskThere() {
    enrol(3);
    cohort.append(Events.death("p0", 20), Events.death("p1", 40), Events.contact("p2", 50));
    for (String analysis : List.of("kaplan-meier", "nelson-aalen", "cumulative-incidence")) {
      check(analysis + "?from=30&times=30", "{'groups': [{'table': [{'atRisk': 2}]}]}");
    }
  }

  @Test
  void aCutoffInsideAnOutcomesIntervalCensorsAtItsStart() {
    cohort.append(
        Events.entry("p", 0),
        Events.event("outcome", "p", 30, "'outcome': 'relapse', 'after': '2020-01-11'"));
    check("rates?event=relapse&cutoff=2020-01-21", "{'events': 0, 'groups': [{'personTime': 10}]}");
    check("rates?event=relapse&cutoff=2020-01-06", "{'events': 0, 'groups': [{'personTime': 5}]}");
  }

  @Test
  void anOutcomeMovedPastAnotherTimeIsReported() {
    cohort = wardWith("\"clock\": \"number\"");
    String lived =
        "{'type': 'entry', 'patient': '%1$s', 'at': 0}, {'type': 'outcome', 'outcome': 'death', 'patient': '%1$s', 'at': %2$s}";
    cohort.append(lived.formatted("a", 0), lived.formatted("b", 3));
    assertThat(warning(cohort, "kaplan-meier", "moved-events")).isEmpty();
    cohort.append(lived.formatted("c", 0.25));
    assertThat(warning(cohort, "kaplan-meier", "moved-events")).contains(": 1.");
  }

  @Test
  void anEventOnAnIncompleteRowIsCounted() {
    enrol(2);
    cohort.append(
        Events.event("change", "p0", 5, "'covariates': {'drug': null}"),
        Events.death("p0", 9),
        Events.death("p1", 7));
    check(
        "kaplan-meier?by=drug",
        "{'patients': 2, 'events': 1, 'excluded': {'missing': 0, 'events': 1}}");
  }

  @Test
  void casesWithNoPopulationGiveNoRate() {
    cohort = wardWith("\"population\": [{\"drug\": \"A\", \"size\": 1000}]");
    cohort.append(Events.entry("a", 0), onDrugB("b", 0));
    check("surveillance", "{'groups': [{'table': [{'entries': 2, 'incidence': null}]}]}");
    assertThat(warning(cohort, "surveillance", "interpretation")).contains("drug=B");
    check("surveillance?where=drug=A", "{'groups': [{'table': [{'incidence': 100}]}]}");
  }

  @Test
  void aGroupWithNoCaseIsListedAtZero() {
    cohort =
        wardWith(
            "\"population\": [{\"drug\": \"A\", \"size\": 1000}, {\"drug\": \"B\", \"size\": 50}]");
    enrol(1);
    check(
        "surveillance?by=drug",
        "{'groups': [{'table': [{'incidence': 100}]}, {'patients': 0, 'table': [{'entries': 0, 'incidence': 0}]}]}");
  }

  @Test
  void aCutoffOfTodayLetsTheIncidenceFall() {
    enrol(1);
    LocalDate before = LocalDate.now(ZoneOffset.UTC);
    String until =
        cohort.read("analyses/surveillance?period=month&cutoff=today").get("until").asText();
    assertThat(LocalDate.parse(until)).isBetween(before, LocalDate.now(ZoneOffset.UTC));
  }

  /** The exponential forgets: with 3 deaths in the 60 days after day 10, the hazard is 1/20. */
  @Test
  void aParametricPredictionIsConditionalOnFrom() {
    enrol(4);
    cohort.append(
        Events.death("p0", 5),
        Events.death("p1", 20),
        Events.death("p2", 30),
        Events.death("p3", 40));
    Matching.check(
        cohort.read("analyses/parametric/prediction?distribution=exponential&from=10&times=10,30"),
        Json.parse(
            "{\"median\": {\"estimate\": %s}, \"table\": [{\"estimate\": 1}, {\"estimate\": %s}]}"
                .formatted(10 + 20 * Math.log(2), Math.exp(-1))),
        1e-6,
        "prediction");
  }

  @Test
  void aDeathOnNewYearsDayCountsInItsOwnYear() {
    cohort.append(
        Events.entry("a", -30),
        Events.death("a", 0),
        Events.entry("b", -30),
        Events.death("b", -1),
        Events.entry("c", 300),
        Events.death("c", 366));
    check(
        "rates?scale=calendar&unit=years&breaks=49,50,51,52",
        "{'groups': [{'table': [{'events': 1}, {'events': 1}, {'events': 1}]}]}");
    check(
        "life-table?scale=calendar&unit=years&breaks=49,50,51,52",
        "{'groups': [{'table': [{'events': 1}, {'events': 1}, {'events': 1}]}]}");
  }
}
