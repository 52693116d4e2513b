package org.riskset.log.erasure;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.log.append.ErasedIds;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.erasure.ErasureLedger.Entry;
import org.riskset.log.erasure.ErasureLedger.Kind;
import org.riskset.log.store.Head;
import org.riskset.log.store.Heads;
import org.riskset.log.store.LogQueries;

/** Repeats the erasures that a database has lost in a restore or a failover. */
public final class ErasureReplay {
  private static final Erasure.Request AGAIN =
      new Erasure.Request("(restore)", "", "erased again, after the database was restored");

  private ErasureReplay() {}

  private static Digest fingerprint(Digest secret) {
    return Digest.of(secret, "cohort");
  }

  /** The erasures and lifts that the database has. */
  public static Set<Entry> stored(Sql sql) {
    return new HashSet<>(
        sql.list(
            "select e.at, e.lifted, c.secret, e.digest from (select cohort, digest, at, false as lifted from erased union all select cohort, digest, at, true from erasure_lift) e join cohort c on c.key = e.cohort",
            row ->
                new Entry(
                    Sql.instant(row, 1),
                    row.getBoolean(2) ? Kind.LIFTED : Kind.ERASED,
                    fingerprint(new Digest(row.getBytes(3))),
                    new Digest(row.getBytes(4)))));
  }

  /** Copies to the database and to the ledger the entries that only the other has. */
  public static void synchronise(DataSource source, ErasureLedger ledger) {
    int erased = apply(source, ledger.read());
    if (erased > 0) {
      Logger.getLogger(ErasureReplay.class)
          .warnf("The database had lost erasures, so they were made again. Patients: %d.", erased);
    }
    ledger.add(Sql.with(source, ErasureReplay::stored));
  }

  /**
   * Applies the entries that the database lacks, and returns the number of patients erased again.
   * Skips the entries of cohorts that are not in the database.
   */
  @CanIgnoreReturnValue
  public static int apply(DataSource source, Set<Entry> known) {
    Set<Entry> missing = new HashSet<>(known);
    if (!missing.isEmpty()) {
      missing.removeAll(Sql.with(source, ErasureReplay::stored));
    }
    Map<Digest, String> cohorts =
        missing.isEmpty() ? Map.of() : Sql.with(source, ErasureReplay::cohorts);
    int erased = 0;
    for (Map.Entry<Digest, List<Entry>> ofCohort :
        missing.stream()
            .sorted(Entry.IN_ORDER)
            .collect(Collectors.groupingBy(Entry::cohort))
            .entrySet()) {
      String cohort = cohorts.get(ofCohort.getKey());
      if (cohort != null) {
        erased += Sql.inTransaction(source, sql -> apply(sql, cohort, ofCohort.getValue()));
      }
    }
    return erased;
  }

  private static Map<Digest, String> cohorts(Sql sql) {
    return sql
        .list(
            "select secret, id from cohort",
            row -> Map.entry(fingerprint(new Digest(row.getBytes(1))), row.getString(2)))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  private static int apply(Sql sql, String cohort, List<Entry> entries) {
    Heads.Locked locked = new Heads().lock(sql, cohort);
    Head head = locked.head();
    LogTransaction transaction = new LogTransaction(sql, head, locked.now());
    Set<Entry> stored = stored(sql); // another node may have been quicker
    Map<Digest, String> ids = idsOf(transaction, entries);
    int erased = 0;
    for (Entry entry : entries.stream().filter(each -> !stored.contains(each)).toList()) {
      String id = ids.get(entry.id());
      if (entry.kind() == Kind.LIFTED) {
        ErasedIds.allow(sql, head, entry.id(), entry.at());
      } else if (id != null && !isEnrolledAfterLift(transaction, id, entry, entries, stored)) {
        // Each record of a merger has its own entry, and the merger may have been taken back.
        var unused =
            Erasure.of(
                transaction,
                new LogQueries(sql, head).named(List.of(id)).patients(),
                AGAIN,
                entry.at());
        ids.remove(entry.id());
        erased++;
      } else {
        ErasedIds.bar(sql, head, entry.id(), transaction.position(), entry.at());
      }
    }
    transaction.finish();
    return erased;
  }

  private static Map<Digest, String> idsOf(LogTransaction transaction, List<Entry> entries) {
    Set<Digest> wanted = entries.stream().map(Entry::id).collect(Collectors.toSet());
    Map<Digest, String> ids = new HashMap<>();
    var unused =
        transaction.forEachId(
            id -> {
              Digest digest = ErasedIds.digest(transaction.head(), id);
              if (wanted.contains(digest)) {
                ids.put(digest, id);
              }
            });
    return ids;
  }

  /**
   * Returns whether the patient was enrolled after the erasure was lifted. Such a record is new, so
   * the erasure does not apply to it.
   */
  private static boolean isEnrolledAfterLift(
      LogTransaction transaction,
      String id,
      Entry erasure,
      List<Entry> missing,
      Set<Entry> stored) {
    Instant enrolled = transaction.historyOfRecord(id).events().get(0).stamp().at();
    return Stream.concat(missing.stream(), stored.stream())
        .filter(entry -> entry.kind() == Kind.LIFTED && entry.id().equals(erasure.id()))
        .anyMatch(lift -> !lift.at().isBefore(erasure.at()) && !lift.at().isAfter(enrolled));
  }
}
