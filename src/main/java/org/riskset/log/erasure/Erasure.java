package org.riskset.log.erasure;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Recorded;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.json.LogEntry;
import org.riskset.log.append.ErasedIds;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.read.LogReader;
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

  /**
   * Erases one patient.
   *
   * @param at when the erasure was first made, which is earlier than now if a restore undid it
   */
  static Done of(LogTransaction transaction, String id, Request request, Instant at) {
    Sql sql = transaction.sql();
    Head head = transaction.head();
    Patient patient =
        new LogQueries(sql, head)
            .named(List.of(id)).patients().stream()
                .findFirst()
                .orElseThrow(() -> LogReader.noSuchPatient(id));
    unlink(sql, head, patient);
    Redaction redaction = new Redaction(sql, head, id);
    transaction.logErasure(patient.key(), payload(redaction.inReasons()), request.name());
    redaction.inImports(patient);
    redaction.inImportReports();
    redaction.inAccessRecord();
    redaction.inTitles();
    ErasedIds.bar(sql, head, ErasedIds.digest(head, id), transaction.position(), at);
    audit(transaction, LogEntry.Erased.TYPE, patient.key(), request, redaction);
    Done done = new Done(transaction.position(), redaction.changed(), redaction.leftInLog());
    Checkpoints.drop(sql, head.key());
    return done;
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
    audit(transaction, "erasure-lifted", -1, request, new Redaction(sql, head, id));
  }

  private static void unlink(Sql sql, Head head, Patient patient) {
    long[] positions = patient.history().events().stream().mapToLong(Recorded::position).toArray();
    sql.update(
        "update patient set id = null, salt = null where cohort = ? and key = ?",
        head.key(),
        patient.key());
    sql.update(
        "delete from event_detail where cohort = ? and patient = ?", head.key(), patient.key());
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

  /** Returns the new digests of the events whose reasons an erasure redacted, by position. */
  public static Map<Long, Digest> redactedBy(StoredEvent erasure) {
    return erasure.json().path(REDACTED).properties().stream()
        .collect(
            Collectors.toMap(
                field -> Long.valueOf(field.getKey()),
                field -> Digest.parse(field.getValue().asText())));
  }
}
