package org.riskset.access;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.log.Head;
import org.riskset.log.LogReader;
import org.riskset.log.Logged;
import org.riskset.log.Patient;

/** Patients' events as a caller may read them: within their sites, and on the record. */
@Singleton
public final class Histories {
  private static final int MOST_FOUND = 20;

  private final LogReader reader;
  private final AccessRecord record;

  Histories(LogReader reader, AccessRecord record) {
    this.reader = reader;
    this.record = record;
  }

  /** A patient of another site is as absent as one who does not exist. */
  public Optional<Patient> find(Caller caller, Head head, String id) {
    caller.require(Permission.READ_PATIENTS);
    Optional<Patient> found = reader.patient(head, id, caller.sites());
    found.ifPresent(
        patient ->
            record.add(caller, AccessRecord.Action.READ_PATIENT, head.id(), patient.key(), ""));
    return found;
  }

  public Patient patient(Caller caller, Head head, String id) {
    return find(caller, head, id).orElseThrow(() -> LogReader.noSuchPatient(id));
  }

  public Stream<Logged> log(Caller caller, Head head, long after, long limit) {
    caller.require(Permission.READ_PATIENTS);
    record.add(
        caller,
        AccessRecord.Action.READ_EVENTS,
        head.id(),
        null,
        "up to " + limit + " after position " + after);
    long end = caller.sites().areAll() ? after + limit : head.position();
    return reader.items(head, after, end, caller.sites()).limit(limit);
  }

  /** Up to twenty ids that start so, as typed or in either case. */
  public List<String> search(Caller caller, Head head, String start) {
    caller.require(Permission.READ_PATIENTS);
    record.add(caller, AccessRecord.Action.READ_PATIENTS, head.id(), null, "search");
    return Stream.of(start, start.toUpperCase(Locale.ROOT), start.toLowerCase(Locale.ROOT))
        .distinct()
        .flatMap(
            prefix -> reader.idsStartingWith(head, prefix, caller.sites(), MOST_FOUND).stream())
        .distinct()
        .limit(MOST_FOUND)
        .toList();
  }
}
