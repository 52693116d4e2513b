package org.riskset.feed.run;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.intake.result.Causes;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;

/** Prepares a file's problems for being kept. */
final class StoredProblems {
  private StoredProblems() {}

  /**
   * Leaves the problems of erased patients unlisted. A source goes on sending such a patient, and a
   * misshapen or repeated row would otherwise store their id again.
   */
  static ImportReport withoutErased(ImportReport report, Predicate<String> erased) {
    ImportReport.Problems all = report.problems();
    List<Problem> kept =
        all.listed().stream()
            .filter(problem -> problem.patient() == null || !erased.test(problem.patient()))
            .toList();
    if (kept.size() == all.listed().size()) {
      return report;
    }
    Causes causes = new Causes();
    kept.forEach(causes::add);
    return new ImportReport(
        report.position(),
        report.number(),
        report.rows(),
        report.appended(),
        report.enrolled(),
        report.corrected(),
        new ImportReport.Problems(kept, all.count(), causes.list(), all.skipped()),
        Stream.concat(
                report.notes().stream(),
                Stream.of(
                    Message.of(
                        "Problems of erased patients, which are not listed: %s.",
                        all.listed().size() - kept.size())))
            .toList(),
        report.summary(),
        null);
  }

  /**
   * Returns a digest of who has which problem, whatever their rows, or null if nobody has. Problems
   * that are not all listed, or that name no patient, match no others.
   */
  static @Nullable Digest digest(ImportReport.Problems problems, Digest series) {
    if (problems.count() == 0) {
      return null;
    }
    if (problems.count() > problems.listed().size()
        || problems.listed().stream().anyMatch(problem -> problem.patient() == null)) {
      return Digest.salt();
    }
    return Digest.of(
        problems.listed().stream()
            .map(
                each ->
                    Digest.of(series, each.patient(), each.reason(), each.column(), each.value()))
            .map(Digest::toString)
            .sorted()
            .toArray());
  }
}
