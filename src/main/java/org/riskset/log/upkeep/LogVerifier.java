package org.riskset.log.upkeep;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.LogEntry;
import org.riskset.log.append.UniqueIdentifiers;
import org.riskset.log.erasure.Erasure;
import org.riskset.log.store.Aliases;
import org.riskset.log.store.Head;
import org.riskset.log.store.Heads;
import org.riskset.log.store.Identity;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Patient;
import org.riskset.log.store.StoredEvent;
import org.riskset.log.store.StoredRow;

/** Checks a cohort's hash chain, and its stored rows against a replay, in one database snapshot. */
@Singleton
public final class LogVerifier {
  /** The end of a log, as the cohort's head row records it. */
  private record End(int key, long position, Digest hash, long definedAt, int patients) {}

  private final DataSource source;

  LogVerifier(DataSource source) {
    this.source = source;
  }

  public VerificationResult verify(String id) {
    return Sql.inTransaction(
        source,
        sql -> {
          sql.update("set transaction isolation level repeatable read, read only");
          return verify(sql, id);
        });
  }

  /** Verifies a cohort within a database snapshot that the caller holds. */
  public static VerificationResult verify(Sql sql, String id) {
    VerificationResult chain = verifyChain(sql, id);
    return chain.ok()
        ? new VerificationResult(
            chain.position(), chain.hash(), rows(sql, new Heads().read(sql, id)))
        : chain;
  }

  /**
   * Verifies only the hash chain. It interprets no event, because an altered one may be unreadable.
   */
  public static VerificationResult verifyChain(Sql sql, String id) {
    End end =
        sql.first(
                "select key, position, hash, definition, patients from cohort where id = ?",
                row ->
                    new End(
                        row.getInt(1),
                        row.getLong(2),
                        new Digest(row.getBytes(3)),
                        row.getLong(4),
                        row.getInt(5)),
                DefinitionRules.isId(id) ? id : "")
            .orElseThrow(() -> Head.noSuchCohort(id));
    return new VerificationResult(
        end.position(), end.hash(), chain(LogQueries.forChain(sql, end.key()), end));
  }

  private static @Nullable Message chain(LogQueries queries, End head) {
    Digest hash = Digest.ZERO;
    long definedAt = 0;
    int patients = 0;
    long position = 0;
    Map<Integer, Long> unlinked = new HashMap<>();
    Map<Long, Digest> altered = new HashMap<>();
    for (long after = 0; after <= head.position(); after += LogQueries.PAGE) {
      List<StoredEvent> events = queries.events(after, after + LogQueries.PAGE);
      int[] keys = LogQueries.keysOf(events);
      Map<Long, StoredEvent.Detail> details = queries.details(keys);
      Aliases aliases = queries.aliases(keys);
      Map<Integer, Identity> identities =
          queries.identities(keys).stream().collect(Collectors.toMap(Identity::key, who -> who));
      for (StoredEvent event : events) {
        if (event.position() != ++position) {
          return Message.of("The event at position %s is missing.", position);
        }
        hash = event.after(hash).hash();
        if (!hash.equals(event.hash())) {
          return Message.of("The event at position %s does not match its hash.", position);
        }
        definedAt = event.type().equals(LogEntry.Defined.TYPE) ? position : definedAt;
        patients = Math.max(patients, requireNonNullElse(event.patient(), -1) + 1);
        StoredEvent.Detail detail = details.getOrDefault(position, StoredEvent.Detail.NONE);
        Identity who = identities.get(event.patient());
        if (who != null
            && who.id() == null
            && who.salt() == null
            && detail.equals(StoredEvent.Detail.NONE)) {
          long at = position; // only an erasure in the log excuses this
          unlinked.compute(
              who.key(), (key, first) -> event.isErasure() ? null : requireNonNullElse(first, at));
        } else if (event.patient() != null) {
          Digest personal = who == null ? Digest.ZERO : detail.digest(aliases.at(who, position));
          if (!personal.equals(event.personal())) {
            altered.put(position, personal); // only a later erasure that has this digest excuses it
          }
        }
        if (event.isErasure()) {
          Erasure.redactedBy(event).forEach(altered::remove);
        }
      }
    }
    if (!altered.isEmpty()) {
      return Message.of(
          "The patient id, birth date or reason of position %s has been altered.",
          Collections.min(altered.keySet()));
    }
    if (!unlinked.isEmpty()) {
      return Message.of(
          "The patient of position %s was unlinked without an erasure.",
          Collections.min(unlinked.values()));
    }
    return head.equals(new End(head.key(), position, hash, definedAt, patients))
        ? null
        : Message.of(
            "The events end at position %s, and do not match the head at %s.",
            position, head.position());
  }

  private static @Nullable Message rows(Sql sql, Head head) {
    LogQueries queries = new LogQueries(sql, head);
    StoredRow.Maker maker = new StoredRow.Maker(head.definition());
    long expected = 0;
    Map<Digest, Integer> unique = UniqueIdentifiers.all(sql, head);
    int enrolled = 0;
    for (int[] keys : LogQueries.pagesOfKeys(head.patients()).toList()) {
      Map<Integer, List<StoredRow>> stored =
          sql
              .list(
                  "select "
                      + StoredRow.COLUMNS
                      + " from patient_row where cohort = ? and patient = any(?) order by patient, start",
                  StoredRow::read,
                  head.key(),
                  keys)
              .stream()
              .collect(Collectors.groupingBy(StoredRow::patient));
      Aliases aliases = queries.aliases(keys);
      for (Patient patient : queries.patients(keys)) {
        if (!UniqueIdentifiers.of(head, head.definition(), patient.history()).keySet().stream()
                .allMatch(digest -> Objects.equals(unique.remove(digest), patient.key()))
            || !aliases.of(patient.key()).keySet().equals(renamings(patient))) {
          return Message.of(
              "The stored former ids or unique identifiers differ from the replay for the patient whose last event is at position %s.",
              patient.history().position());
        }
        List<StoredRow> replayed =
            maker.rows(patient.key(), patient.history().timeline(head.definition()));
        if (!replayed.equals(stored.getOrDefault(patient.key(), List.of()))) {
          return Message.of(
              "The stored rows differ from the replay for the patient whose last event is at position %s.",
              patient.history().position());
        }
        expected += replayed.size();
        enrolled += patient.history().isEnrolled() ? 1 : 0;
      }
    }
    if (!unique.isEmpty()) {
      return Message.of("%s stored unique identifiers belong to no patient.", unique.size());
    }
    if (sql.first(
            "select 1 from cohort where key = ? and enrolled = ?", row -> 1, head.key(), enrolled)
        .isEmpty()) {
      return Message.of("The stored count of patients differs from the replay.");
    }
    long found =
        sql.first(
                "select count(*) from patient_row where cohort = ?",
                row -> row.getLong(1),
                head.key())
            .orElseThrow();
    return found == expected
        ? null
        : Message.of("%s stored rows belong to no patient.", found - expected);
  }

  /** Returns the position before each of a patient's renamings, unless they are erased. */
  private static Set<Long> renamings(Patient patient) {
    return patient.history().actions().stream()
        .filter(logged -> patient.id() != null && logged.action() instanceof StaffAction.Renaming)
        .map(logged -> logged.position() - 1)
        .collect(Collectors.toSet());
  }
}
