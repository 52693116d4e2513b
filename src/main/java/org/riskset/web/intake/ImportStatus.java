package org.riskset.web.intake;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.JobOutcome;
import org.riskset.intake.result.JobProgress;
import org.riskset.language.Language;
import org.riskset.log.upkeep.ImportJobs;

/** The progress of a background import. */
public record ImportStatus(
    String job,
    String state,
    boolean over,
    long done,
    long total,
    String summary,
    List<String> causes,
    List<String> notes) {

  static ImportStatus of(String job, ImportJobs.Status status, Language language) {
    JobOutcome outcome = JobOutcome.of(status);
    ImportReportJson report = outcome.report();
    Message summary =
        switch (status.state()) {
          case DONE ->
              Message.of(
                  "The file is imported. %s New patients: %s. Corrections: %s. Patients left out: %s.",
                  report.summary().text(),
                  report.enrolled(),
                  report.corrected(),
                  report.patientsSkipped());
          case REFUSED ->
              report.problemCount() > 1
                  ? Message.of("Nothing was stored. Problems found: %s.", report.problemCount())
                  : Message.of("%s", requireNonNullElse(outcome.detail(), ""));
          default -> JobProgress.INTERRUPTED;
        };
    return new ImportStatus(
        job,
        Words.of(status.state()),
        status.state().isOver(),
        status.done(),
        requireNonNullElse(status.total(), 0L),
        language.say(summary),
        report.causes().stream().map(ImportReportJson.Cause::message).toList(),
        report.notes());
  }
}
