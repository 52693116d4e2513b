package org.riskset.log.append;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.LogEntry;
import org.riskset.log.store.ErasedLabel;
import org.riskset.log.store.Head;
import org.riskset.log.store.LogQueries;

/** The keyed digests of a cohort's erased ids, which keep those ids from being enrolled again. */
public final class ErasedIds {
  private static final String BARRED =
      "select digest from erased e where cohort = ? and not exists (select from erasure_lift l where l.cohort = e.cohort and l.digest = e.digest and l.at >= e.at)";

  private final LogTransaction transaction;
  private Set<String> expected = Set.of();
  private Supplier<List<String>> erasedAmongExpected = List::of;

  ErasedIds(LogTransaction transaction) {
    this.transaction = transaction;
  }

  public static boolean isBarred(Sql sql, Head head, String id) {
    return sql.first(BARRED + " and digest = ?", row -> 1, head.key(), digest(head, id))
        .isPresent();
  }

  public static Digest digest(Head head, String id) {
    return Digest.of(head.secret(), LogEntry.Erased.TYPE, id);
  }

  public static void bar(Sql sql, Head head, Digest digest, long position, Instant at) {
    sql.update(
        "insert into erased (cohort, digest, position, at) values (?, ?, ?, ?) on conflict do nothing",
        head.key(),
        digest,
        position,
        at);
  }

  public static void allow(Sql sql, Head head, Digest digest, Instant at) {
    sql.update("insert into erasure_lift values (?, ?, ?)", head.key(), digest, at);
  }

  /**
   * Reads all the digests, for an import's many ids. The test passes an erased id, and the label of
   * an erased patient of this cohort. Other labels do not pass, because a file exported from
   * another cohort may contain them.
   */
  public static Predicate<String> all(LogTransaction transaction) {
    Head head = transaction.head();
    Set<Digest> digests =
        new HashSet<>(
            transaction.sql().list(BARRED, row -> new Digest(row.getBytes(1)), head.key()));
    return id ->
        (!digests.isEmpty() && digests.contains(digest(head, id))) || isLabel(transaction, id);
  }

  private static boolean isLabel(LogTransaction transaction, String id) {
    OptionalInt key = ErasedLabel.keyOf(id);
    return key.isPresent()
        && new LogQueries(transaction.sql(), transaction.head())
            .identities(new int[] {key.getAsInt()}).stream().anyMatch(who -> who.id() == null);
  }

  /**
   * Queues a query for which of these ids are erased. It is sent with the transaction's next
   * statement, which saves every append a round trip.
   */
  void expect(List<String> ids) {
    Head head = transaction.head();
    Map<Digest, String> byDigest = new HashMap<>();
    ids.forEach(id -> byDigest.put(digest(head, id), id));
    expected = new HashSet<>(ids);
    erasedAmongExpected =
        transaction
            .sql()
            .queueQuery(
                BARRED + " and digest = any(?)",
                row -> requireNonNull(byDigest.get(new Digest(row.getBytes(1)))),
                head.key(),
                byDigest.keySet().stream().map(Digest::bytes).toArray(byte[][]::new));
  }

  /** Refuses a new patient's id if it was erased, or has the form of an erased patient's label. */
  void checkNew(String id) {
    if (ErasedLabel.keyOf(id).isPresent()) {
      throw Refusal.conflict(
          "Ids such as %s are kept for erased patients. Use another id.", quote(id));
    }
    if (expected.contains(id)
        ? erasedAmongExpected.get().contains(id)
        : isBarred(transaction.sql(), transaction.head(), id)) {
      throw Refusal.conflict(
          "The patient %s was erased, and cannot be recorded again until an administrator lifts that.",
          quote(id));
    }
  }
}
