package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.analysis.Analysis;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;

/** Issuing editions, and what can be a section of one. */
@QuarkusTest
class EditionsTest extends WithReport {
  @Test
  void aSurveillanceEndsOnTheDayOfIssueAndStaysThere() {
    cohort =
        Client.admin()
            .create(
                Ward.JSON.replace(
                    "\"followUp\"", "\"population\": [{\"size\": 1000}], \"followUp\""));
    deaths("p", 3, 0, 4);
    defineOf(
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

  @Test
  void aSectionWithNoAnswerSaysWhyAndStopsNothing() {
    cohort.append(Events.entry("a", 0), Events.contact("a", 3));
    defineOf("cox?terms=age", "kaplan-meier?by=drgu", "summary");
    String path = issue();
    JsonNode edition = cohort.read(path);
    Matching.check(
        edition,
        "{'sections': [{'result': null}, {'result': null}, {'problem': null, 'result': {'patients': 1}}]}");
    assertThat(cohort.get(path + "?format=html").text())
        .contains("have no event", "Did you mean &quot;drug&quot;");
  }

  @Test
  void editionsAskedForAtOnceGetTheirOwnNumbers() {
    defineOf("summary");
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

  private static String question(Analysis analysis) {
    Map<String, String> needs =
        Map.of(
            "terms",
            "terms=age",
            "profile",
            "profile=age=60",
            "latency",
            "latency=age&incidence=age",
            "bootstrap",
            "bootstrap=20",
            "at",
            "covariate=age&at=60",
            "width",
            "width=20",
            "holdout",
            "times=30");
    String chosen =
        switch (analysis.name()) {
          case "log-rank", "gray", "pepe-mori", "kaplan-meier" -> "by=drug";
          case "semi-competing", "mean-count" -> "event=relapse";
          case "states" -> "states=relapse";
          default -> null;
        };
    return Stream.concat(
            analysis.own().stream().map(own -> needs.get(own.name())), Stream.of(chosen))
        .filter(Objects::nonNull)
        .collect(Collectors.joining("&", analysis.name() + "?", ""));
  }

  /** Adds sixty patients. A third are censored, and a fifth relapse. */
  private void grow(Random random) {
    List<String> events = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      String id = "p" + random.nextLong();
      events.add(
          Events.event(
              "entry",
              id,
              0,
              "'covariates': {'drug': '%s', 'age': %s}"
                  .formatted(i % 2 == 0 ? "A" : "B", 40 + random.nextInt(40))));
      int end = i % 3 == 0 ? 90 + random.nextInt(30) : 1 + random.nextInt(50);
      if (i % 5 == 0) {
        events.add(Events.event("outcome", id, (end + 1) / 2, "'outcome': 'relapse'"));
      }
      events.add(
          i % 3 == 0
              ? Events.contact(id, end)
              : Events.event(
                  "outcome", id, end, "'outcome': '" + (i % 7 == 0 ? "discharge" : "death") + "'"));
    }
    cohort.append(events.toArray(String[]::new));
  }

  @Test
  void everyAnalysisCanBeASectionInEveryFormat() throws IOException {
    Random random = new Random(8);
    defineOf(Catalogue.ALL.stream().map(EditionsTest::question).toArray(String[]::new));
    grow(random);
    issue();
    grow(random);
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
}
