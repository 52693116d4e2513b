package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.api.Events;

/** What an edition's first page says. */
@QuarkusTest
class FirstPageTest extends WithReport {
  @Test
  void theFirstPageSaysWhatChangedSinceTheLastEdition() throws IOException {
    deaths("a", 4, 0, 10);
    define(section("Survival", "kaplan-meier"));
    assertThat(firstPage(issue(""), "pdf")).contains("This is the first edition");
    deaths("late", 1, 0, 5);
    deaths("new", 2, 11, 20);
    String path = issue("{'comment': 'A bad <b>week</b>.'}");
    for (String format : PRINTED) {
      assertThat(firstPage(path, format))
          .as(format)
          .contains(
              "7 Patients +3 since edition 1",
              "Patients: up from 4 to 7 since edition 1. This includes +1 reported late.",
              "A bad <b>week</b>.",
              "Figure 1. Survival. Event: Death.");
    }
  }

  /** Days 5, 12 and 19 are Mondays. The cutoff is the Tuesday of the third week. */
  @Test
  void anUnfinishedWeekIsInNoComparison() throws IOException {
    deaths("first", 6, 5, 13);
    deaths("second", 9, 12, 14);
    deaths("third", 1, 19, 20);
    define(
        "{'title': 'Weeks', 'analysis': 'surveillance?cutoff=2020-01-21', 'show': ['recent', 'chart']}");
    String path = issue("");
    for (String format : PRINTED) {
      assertThat(firstPage(path, format))
          .as(format)
          .contains(
              "9 Entries +3 on the week before",
              "15 Death +15 on the week before",
              "In the week from 13 Jan 2020, the number of entries rose from 6 to 9.",
              "The period from 20 Jan 2020 is not complete")
          .doesNotContain("fell");
      assertThat(text(path, format))
          .contains("20 Jan 2020*", "* Not complete")
          .doesNotContain("13 Jan 2020*");
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 40", "2, 2000", "12, 200", "12, 2000"})
  void theFirstPageIsOnePageWhateverItIsGiven(int groups, int commentLength) throws IOException {
    String wide = "W".repeat(commentLength == 40 ? 10 : 198);
    List<String> levels = IntStream.range(0, groups).mapToObj(i -> wide + i).toList();
    cohort =
        Client.admin()
            .create(
                "{'name': '%1$s', 'description': '%2$s', 'covariates': [{'name': 'g', 'label': '%1$s', 'type': 'category', 'levels': ['%3$s', 'other']}], 'outcomes': [{'name': 'death', 'label': '%1$s', 'terminal': true}]}"
                    .formatted(wide, (wide + " ").repeat(10), String.join("','", levels)));
    cohort.append(
        IntStream.range(0, 6 * groups)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'g': '%s'}".formatted(levels.get(i % groups)))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': '%s', 'sections': [%s]}"
                .formatted(wide, section(wide, "kaplan-meier?by=g")))
        .json(201);
    issue("");
    List<String> pages =
        pages(issue("{'comment': '" + "Seen.\\n\\n".repeat(commentLength / 7) + "'}"));
    assertThat(pages.get(0)).contains("What changed").doesNotContain("Contents");
    assertThat(pages.get(1)).startsWith("Contents");
    assertThat(String.join(" ", pages).split("Seen\\.", -1)).hasSize(commentLength / 7 + 1);
  }
}
