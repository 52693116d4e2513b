package org.riskset.intake.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.base.Message;
import org.riskset.json.Json;
import org.riskset.language.Language;

class JobOutcomeTest {
  @Test
  void aReportFromTheFirstReleaseIsStillRead() {
    JobOutcome outcome =
        JobOutcome.read(
            Json.parse(
                """
                {"position": 3, "import": 1, "rows": 4, "appended": 2, "enrolled": 1, "corrected": 0, "problemCount": 1,
                 "problems": [{"row": 4, "column": "out", "value": "x", "patient": "c", "reason": "bad-value", "message": "Not a date."}],
                 "skipped": {"bad-value": 1}, "notes": []}
                """));

    ImportReportJson report = outcome.report();
    assertThat(outcome.detail()).isNull();
    assertThat(report.number()).isEqualTo(1);
    assertThat(report.patientsSkipped()).isEqualTo(1);
    assertThat(report.summary().text()).isEmpty();
    assertThat(report.causes()).isEmpty();
    assertThat(report.problems())
        .containsExactly(
            new ImportReportJson.ListedProblem(
                null, 4, "out", "x", "c", "bad-value", "Not a date.", null, null));
    assertThat(new ProblemTable(report.problems()).columns()).doesNotContain("sheet");
  }

  @Test
  void aStoredRefusalReadsBackWhole() {
    ImportReport report =
        ImportReport.of(
            List.of(
                new Problem(
                    "North",
                    2,
                    "out",
                    "x",
                    "c",
                    Problem.Reason.BAD_VALUE,
                    Message.of("Not found"),
                    null,
                    null)));

    JobOutcome outcome =
        JobOutcome.read(JobOutcome.write(report, Message.of("Not found"), Language.EN));

    assertThat(outcome)
        .isEqualTo(new JobOutcome(ImportReportJson.of(report, Language.EN), "Not found"));
    assertThat(new ProblemTable(outcome.report().problems()).columns()).endsWith("sheet");
  }

  @Test
  void aJobWithNoReportStoresNoFields() {
    assertThat(JobOutcome.write(null, null, Language.EN)).hasToString("{}");
  }
}
