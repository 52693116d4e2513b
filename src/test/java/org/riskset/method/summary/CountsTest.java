package org.riskset.method.summary;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

/** 1 January 2020, day 0, was a Wednesday. */
@QuarkusTest
class CountsTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort =
        Client.admin()
            .create(
                Ward.JSON.replace(
                    "\"followUp\"",
                    "\"population\": [{\"drug\": \"A\", \"size\": 800}, {\"drug\": \"B\", \"size\": 200}], \"followUp\""));
    cohort.append(
        Events.entry("a", 0),
        Events.death("a", 2),
        Events.entry("b", 1),
        Events.event("change", "b", 5, "'covariates': {'drug': 'B'}"),
        Events.event("change", "b", 6, "'covariates': {'drug': 'B'}"),
        Events.entry("c", 4),
        Events.death("c", 10),
        Events.entry("d", 12));
  }

  @Test
  void surveillanceOnPaper() {
    Matching.check(
        cohort.read("analyses/surveillance?window=7&census=drug&tally=drug"),
        """
        {'until': '2020-01-13', 'groups': [{'patients': 4, 'table': [
          {'period': '2019-12-30', 'entries': 3, 'outcomes': {'death': 1}, 'underFollowUp': 2, 'incidence': 300, 'eventRate': 1000, 'band': 2, 'tally': {'A': 3, 'B': 0}},
          {'period': '2020-01-06', 'entries': 0, 'underFollowUp': 1, 'census': {'A': 0, 'B': 1}, 'tally': {'B': 2}, 'shares': {'B': 1}, 'incidence': 0},
          {'period': '2020-01-13', 'entries': 1, 'underFollowUp': 2, 'incidence': 100, 'eventRate': 1000, 'band': 0}]}]}
        """);
    Matching.check(
        cohort.read("analyses/surveillance?period=month&where=drug=A"),
        "{'groups': [{'table': [{'incidence': 500}]}]}");
    Matching.check(
        cohort.read("analyses/surveillance?period=month&by=old"),
        "{'groups': [{'table': [{'incidence': null}]}]}");
  }

  @Test
  void surveillanceWarnsWhenAMissingValueKeepsAnEntryOut() {
    assertThat(warnings("by=drug")).isEmpty();
    cohort.append(Events.event("entry", "e", 11, ""));
    assertThat(warnings("by=drug")).contains("may be too low");
    assertThat(warnings("where=drug=A")).contains("may be too low");
    assertThat(warnings("period=week")).isEmpty();
    assertThat(warnings("by=drug&cutoff=2020-01-11")).isEmpty();
    assertThat(warnings("by=drug&missing=impute")).contains("Imputed").doesNotContain("too low");
    cohort.append(Events.event("change", "e", 12, "'covariates': {'drug': 'B'}"));
    assertThat(warnings("by=drug")).contains("may be too low");
  }

  @Test
  void aCensusWarnsOfThoseInNoLevel() {
    assertThat(warnings("census=drug")).isEmpty();
    cohort.append(Events.event("entry", "e", 11, ""));
    assertThat(warnings("census=drug")).contains("no value of drug");
    assertThat(warnings("census=drug&cutoff=2020-01-11")).isEmpty();
  }

  private String warnings(String query) {
    return String.join(
        " ",
        cohort.read("analyses/surveillance?" + query).get("warnings").findValuesAsText("message"));
  }

  /** R: prop.test(2, 4, correct = FALSE)$conf.int. */
  @Test
  void summaryOnPaper() {
    JsonNode summary = cohort.read("analyses/summary");
    Matching.check(
        summary.at("/outcomes/0"),
        "{'patients': 2, 'share': {'lower': 0.150038989152}, 'time': {'min': 2, 'median': 4, 'max': 6}}");
    Matching.check(
        summary,
        "{'followUp': {'median': 5, 'personTime': 13}, 'flow': [{'patients': 4}, {'patients': 3}, {}, {}, {'patients': 3}]}");
  }

  @Test
  void aViewerSeesNoSmallCountNorWhatWouldGiveItAway() {
    cohort.append(
        IntStream.range(0, 20)
            .mapToObj(
                i ->
                    Events.entry("p" + i, 7)
                        + ","
                        + Events.event("outcome", "p" + i, 9, "'outcome': 'discharge'"))
            .toArray(String[]::new));
    Client viewer = cohort.grant("viewer");
    Matching.check(
        viewer.read("analyses/summary"),
        "{'events': null, 'outcomes': [{'patients': null, 'share': null}, {'patients': null}, {'patients': 0}]}");
    Matching.check(
        viewer.read("analyses/surveillance").at("/groups/0/table/0"),
        "{'entries': null, 'incidence': null, 'outcomes': {'death': null}, 'eventRate': null}");
  }
}
