package org.riskset.intake.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.intake.merge.IdentifierDecision;
import org.riskset.intake.read.ImportCounts;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.json.Submission;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Import;

/** Appends an import's events, and records the import itself. */
final class ImportWriter {
  private final ImportRequest request;
  private final LogTransaction transaction;
  private final Recorded.Stamp stamp;
  private final ReportBuilder report;
  private int enrolled;
  private int corrected;

  ImportWriter(
      ImportRequest request, LogTransaction transaction, int number, ReportBuilder report) {
    this.request = request;
    this.transaction = transaction;
    this.stamp = transaction.stamp(request.by().name(), number);
    this.report = report;
    if (request.dryRun()) {
      transaction.abandon();
    }
  }

  /** Leaves a patient out. */
  void refuse(List<Problem> found) {
    report.refuse(found);
    if (!request.skip()) {
      transaction.abandon();
    }
  }

  /** The reason to give corrections, or null if conflicts are problems. */
  @Nullable String correction() {
    return request.correct() ? "Corrected by the import of " + request.fileName() : null;
  }

  /** Appends one patient's events and checked identifiers, or refuses them all. */
  void append(String patient, List<Event> decided, IdentifierDecision identifiers) {
    boolean known = transaction.history(patient).isEnrolled();
    List<Event> events = known ? decided : identifiers.onEntry(decided);
    if (!events.isEmpty()) {
      transaction.append(
          events.stream().map(event -> Submission.of(patient, event)).toList(),
          stamp,
          request.by().sites());
      enrolled += known ? 0 : 1;
      corrected += (int) events.stream().filter(event -> event.target() != null).count();
    }
    if (known && !identifiers.fresh().isEmpty()) {
      transaction.log(
          patient,
          new StaffAction.Identified(
              identifiers.values(), identifiers.corrects() ? correction() : null),
          stamp);
      report.counts.add(ImportCounts.Case.IDENTIFIERS_ADDED);
      corrected += identifiers.corrects() ? 1 : 0;
    }
  }

  /**
   * Records the import if it stored anything, and refuses a file whose problems are not skipped.
   */
  ImportReport finish(String digest, String mapping) {
    long before = transaction.head().position();
    boolean refused = report.hasProblems() && !request.skip();
    boolean stored = !refused && !request.dryRun() && transaction.position() > before;
    if (stored) {
      new Import(
              requireNonNull(stamp.importNumber()),
              stamp.at(),
              stamp.by(),
              request.fileName(),
              digest,
              mapping,
              before + 1,
              transaction.position(),
              false)
          .save(transaction.sql(), transaction.head());
    }
    ImportReport done =
        report.build(
            stored ? transaction.position() : before,
            stored ? stamp.importNumber() : null,
            transaction.position() - before,
            enrolled,
            corrected);
    if (refused) {
      throw new FileRefusal(done.refused());
    }
    return done;
  }
}
