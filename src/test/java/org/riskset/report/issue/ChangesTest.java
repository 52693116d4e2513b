package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

/** How an edition compares itself with the one before. */
@QuarkusTest
class ChangesTest extends WithReport {
  @Test
  void aChangeIsSplitByItsCausesOnPaper() {
    long wrong = cohort.append(Events.entry("wrong", 0), Events.death("wrong", 4));
    long moved = cohort.append(Events.entry("moved", 0), Events.death("moved", 5));
    cohort.append(
        Events.entry("unheard", 0),
        Events.contact("unheard", 2),
        Events.entry("alive", 0),
        Events.contact("alive", 10));
    defineOf("kaplan-meier");
    String first = issue();
    JsonNode before = cohort.read(first);
    long again =
        cohort.append(
            Events.retraction(wrong),
            Events.event(
                "outcome",
                "moved",
                20,
                "'outcome': 'death', 'reason': 'date', 'replaces': " + moved));
    cohort.append(
        Events.event(
            "outcome", "moved", 21, "'outcome': 'death', 'reason': 'date', 'replaces': " + again));
    cohort.append(
        Events.death("unheard", 10),
        Events.death("alive", 11),
        Events.entry("missed", 3),
        Events.death("missed", 30));
    deaths("new", 3, 12, 15);
    cohort.append(Events.retraction(cohort.append(Events.entry("slip", 1))));
    JsonNode second = cohort.read(issue());
    Matching.check(second, "{'since': {'edition': 1, 'until': '2020-01-11'}}");
    Matching.check(
        change(second, "Events (Death)"),
        "{'previous': 2, 'value': 7, 'followUp': 5, 'late': 1, 'corrections': -1}");
    Matching.check(
        change(second, "Patients"),
        "{'previous': 4, 'value': 7, 'followUp': 3, 'late': 1, 'corrections': -1}");
    Matching.check(change(second, "Median (days)"), "{'previous': 5, 'late': null}");
    assertThat(cohort.read(first)).isEqualTo(before);
    Matching.check(
        cohort.read(first + "/verification"),
        "{'ok': true, 'position': 9, 'hash': '" + before.get("hash").asText() + "'}");
  }

  /**
   * The stored edition is made to look as 0.1.0 left it: a summary of only those with time at risk.
   */
  @Test
  void aCorrectedMethodIsNotBlamedOnTheData() throws SQLException, IOException {
    deaths("dead", 2, 0, 4);
    cohort.append(
        IntStream.range(0, 18).mapToObj(i -> Events.entry("p" + i, 0)).toArray(String[]::new));
    defineOf("summary");
    String first = issue();
    alterStored(
        cohort.read(first),
        "jsonb_set(content::jsonb - 'revision', '{parts,0,fields,patients}', '2')");
    cohort.append(Events.entry("new", 9));
    String second = issue();
    Matching.check(
        change(cohort.read(second), "Patients"),
        "{'previous': 2, 'value': 21, 'method': 18, 'followUp': 1, 'late': 0, 'corrections': 0}");
    for (String format : List.of("html", "pdf", "docx", "xlsx")) {
      assertThat(text(cohort, second, format)).as(format).containsPattern("Method\\s+corrected");
    }
    Matching.check(cohort.read(first), "{'sections': [{'result': {'patients': 2}}]}");
    assertThat(cohort.read(first + "/verification").get("problems").toString())
        .contains("Methods have been corrected");
    assertThat(text(cohort, issue(), "html")).doesNotContain("Method corrected");
  }

  @Test
  void onTheNumberClockAnEventIsLateWithinThePatientsOwnFollowUp() {
    cohort =
        Client.admin()
            .create(Ward.JSON.replace("\"followUp\"", "\"clock\": \"number\", \"followUp\""));
    String event = "{'type': '%s', 'patient': '%s', 'at': %s}";
    String relapse = "{'type': 'outcome', 'outcome': 'relapse', 'patient': '%s', 'at': 5}";
    cohort.append(
        event.formatted("entry", "a", 0),
        event.formatted("contact", "a", 9),
        event.formatted("entry", "b", 0),
        event.formatted("contact", "b", 2));
    defineOf("rates?event=relapse");
    issue();
    cohort.append(
        relapse.formatted("a"),
        relapse.formatted("b"),
        event.formatted("entry", "c", 0),
        relapse.formatted("c"));
    Matching.check(
        change(cohort.read(issue()), "Events (Relapse)"),
        "{'previous': 0, 'value': 3, 'followUp': 2, 'late': 1, 'corrections': 0}");
  }

  @Test
  void aRecomputationNoticesWhatAnErasureChanged() {
    cohort.append(Events.event("entry", "a", 0, "'born': '1950-01-01'"), Events.death("a", 3));
    defineOf("summary", "kaplan-meier?scale=age");
    String path = issue();
    cohort.post("erasures", "{'patient': 'a', 'reason': 'asked'}").json(200);
    JsonNode verdict = cohort.read(path + "/verification");
    assertThat(verdict.get("ok").asBoolean()).isFalse();
    assertThat(verdict.get("problems").toString())
        .contains("Section 2 differs", "erased")
        .doesNotContain("Section 1");
  }

  @Test
  void curvesAreComparedEvenIfEveryGroupIsSmall() {
    cohort.append(
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'drug': '%s'}".formatted(i % 2 == 0 ? "A" : "B"))
                        + ","
                        + Events.death("p" + i, 10 + 10 * i))
            .toArray(String[]::new));
    defineOf("kaplan-meier?by=drug");
    issue();
    assertThat(cohort.read(issue()).at("/since/changes").findValuesAsText("label"))
        .anyMatch(label -> label.matches("Drug: A · Survival at \\d+ days"));
  }

  @Test
  void newLabelsDoNotUpsetTheComparisonEvenIfTwoAreAlike() throws IOException {
    cohort.append(
        IntStream.range(0, 9)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'drug': '%s'}".formatted(i % 3 == 0 ? "A" : "B"))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    define(
        section("S", "kaplan-meier?by=drug")
            + ","
            + section("M", "cox?terms=drug")
            + ","
            + section("All", "summary"));
    issue("");
    ObjectNode definition = (ObjectNode) cohort.read("");
    ((ObjectNode) definition.at("/covariates/0"))
        .put("label", "Treatment")
        .putObject("labels")
        .put("A", "Pill")
        .put("B", "Pill");
    ((ObjectNode) definition.at("/outcomes/0")).put("label", "Died");
    cohort.put("", definition.toString()).json(200);
    String path = issue("");
    List<JsonNode> changes = cohort.read(path).at("/since/changes").valueStream().toList();
    assertThat(changes)
        .allSatisfy(change -> assertThat(change.get("value")).isEqualTo(change.get("previous")));
    assertThat(changes)
        .filteredOn(
            change -> change.get("label").asText().equals("Treatment: Pill · Events (Died)"))
        .map(change -> change.get("value").asInt())
        .containsExactly(3, 6);
    assertThat(text(path, "xlsx")).contains("Treatment: Pill").doesNotContain("drug=B");
    assertThat(text("reports/r/editions/1", "html")).contains("Drug: A").doesNotContain("Pill");
  }

  /** Release 0.1.0 stored no reference levels or units, which today's labels of ratios name. */
  @Test
  void aModelOfAnOlderEditionIsStillConfirmedAndCompared() throws SQLException {
    cohort.append(
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'drug': '%s', 'age': %s}"
                                .formatted(i % 3 == 0 ? "A" : "B", 40 + 7 * i % 30))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    define(section("M", "cox?terms=drug,age"));
    String first = issue("");
    assertThat(cohort.read(first).at("/sections/0/result/coding")).isNotEmpty();
    alterStored(cohort.read(first), "content::jsonb #- '{parts,0,fields,coding}'");
    assertThat(cohort.read(first).at("/sections/0/result/coding")).isEmpty();
    Matching.check(cohort.read(first + "/verification"), "{'ok': true}");
    assertThat(cohort.read(issue("")).at("/since/changes"))
        .hasSize(4)
        .allMatch(
            change ->
                change.get("value").isNumber()
                    && change.get("value").equals(change.get("previous")));
  }
}
