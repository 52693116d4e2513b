package org.riskset.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;

/** Twenty patients on drug A in the north, and two on drug B in the south. */
@QuarkusTest
class ConfidentialityTest {

  private Client cohort;

  private static Client twoSites() {
    Client cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        IntStream.range(0, 22)
            .mapToObj(n -> entry("MRN-" + n, n) + "," + Events.death("MRN-" + n, 10 + n * 7 % 20))
            .toArray(String[]::new));
    return cohort;
  }

  private static String entry(String id, int n) {
    return Events.event(
        "entry",
        id,
        0,
        "'site': '%s', 'born': '1950-03-%02d', 'covariates': {'drug': '%s', 'age': %s}"
            .formatted(n < 20 ? "north" : "south", n + 1, n < 20 ? "A" : "B", 40 + n));
  }

  @BeforeEach
  void createCohort() {
    cohort = twoSites();
  }

  @ParameterizedTest
  @ValueSource(strings = {"viewer", "recorder"})
  void smallCellsAreWithheldInEveryFormat(String role) {
    Client reader = cohort.grant(role);
    String curve = "analyses/kaplan-meier?by=drug";
    String tag = cohort.get(curve).header("ETag");
    Matching.check(
        reader.get(curve, "If-None-Match", tag).json(200),
        "{'groups': [{'patients': 20, 'withheld': false}, {'group': 'B', 'withheld': true, 'patients': null, 'median': null, 'table': null}]}");
    Matching.check(cohort.read(curve), "{'groups': [{}, {'patients': 2}]}");
    assertThat(reader.get(curve + "&format=csv").text()).contains("\nA,").doesNotContain("\nB,");
    Matching.check(
        reader.read("analyses/kaplan-meier?where=age=45"),
        "{'withheld': true, 'events': null, 'groups': [{'table': null}]}");
    Matching.check(
        reader.read("analyses/kaplan-meier?where=drug=A"),
        "{'patients': 20, 'excluded': {'where': null, 'missing': 0}}");
    Matching.check(
        reader.read("analyses/log-rank?by=drug&pairwise=holm"),
        "{'pairs': [{'p': null}], 'groups': [{}, {'observed': null}]}");
    Matching.check(
        reader.read("analyses/cox?terms=drug,age"),
        "{'coefficients': [{'withheld': true, 'ratio': null}, {'term': 'age'}]}");
    Matching.check(
        reader.read("analyses/cox/prediction?terms=age&strata=drug&profile=age=50,drug=B"),
        "{'withheld': true, 'table': null}");
    reader.get("analyses/cox/residuals?terms=age").refused(403, role);
  }

  @Test
  void pseudonymsAreStableAndDifferBetweenCohorts() {
    Client analyst = cohort.grant("analyst");
    List<String> names = analyst.read("rows").findValuesAsText("patient");
    cohort.read("analyses/cox/residuals?terms=age");
    assertThat(analyst.read("analyses/cox/residuals?terms=age").findValuesAsText("patient"))
        .hasSize(22)
        .isEqualTo(names)
        .noneMatch(name -> name.contains("MRN"));
    assertThat(cohort.read("analyses/cox/residuals?terms=age").findValuesAsText("patient"))
        .contains("MRN-1");
    assertThat(twoSites().grant("analyst").read("rows").findValuesAsText("patient"))
        .doesNotContainAnyElementsOf(names);
    assertThat(analyst.rows("patient=" + names.get(1))).containsExactly(names.get(1) + " 0-17 1");
    analyst.get("rows?patient=MRN-1").refused(404, "no patient");
    Matching.check(
        cohort.read("/api/v1/access?patient=MRN-1&cohort=" + cohort.id()),
        "{'entries': [{'who': 'analyst token', 'action': 'read-rows', 'patient': 'MRN-1'}, {'action': 'read-residuals'}, {}, {}, {'action': 'read-rows', 'patient': null}]}");
  }

  @Test
  void nothingOfAnotherSiteShows() {
    Client north = cohort.grant("recorder", "north");
    Matching.check(cohort.read("analyses/kaplan-meier?by=site"), "{'patients': 22}");
    Matching.check(
        north.read("analyses/kaplan-meier?by=site"),
        "{'patients': 20, 'groups': [{'group': 'north'}]}");
    Matching.check(north.read(""), "{'patients': 20}");
    String file = "id,in,out,state,age\nMRN-21,2020-01-02,2020-01-09,dead,50\n";
    for (Client.Reply reply :
        List.of(
            north.get("rows?asOf=45"),
            north.get("events?format=csv"),
            north.get("rows?where=site=x"),
            north.post("events", Events.retraction(45)),
            north.get("events?after=41"))) {
      assertThat(reply.text()).doesNotContain("MRN-21", "south");
    }
    north.post("events", Events.contact("MRN-21", 99)).refused(403, "one of your sites");
    north.get("patients/MRN-21").refused(404, "no patient");
    north
        .upload("imports", file, "{'layout': 'patients', 'patient': 'id', 'entry': 'in'}")
        .refused(422, "one of your sites");
    north.post("events", entry("new", 21)).refused(403, "one of your sites");
    north.post("events", Events.entry("new", 0)).refused(403, "one of your sites");
    north.append(Events.contact("new", 3), entry("new", 1));
    Matching.check(
        north.read("analyses/kaplan-meier?by=site"), "{'patients': 21, 'computed': 'incremental'}");
    cohort.verify();
  }

  @Test
  void anErasureLeavesNoTraceInAnyTableAndKeepsTheResult() throws SQLException {
    String mapping = "{'layout': 'patients', 'patient': 'id', 'entry': 'in', 'born': 'born'}";
    String file = "id,in,born\nUNIQUE-77,2020-01-01,1931-07-19\n";
    cohort.upload("imports", file, mapping).json(200);
    String exit = Events.event("exit", "UNIQUE-77", 5, "'reason': 'niece phoned'");
    cohort.post("events", exit, "Idempotency-Key", "UNIQUE-77").json(201);
    JsonNode before = cohort.read("analyses/kaplan-meier");
    String old = "analyses/kaplan-meier?scale=age&asOf=" + before.get("position");
    String tag = cohort.get(old).header("ETag");
    cohort.read("patients/UNIQUE-77");

    cohort.post("erasures", "{'patient': 'UNIQUE-77', 'reason': 'asked by unique-77'}").json(200);

    try (Connection connection = TestDatabase.asOwner();
        ResultSet all =
            connection
                .createStatement()
                .executeQuery(
                    "select string_agg(query_to_xml(format('select * from %I where lower(%I::text) ~ %L', tablename, tablename, 'unique-77|1931-07-19|niece'), false, true, '')::text, '') from pg_tables where schemaname = 'public'")) {
      all.next();
      assertThat(all.getString(1)).isEmpty();
    }
    assertThat(cohort.get("rows").text() + cohort.get("events").text())
        .contains("erased-22")
        .doesNotContain("UNIQUE");
    assertThat(cohort.read("analyses/kaplan-meier").get("groups")).isEqualTo(before.get("groups"));
    Matching.check(cohort.get(old, "If-None-Match", tag).json(200), "{'excluded': {'missing': 1}}");
    assertThat(cohort.upload("imports", file, mapping).json(200).toString())
        .contains("\"appended\":0", "erased");
    cohort.post("events", exit, "Idempotency-Key", "UNIQUE-77").refused(422, "Idempotency-Key");
    cohort.verify();
  }
}
