package org.riskset.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.riskset.cohort.Event;
import org.riskset.cohort.Message;
import org.riskset.cohort.Recorded;
import org.riskset.log.Draft;
import org.riskset.log.Import;
import org.riskset.log.Submission;

/** The running account of one import, and the events that it appends. */
final class Receipt {
  /** Enough to mend a file by; more would be the same fault on every row. */
  private static final int MOST_LISTED = 50_000;

  private final ImportRequest request;
  private final Draft draft;
  private final Recorded.Stamp stamp;
  private final List<Problem> problems = new ArrayList<>();
  private final Map<Problem.Reason, Integer> skipped = new EnumMap<>(Problem.Reason.class);
  private int problemCount;
  private int enrolled;
  private int corrected;

  Receipt(ImportRequest request, Draft draft, int number) {
    this.request = request;
    this.draft = draft;
    this.stamp = draft.stamp(request.by().name(), number);
    if (request.dryRun()) {
      draft.abandon();
    }
  }

  /** Leaves a patient out. */
  void refuse(List<Problem> found) {
    skipped.merge(found.get(0).reason(), 1, Integer::sum);
    problemCount += found.size();
    found.stream().limit(Math.max(0, MOST_LISTED - problems.size())).forEach(problems::add);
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
  ImportReport finish(int rows, String digest, String mapping, List<Message> notes) {
    long before = draft.head().position();
    boolean refused = problemCount > 0 && !request.skip();
    boolean stored = !refused && !request.dryRun() && draft.position() > before;
    if (stored) {
      new Import(
              requireNonNull(stamp.importNumber()),
              stamp.at(),
              stamp.by(),
              request.fileName(),
              digest,
              mapping,
              before + 1,
              draft.position(),
              false)
          .save(draft);
    }
    problems.sort(Comparator.comparing(problem -> requireNonNullElse(problem.row(), 0)));
    if (refused) {
      throw new FileRefusal(
          new ImportReport(before, null, rows, 0, 0, 0, problems, problemCount, Map.of(), notes));
    }
    return new ImportReport(
        stored ? draft.position() : before,
        stored ? stamp.importNumber() : null,
        rows,
        draft.position() - before,
        enrolled,
        corrected,
        problems,
        problemCount,
        skipped,
        notes);
  }
}
