package org.riskset.intake;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.riskset.cohort.Event;
import org.riskset.cohort.Recorded;
import org.riskset.log.Draft;
import org.riskset.log.Import;
import org.riskset.log.Submission;

/** Appends an import's events, and records the import itself. */
final class Receipt {
  private final ImportRequest request;
  private final Draft draft;
  private final Recorded.Stamp stamp;
  private final ReportBuilder report;
  private int enrolled;
  private int corrected;

  Receipt(ImportRequest request, Draft draft, int number, ReportBuilder report) {
    this.request = request;
    this.draft = draft;
    this.stamp = draft.stamp(request.by().name(), number);
    this.report = report;
    if (request.dryRun()) {
      draft.abandon();
    }
  }

  /** Leaves a patient out. */
  void refuse(List<Problem> found) {
    report.refuse(found);
    if (!request.skip()) {
      draft.abandon();
    }
  }

  /** Appends one patient's events, or refuses them all. */
  void append(String patient, List<Event> events) {
    if (!events.isEmpty()) {
      boolean known = draft.history(patient).isEnrolled();
      draft.append(
          events.stream().map(event -> Submission.of(patient, event)).toList(),
          stamp,
          request.by().sites());
      enrolled += known ? 0 : 1;
      corrected += (int) events.stream().filter(event -> event.target() != null).count();
    }
  }

  /**
   * Records the import if it stored anything, and refuses a file whose problems are not skipped.
   */
  ImportReport finish(String digest, String mapping) {
    long before = draft.head().position();
    boolean refused = report.hasProblems() && !request.skip();
    boolean stored = !refused && !request.dryRun() && draft.position() > before;
    if (stored) {
      draft.save(
          new Import(
              requireNonNull(stamp.importNumber()),
              stamp.at(),
              stamp.by(),
              request.fileName(),
              digest,
              mapping,
              before + 1,
              draft.position(),
              false));
    }
    ImportReport done =
        report.build(
            stored ? draft.position() : before,
            stored ? stamp.importNumber() : null,
            draft.position() - before,
            enrolled,
            corrected);
    if (refused) {
      throw new FileRefusal(done.refused());
    }
    return done;
  }
}
