package org.riskset.access.audit;

import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.json.LogEntry;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.log.store.Sites;

/**
 * Reads patients' events for a caller. It limits each read to the caller's sites, and adds it to
 * the access record.
 */
@Singleton
public final class AuditedLogReader {

  private final LogReader reader;
  private final AccessRecord record;

  AuditedLogReader(LogReader reader, AccessRecord record) {
    this.reader = reader;
    this.record = record;
  }

  /**
   * Finds a patient. Returns empty for a patient of another site, as for one who does not exist.
   */
  public Optional<Patient> find(Caller caller, Head head, String id) {
    caller.require(Permission.READ_PATIENTS);
    Optional<Patient> found = reader.patient(head, id, Sites.ALL);
    Optional<Patient> open = found.filter(patient -> caller.sites().include(patient.history()));
    found.ifPresent(
        patient ->
            record.add(
                caller,
                open.isPresent() ? AccessRecord.Action.READ_PATIENT : AccessRecord.Action.REFUSED,
                head.id(),
                patient.key(),
                open.isPresent() ? "" : "a patient of another site"));
    return open;
  }

  public Patient patient(Caller caller, Head head, String id) {
    return find(caller, head, id).orElseThrow(() -> LogReader.noSuchPatient(id));
  }

  public Stream<LogEntry> log(Caller caller, Head head, long after, long limit) {
    caller.require(Permission.READ_PATIENTS);
    boolean everySite = caller.sites().areAll();
    long end = everySite ? after + limit : head.position();
    Supplier<Stream<LogEntry>> items =
        () -> reader.items(head, after, end, caller.sites()).limit(limit);
    record.addList(
        caller,
        AccessRecord.Action.READ_EVENTS,
        head,
        everySite ? reader.keys(head, after, end) : reader.keys(head, names(items.get())),
        "up to " + limit + " after position " + after);
    return items.get();
  }

  private static Set<String> names(Stream<LogEntry> items) {
    return items
        .filter(LogEntry.OfPatient.class::isInstance)
        .map(item -> ((LogEntry.OfPatient) item).patient())
        .collect(Collectors.toSet());
  }
}
