package org.riskset.log.read;

import static org.riskset.base.Message.quote;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.DefinitionJson;
import org.riskset.json.LogEntry;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.ErasedLabel;
import org.riskset.log.store.Head;
import org.riskset.log.store.Identity;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Patient;
import org.riskset.log.store.Pseudonyms;
import org.riskset.log.store.Sites;
import org.riskset.log.store.StoredEvent;

/**
 * Reads a cohort's log up to a head. The log below a position never changes, so a long read is
 * split into short queries and holds no connection between them.
 */
@Singleton
public final class LogReader {
  private final DataSource source;
  private final EventLog log;

  LogReader(DataSource source, EventLog log) {
    this.source = source;
    this.log = log;
  }

  private <T> T read(Head head, Function<LogQueries, T> query) {
    return Sql.with(source, sql -> query.apply(new LogQueries(sql, head)));
  }

  /** The items in (after, upTo], read a page at a time as the stream is used. */
  public Stream<LogEntry> items(Head head, long after, long upTo, Sites sites) {
    long end = Math.min(upTo, head.position());
    return LongStream.iterate(after, from -> from < end, from -> from + LogQueries.PAGE)
        .boxed()
        .flatMap(
            from ->
                read(
                    head,
                    queries ->
                        queries.logEntries(from, Math.min(end, from + LogQueries.PAGE), sites))
                    .stream());
  }

  /** Finds a patient who has an event up to the head, by their id or a former one. */
  public Optional<Patient> patient(Head head, String id, Sites sites) {
    return read(head, queries -> queries.find(id, head.position())).stream()
        .filter(patient -> sites.include(patient.history()))
        .map(patient -> patient.upTo(head.position()))
        .filter(patient -> !patient.history().events().isEmpty())
        .findFirst();
  }

  /** Visits every patient, in order of key. */
  public void forEachPatient(Head head, Consumer<Patient> action) {
    LogQueries.pagesOfKeys(head.patients()).forEach(keys -> patients(head, keys).forEach(action));
  }

  /** Visits the patients who have an event after a position, in order of key. */
  public void forEachPatientSince(Head head, long after, Consumer<Patient> action) {
    int[] keys = read(head, queries -> queries.touched(after, head.position()));
    LogQueries.pages(keys).forEach(page -> patients(head, page).forEach(action));
  }

  public List<Patient> patients(Head head, int[] keys) {
    return read(head, queries -> queries.patients(keys)).stream()
        .map(patient -> patient.upTo(head.position()))
        .toList();
  }

  /**
   * Returns whether the log still contains an earlier head's event, with the same hash. After a
   * restore it may not.
   */
  public boolean continues(Head earlier, Head head) {
    return earlier.key() == head.key()
        && earlier.position() <= head.position()
        && read(head, queries -> queries.event(earlier.position()))
            .filter(event -> event.hash().equals(earlier.hash()))
            .isPresent();
  }

  /** The log as it stood at a position, under the definition of that time. */
  public Head asOf(Head head, long position) {
    if (position < 1 || position > head.position()) {
      throw Refusal.invalid(
          "asOf is %s, but this cohort's log runs from 1 to %s.", position, head.position());
    }
    return read(
        head,
        queries -> {
          StoredEvent defined =
              queries.cohortEvents().stream()
                  .filter(e -> e.position() <= position && e.type().equals(LogEntry.Defined.TYPE))
                  .reduce((earlier, later) -> later)
                  .orElseThrow();
          Digest hash = queries.event(position).orElseThrow().hash();
          return new Head(
              head.key(),
              DefinitionJson.read(defined.json()),
              position,
              hash,
              head.patients(),
              head.secret());
        });
  }

  /** The log as it stood at an instant. */
  public Head asOf(Head known, Instant instant) {
    if (instant.isAfter(Sql.with(source, Sql::now))) {
      throw Refusal.invalid("asOf is %s, which is in the future.", instant);
    }
    // An append under way may carry an earlier time. Waiting for it makes the answer final.
    boolean settled = recordedAt(known, known.position()).isAfter(instant);
    Head head =
        settled
            ? known
            : Sql.inTransaction(source, sql -> log.heads().lock(sql, known.id()).head());
    long low = 0;
    long high = head.position();
    while (low < high) {
      long middle = (low + high + 1) / 2;
      if (recordedAt(head, middle).isAfter(instant)) {
        high = middle - 1;
      } else {
        low = middle;
      }
    }
    if (low == 0) {
      throw Refusal.invalid(
          "asOf is %s, before the cohort was created at %s. For what had happened by a date, use cutoff.",
          instant, recordedAt(head, 1));
    }
    return asOf(head, low);
  }

  public Instant recordedAt(Head head, long position) {
    return read(head, queries -> queries.event(position)).orElseThrow().stamp().at();
  }

  /** Every cohort's position, by id. */
  public Map<String, Long> positions() {
    return Sql.with(
            source,
            sql ->
                sql.list(
                    "select id, position from cohort",
                    row -> Map.entry(row.getString(1), row.getLong(2))))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public static Refusal noSuchPatient(String id) {
    return Refusal.notFound("This cohort has no patient %s.", quote(id));
  }

  /** Returns the keys of the patients with these ids, labels or pseudonyms. */
  public BitSet keys(Head head, Collection<String> names) {
    BitSet keys = new BitSet();
    Pseudonyms pseudonyms = new Pseudonyms(head);
    List<String> ids = new ArrayList<>();
    for (String name : names) {
      ErasedLabel.keyOf(name).stream().filter(key -> key < head.patients()).forEach(keys::set);
      pseudonyms.patient(name).ifPresentOrElse(keys::set, () -> ids.add(name));
    }
    Sql.with(
            source,
            sql ->
                sql.list(
                    Identity.SELECT + "id = any(?) order by id",
                    Identity::read,
                    head.key(),
                    ids.toArray(String[]::new)))
        .forEach(who -> keys.set(who.key()));
    return keys;
  }

  /** The keys of the patients who have an event in (after, upTo]. */
  public BitSet keys(Head head, long after, long upTo) {
    BitSet keys = new BitSet();
    int[] touched = read(head, queries -> queries.touched(after, Math.min(upTo, head.position())));
    Arrays.stream(touched).forEach(keys::set);
    return keys;
  }

  /** The position of the cohort's last erasure, or 0. */
  public long lastErasure(int cohort) {
    return Sql.with(
            source,
            sql ->
                sql.first(
                    "select max(position) from erased where cohort = ?",
                    row -> row.getLong(1),
                    cohort))
        .orElse(0L);
  }
}
