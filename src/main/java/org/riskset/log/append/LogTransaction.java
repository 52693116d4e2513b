package org.riskset.log.append;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.EventJson;
import org.riskset.json.LogEntry;
import org.riskset.json.Submission;
import org.riskset.log.append.LoadedPatients.Known;
import org.riskset.log.store.Aliases;
import org.riskset.log.store.Head;
import org.riskset.log.store.Identity;
import org.riskset.log.store.Import;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Sites;
import org.riskset.log.store.StoredEvent;
import org.riskset.log.store.StoredRow;

/**
 * A write transaction on a cohort whose head row it has locked. It validates events in memory,
 * against the log and each other, and writes them in bulk with their patients' rows.
 */
public final class LogTransaction {
  private final Sql sql;
  private final Head head;
  private final LogQueries queries;
  private final Instant now;
  private final EventRules rules;
  private final StoredRow.Maker rowMaker;
  private final PendingWrites pending;
  private final UniqueIdentifiers unique;
  private final StagedWrites staged;
  private final LoadedPatients loaded;
  private final ErasedIds erased = new ErasedIds(this);
  private final Set<Known> changed = new LinkedHashSet<>();
  private final Map<Long, String> unwritten = new HashMap<>();

  private int patients;
  private int newlyEnrolled;
  private boolean abandoned;

  public LogTransaction(Sql sql, Head head, Instant now) {
    this.sql = sql;
    this.head = head;
    this.queries = new LogQueries(sql, head);
    this.now = now;
    this.rules = new EventRules(head.definition(), now);
    this.rowMaker = new StoredRow.Maker(head.definition());
    this.pending = new PendingWrites(head.key(), head.position(), head.hash());
    this.patients = head.patients();
    this.unique = new UniqueIdentifiers(sql, head);
    this.staged = new StagedWrites(sql);
    this.loaded = new LoadedPatients(sql, head, staged);
  }

  /** The log as it was when the transaction began. */
  public Head head() {
    return head;
  }

  public Definition definition() {
    return head.definition();
  }

  /** The sites in the stored rows. It reads them all. */
  public Set<String> sites() {
    return Set.copyOf(
        sql.list(
            "select distinct site from patient_row where cohort = ? and site is not null",
            row -> row.getString(1),
            head.key()));
  }

  /** Whether anyone had a live entry when the transaction began. */
  public boolean hasPatients() {
    return sql.first(
            "select enrolled > 0 from cohort where key = ?", row -> row.getBoolean(1), head.key())
        .orElseThrow();
  }

  public Instant now() {
    return now;
  }

  public EventRules rules() {
    return rules;
  }

  /** The last position, counting what has been appended here. */
  public long position() {
    return pending.position();
  }

  public Recorded.Stamp stamp(String by, @Nullable Integer importNumber) {
    return new Recorded.Stamp(now, by, importNumber);
  }

  /** Loads these patients' histories together, which saves a query for each. */
  public void load(Collection<String> ids) {
    loaded.load(ids);
  }

  /**
   * Reads in one round trip all that appending these events will need to know of their patients.
   */
  void expect(List<Submission> submissions) {
    List<String> ids = idsOf(submissions).toList();
    erased.expect(ids);
    load(ids);
  }

  private static Stream<String> idsOf(List<Submission> submissions) {
    return submissions.stream().map(Submission::patient).filter(Objects::nonNull);
  }

  /** Visits the patients that an import touched, and flushes after each page of them. */
  public void forEachPatientOf(Import done, Consumer<String> action) {
    for (int[] keys : LogQueries.pages(queries.touched(done.first() - 1, done.last())).toList()) {
      List<String> ids =
          queries.identities(keys).stream().map(Identity::id).filter(Objects::nonNull).toList();
      load(ids);
      ids.forEach(action);
      flush();
    }
  }

  /** Returns those of some ids that are stored as a patient's id. */
  public List<String> existing(Collection<String> ids) {
    return queries.named(ids).identities().stream().map(Identity::name).toList();
  }

  public History history(String id) {
    return loaded.patient(id).history;
  }

  /** Returns a patient's timeline, or null if they have no live entry. */
  public @Nullable Timeline timeline(String id) {
    Known patient = loaded.patient(id);
    return changed.contains(patient) ? patient.timeline : patient.history.timeline(definition());
  }

  /**
   * Visits the id of each patient who existed before the transaction and is not erased. Returns how
   * many there are.
   */
  public int forEachId(Consumer<String> action) {
    int count = 0;
    for (int[] keys : LogQueries.pagesOfKeys(head.patients()).toList()) {
      for (Identity identity : queries.identities(keys)) {
        if (identity.id() != null) {
          action.accept(identity.id());
          count++;
        }
      }
    }
    return count;
  }

  /**
   * Follows renamings and mergers to the id that a patient has now. An unknown id is returned as it
   * is.
   */
  public String currentId(String id) {
    return loaded.currentId(id);
  }

  /** Follows a renaming, but not a merger. */
  public String idOfRecord(String id) {
    return loaded.idOfRecord(id);
  }

  /** Returns a record's own history, even if it has been merged into another. */
  public History historyOfRecord(String id) {
    return loaded.record(id).history;
  }

  /** Returns the key of the record under an id, which must exist. */
  public int key(String id) {
    return requireNonNull(loaded.record(id).identity).key();
  }

  /** Returns the id of the record that has a position, unless there is none or it is erased. */
  public Optional<String> findPatientAt(long position) {
    if (unwritten.containsKey(position)) {
      return Optional.of(unwritten.get(position));
    }
    staged.write();
    return Arrays.stream(LogQueries.keysOf(queries.events(position - 1, position)))
        .boxed()
        .findFirst()
        .flatMap(loaded::idOf);
  }

  String patientAt(long position) {
    return findPatientAt(position)
        .orElseThrow(() -> Refusal.invalid("Position %s is not a patient's event.", position));
  }

  /** Appends all the events, or refuses them and leaves the transaction as it was. */
  @CanIgnoreReturnValue
  public List<LogEntry> append(List<Submission> submissions, Recorded.Stamp stamp, Sites sites) {
    // An import has already skipped the erased patients, by ErasedIds.all.
    if (stamp.importNumber() == null) {
      idsOf(submissions).filter(id -> history(id).events().isEmpty()).forEach(erased::checkNew);
    }
    BatchDecision batch = new BatchDecision(this, submissions, stamp, sites);
    Map<String, UniqueIdentifiers.Change> claims = new HashMap<>();
    if (!definition().protocol().identifiers().isEmpty()) {
      batch.results.forEach(
          (id, result) -> claims.put(id, unique.change(history(id), result.history())));
      unique.check(claims.values());
    }
    batch.results.forEach(this::adopt);
    claims.forEach((id, claim) -> unique.apply(key(id), claim));
    List<LogEntry> appended = new ArrayList<>(batch.items.size());
    for (BatchDecision.Item item : batch.items) {
      Identity identity = requireNonNull(loaded.patient(item.patient()).identity);
      pending.add(identity, item.recorded(), definition());
      unwritten.put(item.recorded().position(), item.patient());
      appended.add(new LogEntry.OfPatient(item.patient(), item.recorded()));
    }
    return appended;
  }

  /** Whether an enrolled patient has this value of a unique identifier. */
  public boolean isHeld(Identifier identifier, String value) {
    return unique.isHeld(identifier, value);
  }

  /** Appends a staff action to the record under an id, which must exist. */
  @CanIgnoreReturnValue
  public LogEntry log(String id, StaffAction action, Recorded.Stamp stamp) {
    Known patient = loaded.record(id);
    LoggedAction logged = new LoggedAction(position() + 1, action, stamp);
    History history = patient.history.plus(logged);
    UniqueIdentifiers.Change claim = unique.change(patient.history, history);
    unique.check(List.of(claim));
    unique.apply(key(id), claim);
    patient.history = history;
    pending.add(requireNonNull(patient.identity), logged);
    unwritten.put(logged.position(), id);
    return new LogEntry.OfStaff(id, logged);
  }

  /** Gives a patient another id. The events so far keep the old one in their digests. */
  public LogEntry rename(StaffAction.Renaming renaming, Recorded.Stamp stamp) {
    if (loaded.record(renaming.to()).identity != null) {
      throw Refusal.conflict(
          "There is already a patient %s. If they are the same person, merge the two records.",
          quote(renaming.to()));
    }
    erased.checkNew(renaming.to());
    int key = key(renaming.from());
    flush();
    Aliases.rename(sql(), head.key(), key, position(), renaming);
    return log(renaming.to(), renaming, stamp);
  }

  private void adopt(String id, BatchDecision.Result result) {
    Known patient = loaded.patient(id);
    if (patient.identity == null) {
      patient.identity = new Identity(patients++, id, Digest.salt());
      pending.add(patient.identity);
    }
    newlyEnrolled += (result.timeline() == null ? 0 : 1) - (patient.history.isEnrolled() ? 1 : 0);
    patient.history = result.history();
    patient.timeline = result.timeline();
    changed.add(patient);
  }

  /** Abandons the transaction: nothing more is written, and it will be rolled back. */
  public void abandon() {
    abandoned = true;
  }

  boolean isAbandoned() {
    return abandoned;
  }

  /**
   * Drops the loaded histories, so that memory stays bounded. The events appended so far are
   * written while the next patients are being validated.
   */
  public void flush() {
    IntStream.Builder stale = IntStream.builder();
    for (Known patient : abandoned ? Set.<Known>of() : changed) {
      int key = requireNonNull(patient.identity).key();
      pending.add(rowMaker.rows(key, patient.timeline));
      if (patient.hasStoredRows) {
        stale.add(key);
      }
    }
    Consumer<Sql> copies = pending.take();
    Set<String> ids = loaded.clear();
    if (!abandoned) {
      int[] keys = stale.build().toArray();
      staged.stage(
          connection -> {
            StoredRow.delete(connection, head.key(), keys);
            copies.accept(connection);
          },
          ids);
    }
    changed.clear();
    unwritten.clear();
  }

  /** Appends an event that belongs to no patient. */
  void logOfCohort(String type, JsonNode payload, String by) {
    pending.add(StoredEvent.ofCohort(position() + 1, type, payload, stamp(by, null)));
  }

  public void logErasure(int patient, String payload, String by) {
    pending.add(
        new StoredEvent(
            position() + 1,
            LogEntry.Erased.TYPE,
            patient,
            stamp(by, null),
            EventJson.FORMAT,
            payload,
            null,
            null,
            Digest.ZERO));
  }

  public void finish() {
    flush();
    staged.write();
    unique.save();
    if (position() > head.position()) {
      sql.queue(
          "update cohort set position = ?, hash = ?, patients = ?, enrolled = enrolled + ? where key = ?",
          position(),
          pending.hash(),
          patients,
          newlyEnrolled,
          head.key());
    }
  }

  public Sql sql() {
    staged.write();
    return sql;
  }
}
