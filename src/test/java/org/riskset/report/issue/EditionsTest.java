package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;

@QuarkusTest
class EditionsTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  private void define(String... analyses) {
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'Relatório χ² ≥ <b>', 'language': 'en', 'sections': [%s]}"
                .formatted(
                    Stream.of(analyses)
                        .map(a -> "{'title': '=β', 'analysis': '" + a + "'}")
                        .collect(Collectors.joining(","))))
        .json(201);
  }

  private String issue() {
    return "reports/r/editions/" + cohort.post("reports/r/editions", "").json(201).get("edition");
  }

  private void deaths(String prefix, int count, int entered, int died) {
    cohort.append(
        IntStream.range(0, count)
            .mapToObj(i -> Events.entry(prefix + i, entered) + "," + Events.death(prefix + i, died))
            .toArray(String[]::new));
  }

  private static JsonNode change(JsonNode edition, String label) {
    return edition
        .at("/since/changes")
        .valueStream()
        .filter(c -> c.get("label").asText().equals(label))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aChangeIsSplitByItsCausesOnPaper() {
    long wrong = cohort.append(Events.entry("wrong", 0), Events.death("wrong", 4));
    long moved = cohort.append(Events.entry("moved", 0), Events.death("moved", 5));
    cohort.append(
        Events.entry("unheard", 0),
        Events.contact("unheard", 2),
        Events.entry("alive", 0),
        Events.contact("alive", 10));
    define("kaplan-meier");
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

  @Test
  void aSurveillanceEndsOnTheDayOfIssueAndStaysThere() {
    cohort =
        Client.admin()
            .create(
                Ward.JSON.replace(
                    "\"followUp\"", "\"population\": [{\"size\": 1000}], \"followUp\""));
    deaths("p", 3, 0, 4);
    define(
        "surveillance?period=month",
        "surveillance?period=month&cutoff=2020-01-05",
        "rates?cutoff=today");
    String path = issue();
    JsonNode edition = cohort.read(path);
    String day = edition.get("issuedAt").asText().substring(0, 10);
    Matching.check(
        edition,
        ("{'until': '2020-01-05', 'issuedOn': '%1$s', 'sections': [{'result': {'until': '%1$s'}},"
                + " {'result': {'groups': [{'table': [{'incidence': 300}]}]}}, {'result': {'events': 3}}]}")
            .formatted(day));
    JsonNode periods = edition.at("/sections/0/result/groups/0/table");
    Matching.check(periods.get(periods.size() - 1), "{'incidence': 0}");
    Matching.check(cohort.read(path + "/verification"), "{'ok': true}");
  }

  /**
   * The stored edition is made to look as 0.1.0 left it: a summary of only those with time at risk.
   */
  @Test
  void aCorrectedMethodIsNotBlamedOnTheData() throws SQLException, IOException {
    deaths("dead", 2, 0, 4);
    cohort.append(
        IntStream.range(0, 18).mapToObj(i -> Events.entry("p" + i, 0)).toArray(String[]::new));
    define("summary");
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
    define("rates?event=relapse");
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
  void aSectionWithNoAnswerSaysWhyAndStopsNothing() {
    cohort.append(Events.entry("a", 0), Events.contact("a", 3));
    define("cox?terms=age", "kaplan-meier?by=drgu", "summary");
    String path = issue();
    JsonNode edition = cohort.read(path);
    Matching.check(
        edition,
        "{'sections': [{'result': null}, {'result': null}, {'problem': null, 'result': {'patients': 1}}]}");
    assertThat(cohort.get(path + "?format=html").text())
        .contains("have no event", "Did you mean &quot;drug&quot;");
  }

  @Test
  void aRecomputationNoticesWhatAnErasureChanged() {
    cohort.append(Events.event("entry", "a", 0, "'born': '1950-01-01'"), Events.death("a", 3));
    define("summary", "kaplan-meier?scale=age");
    String path = issue();
    cohort.post("erasures", "{'patient': 'a', 'reason': 'asked'}").json(200);
    JsonNode verdict = cohort.read(path + "/verification");
    assertThat(verdict.get("ok").asBoolean()).isFalse();
    assertThat(verdict.get("problems").toString())
        .contains("Section 2 differs", "erased")
        .doesNotContain("Section 1");
  }

  @Test
  void aViewerGetsNoSmallGroupNoResidualAndNoSmallPartInAnyFormat() throws IOException {
    deaths("a", 6, 0, 4);
    cohort.append(
        Events.event("entry", "MRN-7", 0, "'covariates': {'drug': 'B', 'age': 70}"),
        Events.death("MRN-7", 777));
    define("kaplan-meier?by=drug&times=800", "parametric/residuals?distribution=exponential");
    issue();
    deaths("late", 2, 0, 5);
    String path = issue();
    Client viewer = cohort.grant("viewer");
    Matching.check(
        viewer.read(path),
        "{'sections': [{'result': {'groups': [{'withheld': false}, {'withheld': true}]}}, {'result': null}]}");
    Matching.check(
        change(viewer.read(path), "Patients"),
        "{'previous': null, 'value': null, 'late': null, 'followUp': null}");
    Matching.check(
        change(viewer.read(path), "Drug: B · Events (Death)"), "{'previous': null, 'value': null}");
    assertThat(viewer.get(path).text()).doesNotContain("Drug: B · Median");
    Matching.check(
        change(cohort.read(path), "Drug: B · Median (days)"), "{'previous': 777, 'value': 777}");
    for (String format : List.of("html", "pdf", "docx", "xlsx")) {
      assertThat(text(cohort, path, format)).containsPattern("\\b777\\b").doesNotContain("MRN");
      assertThat(text(viewer, path, format))
          .as(format)
          .doesNotContainPattern("\\b777\\b")
          .contains("Small counts are withheld");
    }
  }

  @Test
  void aReportCoversItsAuthorsSitesAndIsHiddenFromThoseWithFewer() {
    cohort.append(
        Events.event("entry", "n", 0, "'site': 'north'"),
        Events.death("n", 1),
        Events.event("entry", "s", 0, "'site': 'south'"),
        Events.death("s", 1));
    define("summary");
    String whole = issue();
    Client north = cohort.grant("analyst", "north");
    north.get(whole).refused(404, "no report");
    north.post("reports", "{'id': 'x', 'template': 'cohort', 'sites': []}").refused(403, "north");
    north.post("reports", "{'id': 'north', 'template': 'cohort'}").json(201);
    cohort.post("reports/north/editions", "").json(201);
    Matching.check(
        north.read("reports/north/editions/1").at("/sections/0"), "{'result': {'patients': 1}}");
    Matching.check(north.read("reports"), "{'reports': [{'id': 'north'}]}");
    cohort.grant("analyst", "south").get("reports/north").refused(404, "no report");
  }

  @Test
  void editionsAskedForAtOnceGetTheirOwnNumbers() {
    define("summary");
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(
                    i ->
                        CompletableFuture.supplyAsync(
                            this::issue, task -> new Thread(task).start()))
                .toList()
                .stream()
                .map(CompletableFuture::join))
        .containsExactlyInAnyOrder(
            IntStream.rangeClosed(1, 4)
                .mapToObj(n -> "reports/r/editions/" + n)
                .toArray(String[]::new));
    cohort.send("DELETE", "reports/r", new byte[0]).refused(409, "editions are kept");
    cohort.get("reports/r/editions/5").refused(404, "has 4");
    cohort.get("reports/r/editions/99999999999").refused(404, "no such");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kaplan-meyer|422|kaplan-meier",
        "summary?asOf=1|422|one position",
        "summary?bye=drug|400|Section 1",
        "summary?cutoff=2999-01-01|422|future"
      })
  void aSectionThatCouldNeverWorkIsRefused(String analysis, int status, String words) {
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'T', 'sections': [{'title': 'S', 'analysis': '"
                + analysis
                + "'}]}")
        .refused(status, words);
  }

  @Test
  void everyAnalysisCanBeASectionInEveryFormat() throws IOException {
    Random random = new Random(8);
    Runnable grow =
        () ->
            cohort.append(
                IntStream.range(0, 60)
                    .mapToObj(
                        i -> {
                          String id = "p" + random.nextLong();
                          return Events.event(
                                  "entry",
                                  id,
                                  0,
                                  "'covariates': {'drug': '%s', 'age': %s}"
                                      .formatted(i % 2 == 0 ? "A" : "B", 40 + random.nextInt(40)))
                              + ","
                              + (i % 3 == 0
                                  ? Events.contact(id, 90 + random.nextInt(30))
                                  : Events.event(
                                      "outcome",
                                      id,
                                      1 + random.nextInt(50),
                                      "'outcome': '" + (i % 7 == 0 ? "discharge" : "death") + "'"));
                        })
                    .toArray(String[]::new));
    Map<String, String> needs =
        Map.of(
            "terms",
            "terms=age",
            "profile",
            "profile=age=60",
            "latency",
            "latency=age&incidence=age&bootstrap=20",
            "at",
            "covariate=age&at=60",
            "width",
            "width=20");
    define(
        Catalogue.ALL.stream()
            .map(
                entry ->
                    entry.name()
                        + "?"
                        + Stream.concat(
                                entry.own().stream()
                                    .map(p -> needs.get(p.name()))
                                    .filter(Objects::nonNull),
                                Stream.of("by=drug")
                                    .filter(
                                        by ->
                                            entry
                                                .name()
                                                .matches("log-rank|gray|pepe-mori|kaplan-meier")))
                            .collect(Collectors.joining("&")))
            .toArray(String[]::new));
    grow.run();
    issue();
    grow.run();
    String path = issue();
    JsonNode edition = cohort.read(path);
    assertThat(
            edition
                .get("sections")
                .valueStream()
                .map(section -> section.get("problem").textValue()))
        .containsOnlyNulls();
    Matching.check(cohort.read(path + "/verification"), "{'problems': []}");
    for (String format : List.of("html", "pdf", "docx", "xlsx")) {
      assertThat(text(cohort, path, format))
          .contains(
              edition.get("hash").asText(), "Relatório χ² ≥", "=β", "Greenwood", "Reported late");
      assertThat(text(cohort.grant("viewer"), path, format)).contains("your role does not allow");
    }
    assertThat(cohort.get(path + "?format=html").text()).doesNotContain("<b>");
  }

  private static String text(Client reader, String path, String format) throws IOException {
    return EditionText.of(reader.get(path + "?format=" + format), format).replaceAll("\\s+", " ");
  }

  /** Replaces the stored content of a cohort's one edition with the value of an SQL expression. */
  static void alterStored(JsonNode edition, String jsonb) throws SQLException {
    try (Connection connection = TestDatabase.asOwner();
        Statement statement = connection.createStatement()) {
      statement.execute("alter table edition disable trigger erasure_only");
      assertThat(
              statement.executeUpdate(
                  "update edition set content = ("
                      + jsonb
                      + ")::text where content like '%"
                      + edition.get("hash").asText()
                      + "%'"))
          .isEqualTo(1);
      statement.execute("alter table edition enable always trigger erasure_only");
    }
  }
}
