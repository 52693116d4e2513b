package org.riskset.intake;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.riskset.cohort.Event;
import org.riskset.cohort.Fact;
import org.riskset.cohort.History;
import org.riskset.cohort.Message;
import org.riskset.cohort.Recorded;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Text;
import org.riskset.log.Draft;
import org.riskset.log.EventLog;
import org.riskset.log.Import;
import org.riskset.log.Sites;
import org.riskset.log.Submission;

/**
 * Takes a whole import back: what it added is retracted, and what it corrected or retracted is
 * recorded again. An event of it that someone has since corrected is theirs, and stays.
 */
@Singleton
public final class ImportRetraction {
  /** The log's new position, and how many events it took. */
  public record Result(long position, long appended) {}

  private final EventLog log;

  ImportRetraction(EventLog log) {
    this.log = log;
  }

  /** Refuses, changing nothing, if a later event depends on one of the import's. */
  public Result retract(String cohort, int number, String reason, String by) {
    Text.checkProse("reason", reason);
    return log.write(
        cohort,
        draft -> {
          Import done =
              draft.imports().stream()
                  .filter(item -> item.number() == number)
                  .findFirst()
                  .orElseThrow(() -> Refusal.notFound("This cohort has no import %s.", number));
          if (done.retracted()) {
            throw Refusal.conflict("Import %s was already retracted.", number);
          }
          draft.forEachPatientOf(done, patient -> undo(draft, patient, number, reason, by));
          draft.markRetracted(done);
          return new Result(draft.position(), draft.position() - draft.head().position());
        });
  }

  private static void undo(Draft draft, String patient, int number, String reason, String by) {
    History history = draft.history(patient);
    Map<Long, Recorded> dead = history.retractions();
    List<Submission> undoing = new ArrayList<>();
    for (Recorded own : history.events()) {
      if (Objects.equals(own.stamp().importNumber(), number) && !dead.containsKey(own.position())) {
        Fact displaced =
            history.events().stream()
                .filter(earlier -> Objects.equals(own.event().target(), earlier.position()))
                .findFirst()
                .map(earlier -> earlier.event().fact())
                .orElse(null);
        undoing.add(
            Submission.of(
                patient,
                own.event().fact() == null
                    ? new Event(displaced, null, null)
                    : new Event(displaced, own.position(), reason)));
      }
    }
    try {
      draft.append(undoing, draft.stamp(by, null), Sites.ALL);
    } catch (Refusal refusal) {
      throw refusal.within(
          Message.of(
              "Something recorded since depends on this import, and must be retracted first"));
    }
  }
}
