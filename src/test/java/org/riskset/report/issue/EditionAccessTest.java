package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;

/** Who sees an edition, and how much of it. */
@QuarkusTest
class EditionAccessTest extends WithReport {
  @Test
  void aViewerGetsNoSmallGroupNoResidualAndNoSmallPartInAnyFormat() throws IOException {
    deaths("a", 6, 0, 4);
    cohort.append(
        Events.event("entry", "MRN-7", 0, "'covariates': {'drug': 'B', 'age': 70}"),
        Events.death("MRN-7", 777));
    defineOf("kaplan-meier?by=drug&times=800", "parametric/residuals?distribution=exponential");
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
    defineOf("summary");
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
}
