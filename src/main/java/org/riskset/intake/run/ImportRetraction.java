package org.riskset.intake.run;

import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.log.append.EventLog;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Import;

/**
 * Undoes a whole import: it retracts what the import added, and records again what the import
 * corrected or retracted. It leaves, and counts, an event or an identifier that someone has since
 * corrected.
 */
@Singleton
public final class ImportRetraction {
  /**
   * The log's new position, and the number of events appended.
   *
   * @param eventsLeft the import's events that have been corrected since, and so stay
   * @param identifiersLeft the identifiers that it set and that stay, as changed since or with an
   *     entry that stays
   */
  public record Result(long position, long appended, int eventsLeft, int identifiersLeft) {}

  /** Tells observers of a retraction, within its transaction. */
  public record Retracted(LogTransaction transaction, int number) {}

  private final EventLog log;
  private final Event<Retracted> observers;

  ImportRetraction(EventLog log, Event<Retracted> observers) {
    this.observers = observers;
    this.log = log;
  }

  /** Refuses, changing nothing, if a later event depends on one of the import's. */
  public Result retract(String cohort, int number, String reason, String by) {
    Text.checkProse("reason", reason);
    return log.write(
        cohort,
        transaction -> {
          Import done =
              Import.all(transaction.sql(), transaction.head()).stream()
                  .filter(item -> item.number() == number)
                  .findFirst()
                  .orElseThrow(() -> Refusal.notFound("This cohort has no import %s.", number));
          if (done.retracted()) {
            throw Refusal.conflict("Import %s was already retracted.", number);
          }
          ImportUndoing undoing = new ImportUndoing(transaction, number, reason, by);
          transaction.forEachPatientOf(done, undoing::undo);
          done.markRetracted(transaction.sql(), transaction.head());
          observers.fire(new Retracted(transaction, number));
          return new Result(
              transaction.position(),
              transaction.position() - transaction.head().position(),
              undoing.eventsLeft,
              undoing.identifiersLeft);
        });
  }
}
