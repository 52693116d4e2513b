package org.riskset.log.erasure;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.riskset.base.Refusal;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.ward.Identities;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.json.LogEntry;
import org.riskset.log.append.ErasedIds;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Aliases;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.Head;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Patient;
import org.riskset.log.store.StoredEvent;

/**
 * Removes what identifies a patient from everything stored, within one transaction. Their events
 * remain. So does the hash chain, which holds only a salted digest of the id; the salt is deleted.
 */
public final class Erasure {

  private static final String REDACTED = "redacted";

  /** Who requests an erasure, as the access record names them, and why. */
  public record Request(String name, String account, String reason) {}

  /**
   * The result of an erasure.
   *
   * @param redacted the number of other stored texts from which the id was removed
   * @param remaining the positions of events that contain the id where it cannot be removed
   */
  public record Done(long position, int redacted, List<Long> remaining) {}

  private Erasure() {}

  /** Erases the patient whom an id means, with every record that was merged into theirs. */
  static Done of(LogTransaction transaction, String id, Request request) {
    LogQueries queries = new LogQueries(transaction.sql(), transaction.head());
    List<Patient> records =
        new ArrayList<>(
            List.of(
                queries
                    .find(id, transaction.position())
                    .filter(found -> found.id() != null)
                    .orElseThrow(() -> LogReader.noSuchPatient(id))));
    for (int next = 0; next < records.size(); next++) {
      Identities.absorbed(records.get(next).history())
          .forEach(merger -> records.add(queries.patient(merger.other())));
    }
    return of(
        transaction,
        records.stream().filter(record -> record.id() != null).toList(),
        request,
        transaction.now());
  }

  /**
   * Erases some records of one person.
   *
   * @param at when the erasure was first made, which is earlier than now if a restore undid it
   */
  static Done of(LogTransaction transaction, List<Patient> records, Request request, Instant at) {
    Sql sql = transaction.sql();
    Head head = transaction.head();
    Set<String> ids = idsOf(new LogQueries(sql, head), records);
    records.forEach(record -> unlink(sql, head, record));
    Redaction redaction =
        new Redaction(sql, head, ids, telling(head.definition().protocol(), records));
    Map<Long, Digest> redacted = redaction.inDetails();
    for (Patient record : records) {
      transaction.logErasure(
          record.key(),
          payload(record.equals(records.get(0)) ? redacted : Map.of()),
          request.name());
      redaction.inImports(record);
    }
    redaction.inImportReports();
    redaction.inFeeds();
    redaction.inAccessRecord();
    redaction.inTitles();
    redaction.inAuthorsTexts();
    ids.forEach(
        id -> ErasedIds.bar(sql, head, ErasedIds.digest(head, id), transaction.position(), at));
    records.forEach(
        record -> audit(transaction, LogEntry.Erased.TYPE, record.key(), request, redaction));
    Done done = new Done(transaction.position(), redaction.changed(), redaction.leftInLog());
    Checkpoints.drop(sql, head.key());
    return done;
  }

  /** Returns the records' ids, and their former ids that no other patient has been given since. */
  private static Set<String> idsOf(LogQueries queries, List<Patient> records) {
    Aliases aliases = queries.aliases(records.stream().mapToInt(Patient::key).toArray());
    Set<String> ids = new LinkedHashSet<>();
    records.forEach(record -> ids.addAll(aliases.of(record.key()).values()));
    queries.named(ids).identities().forEach(other -> ids.remove(other.name()));
    records.forEach(record -> ids.add(record.name()));
    return ids;
  }

  /**
   * Returns the identifiers, past and present, that would tell who this is in someone else's note.
   * A single name would not.
   */
  private static Set<String> telling(Protocol protocol, List<Patient> records) {
    Set<String> values = new LinkedHashSet<>();
    for (Patient record : records) {
      Identities.changes(record.history())
          .forEach(
              change ->
                  change.forEach(
                      (name, value) -> {
                        Identifier identifier = protocol.requireIdentifier(name);
                        if (identifier.kind() == Identifier.Kind.NAME
                            ? value.strip().contains(" ")
                            : identifier.unique() || identifier.kind() != Identifier.Kind.TEXT) {
                          values.add(value.strip());
                          values.add(Identifier.plain(value));
                        }
                      }));
    }
    values.remove("");
    return values;
  }

  /** Lets the id be enrolled again, as a new patient. */
  static void lift(LogTransaction transaction, String id, Request request) {
    Sql sql = transaction.sql();
    Head head = transaction.head();
    if (!ErasedIds.isBarred(sql, head, id)) {
      throw Refusal.notFound(
          "%s is not an erased id of this cohort, or is allowed already.", quote(id));
    }
    ErasedIds.allow(sql, head, ErasedIds.digest(head, id), transaction.now());
    // Record no patient key. It would link the erased record to whoever next enrols with this id.
    audit(
        transaction, "erasure-lifted", -1, request, new Redaction(sql, head, Set.of(id), Set.of()));
  }

  private static void unlink(Sql sql, Head head, Patient patient) {
    long[] positions = patient.logEntries().stream().mapToLong(LogEntry::position).toArray();
    sql.update(
        "update patient set id = null, salt = null where cohort = ? and key = ?",
        head.key(),
        patient.key());
    for (String table : List.of("event_detail", "patient_alias", "unique_identifier")) {
      sql.update(
          "delete from " + table + " where cohort = ? and patient = ?", head.key(), patient.key());
    }
    // Keep the idempotency key, so that a late retry is refused and does not record the patient
    // again.
    sql.update(
        "update idempotency set request = ? where cohort = ? and exists (select from unnest(?::bigint[]) p where p between first and last)",
        Digest.ZERO,
        head.key(),
        positions);
  }

  /** Adds an entry to the access record by plain SQL, so that it is part of this transaction. */
  private static void audit(
      LogTransaction transaction,
      String action,
      int patient,
      Request request,
      Redaction redaction) {
    transaction
        .sql()
        .update(
            "insert into access_record (at, who, account, action, cohort, patient, detail) values (?, ?, ?, ?, ?, nullif(?, -1), ?)",
            transaction.now(),
            request.name(),
            request.account(),
            action,
            transaction.head().id(),
            patient,
            redaction.of(request.reason()));
  }

  private static String payload(Map<Long, Digest> redacted) {
    ObjectNode json = Json.object();
    redacted.forEach(
        (position, digest) ->
            json.withObjectProperty(REDACTED).put("" + position, digest.toString()));
    return json.toString();
  }

  /** Returns the new digests of the events whose texts an erasure redacted, by position. */
  public static Map<Long, Digest> redactedBy(StoredEvent erasure) {
    return erasure.json().path(REDACTED).properties().stream()
        .collect(
            Collectors.toMap(
                field -> Long.valueOf(field.getKey()),
                field -> Digest.parse(field.getValue().asText())));
  }
}
