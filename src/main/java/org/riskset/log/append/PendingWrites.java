package org.riskset.log.append;

import java.util.List;
import java.util.function.Consumer;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.db.BulkInsert;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.log.store.Identity;
import org.riskset.log.store.StoredEvent;
import org.riskset.log.store.StoredRow;

/**
 * Buffers a transaction's writes to one cohort, with the events hash-chained and ready for {@code
 * COPY}.
 */
final class PendingWrites {
  private static final BulkInsert.Target EVENTS =
      new BulkInsert.Target(
          "event",
          "cohort int, position bigint, type text, patient int, recorded_at timestamptz, recorded_by text, import int, format int, payload json, target bigint, personal bytea, hash bytea");
  private static final BulkInsert.Target IDENTITIES =
      new BulkInsert.Target("patient", "cohort int, key int, id text, salt bytea");
  private static final BulkInsert.Target DETAILS =
      new BulkInsert.Target(
          "event_detail",
          "cohort int, patient int, position bigint, born text, reason text, content text");
  private static final BulkInsert.Target ROWS =
      new BulkInsert.Target(
          "patient_row",
          "cohort int, patient int, start float8, stop float8, outcomes text, open boolean, origin date, site text, covariates json");

  private final int cohort;
  private final BulkInsert events = new BulkInsert(EVENTS);
  private final BulkInsert identities = new BulkInsert(IDENTITIES);
  private final BulkInsert details = new BulkInsert(DETAILS);
  private final BulkInsert rows = new BulkInsert(ROWS);
  private long position;
  private Digest hash;

  PendingWrites(int cohort, long position, Digest hash) {
    this.cohort = cohort;
    this.position = position;
    this.hash = hash;
  }

  long position() {
    return position;
  }

  Digest hash() {
    return hash;
  }

  void add(StoredEvent event) {
    if (event.position() != position + 1) {
      throw new IllegalStateException(
          "Position " + event.position() + " does not follow " + position);
    }
    StoredEvent linked = event.after(hash);
    linked.addTo(events, cohort);
    position = linked.position();
    hash = linked.hash();
  }

  void add(Identity identity, Recorded recorded, Definition definition) {
    StoredEvent.Detail detail = StoredEvent.Detail.of(recorded.event(), definition);
    add(StoredEvent.of(identity, recorded, detail, definition), detail);
  }

  void add(Identity identity, LoggedAction logged) {
    StoredEvent.Detail detail = StoredEvent.Detail.of(logged.action());
    add(StoredEvent.of(identity, logged, detail), detail);
  }

  private void add(StoredEvent event, StoredEvent.Detail detail) {
    add(event);
    if (!detail.equals(StoredEvent.Detail.NONE)) {
      details.add(
          cohort,
          event.patient(),
          event.position(),
          detail.born(),
          detail.reason(),
          detail.content());
    }
  }

  void add(Identity identity) {
    identities.add(cohort, identity.key(), identity.id(), identity.salt());
  }

  void add(List<StoredRow> patientRows) {
    patientRows.forEach(row -> row.addTo(rows, cohort));
  }

  /** Returns an action that writes everything buffered so far, and empties the buffer. */
  Consumer<Sql> take() {
    return identities.take().andThen(events.take()).andThen(details.take()).andThen(rows.take());
  }
}
