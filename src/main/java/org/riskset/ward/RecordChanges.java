package org.riskset.ward;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.StaffAction;
import org.riskset.json.LogEntry;
import org.riskset.live.LiveCohorts;
import org.riskset.log.append.Append;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.staff.RecordActions;
import org.riskset.log.store.Head;

/** Makes a caller's changes to patients' records, each in its own transaction. */
@Singleton
public final class RecordChanges {
  private final EventLog log;
  private final LiveCohorts live;
  private final Listings listings;

  RecordChanges(EventLog log, LiveCohorts live, Listings listings) {
    this.log = log;
    this.live = live;
    this.listings = listings;
  }

  /**
   * Runs some actions for a caller who may record. A repeat of a request gets the entries that the
   * first appended.
   */
  @CanIgnoreReturnValue
  public List<LogEntry> make(
      Caller caller,
      String cohort,
      Append.@Nullable Retry retry,
      Function<RecordActions, List<LogEntry>> actions) {
    caller.require(Permission.RECORD);
    return log.writeOnce(
        cohort,
        retry,
        transaction ->
            actions.apply(new RecordActions(transaction, caller.name(), caller.sites())));
  }

  /** Raises a query. An analyst names the patient by pseudonym. */
  @CanIgnoreReturnValue
  public LogEntry ask(
      Caller caller,
      String cohort,
      Append.@Nullable Retry retry,
      String patient,
      StaffAction.Note query) {
    caller.require(Permission.READ_ROWS);
    Head head = log.head(cohort);
    String id =
        caller.may(Permission.READ_PATIENTS)
            ? patient
            : live.current(head).id(listings.keyOf(live.current(head, caller), patient));
    try {
      return log.writeOnce(
              cohort,
              retry,
              transaction ->
                  List.of(
                      new RecordActions(transaction, caller.name(), caller.sites())
                          .ask(id, query.text(), query.field(), query.about())))
          .get(0);
    } catch (Refusal refusal) {
      // These name the patient by id.
      boolean names =
          refusal.kind() == Refusal.Kind.NOT_FOUND || refusal.kind() == Refusal.Kind.CONFLICT;
      throw names && !id.equals(patient) ? LogReader.noSuchPatient(patient) : refusal;
    }
  }
}
