package org.riskset.intake.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;

/**
 * What an import did or, in a dry run, would do.
 *
 * @param number the import's number, if it stored anything
 * @param enrolled the patients who are new to the cohort
 * @param corrected the events that it retracted or replaced
 * @param summary describes the file's patients who have no problem
 * @param readBack present only in a dry run
 */
public record ImportReport(
    long position,
    @Nullable Integer number,
    int rows,
    long appended,
    int enrolled,
    int corrected,
    Problems problems,
    List<Message> notes,
    FileSummary summary,
    @Nullable ReadBack readBack) {

  /**
   * A file's problems.
   *
   * @param count may be more than are listed
   * @param skipped the patients left out, each under their first problem's reason
   */
  public record Problems(
      List<Problem> listed,
      int count,
      List<Causes.Cause> causes,
      Map<Problem.Reason, Integer> skipped) {}

  /** Makes the report for a file that could not be read at all. */
  static ImportReport of(List<Problem> faults) {
    Problems problems = new Problems(faults, faults.size(), Causes.of(faults), Map.of());
    return new ImportReport(0, null, 0, 0, 0, 0, problems, List.of(), FileSummary.EMPTY, null);
  }

  /** Returns this report as it is when the problems cause the whole file to be refused. */
  public ImportReport refused() {
    Problems all = new Problems(problems.listed(), problems.count(), problems.causes(), Map.of());
    return new ImportReport(position, null, rows, 0, 0, 0, all, notes, summary, readBack);
  }
}
