package org.riskset.intake.run;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.timeline.History;
import org.riskset.json.Submission;
import org.riskset.log.append.EventLog;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Import;
import org.riskset.log.store.Sites;

/**
 * Undoes a whole import: it retracts what the import added, and records again what the import
 * corrected or retracted. It leaves an imported event that someone has since corrected.
 */
@Singleton
public final class ImportRetraction {
  /** The log's new position, and the number of events appended. */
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
        transaction -> {
          Import done =
              transaction.imports().stream()
                  .filter(item -> item.number() == number)
                  .findFirst()
                  .orElseThrow(() -> Refusal.notFound("This cohort has no import %s.", number));
          if (done.retracted()) {
            throw Refusal.conflict("Import %s was already retracted.", number);
          }
          transaction.forEachPatientOf(
              done, patient -> undo(transaction, patient, number, reason, by));
          transaction.markRetracted(done);
          return new Result(
              transaction.position(), transaction.position() - transaction.head().position());
        });
  }

  private static void undo(
      LogTransaction transaction, String patient, int number, String reason, String by) {
    History history = transaction.history(patient);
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
      transaction.append(undoing, transaction.stamp(by, null), Sites.ALL);
    } catch (Refusal refusal) {
      throw refusal.within(
          Message.of(
              "Something recorded since depends on this import, and must be retracted first"));
    }
  }
}
