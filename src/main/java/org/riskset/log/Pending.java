package org.riskset.log;

import java.util.List;
import org.riskset.cohort.Clock;
import org.riskset.cohort.Recorded;

/** What a transaction has decided to write to one cohort, chained and ready for {@code COPY}. */
final class Pending {
  private final int cohort;
  private final Copy events = new Copy("event", "cohort, " + StoredEvent.COLUMNS);
  private final Copy identities = new Copy("patient", "cohort, key, id, salt");
  private final Copy details = new Copy("event_detail", "cohort, patient, position, born, reason");
  private final Copy rows = new Copy("patient_row", "cohort, " + StoredRow.COLUMNS);
  private long position;
  private Digest hash;

  Pending(int cohort, long position, Digest hash) {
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

  void add(Identity identity, Recorded recorded, Clock clock) {
    StoredEvent.Detail detail = StoredEvent.Detail.of(recorded.event(), clock);
    add(StoredEvent.of(identity, recorded, detail, clock));
    if (!detail.equals(StoredEvent.Detail.NONE)) {
      details.add(cohort, identity.key(), recorded.position(), detail.born(), detail.reason());
    }
  }

  void add(Identity identity) {
    identities.add(cohort, identity.key(), identity.id(), identity.salt());
  }

  void add(List<StoredRow> patientRows) {
    patientRows.forEach(row -> row.addTo(rows, cohort));
  }

  void send(Sql sql) {
    List.of(identities, events, details, rows).forEach(copy -> copy.send(sql));
  }

  void clear() {
    List.of(identities, events, details, rows).forEach(Copy::clear);
  }
}
