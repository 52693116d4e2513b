package org.riskset.log.append;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.db.BulkInsert;
import org.riskset.db.Digest;
import org.riskset.json.LogEntry;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Sites;

/** Reads and writes the idempotency records of one transaction. */
final class IdempotencyRecords {
  private static final BulkInsert.Target RECORDS =
      new BulkInsert.Target(
          "idempotency", "cohort int, key bytea, request bytea, first bigint, last bigint");

  private record Earlier(Digest request, Supplier<List<LogEntry>> answer) {}

  private final LogTransaction transaction;
  private final Map<Digest, Earlier> earlier = new HashMap<>();
  private final BulkInsert made = new BulkInsert(RECORDS);

  IdempotencyRecords(LogTransaction transaction, List<Append.@Nullable Retry> retries) {
    this.transaction = transaction;
    byte[][] keys =
        retries.stream()
            .filter(Objects::nonNull)
            .map(retry -> retry.key().bytes())
            .toArray(byte[][]::new);
    if (keys.length > 0) {
      transaction
          .sql()
          .list(
              "select key, request, first, last from idempotency where cohort = ? and key = any(?)",
              this::read,
              transaction.head().key(),
              keys)
          .forEach(entry -> earlier.put(entry.getKey(), entry.getValue()));
    }
  }

  private Map.Entry<Digest, Earlier> read(ResultSet row) throws SQLException {
    long first = row.getLong(3);
    long last = row.getLong(4);
    return Map.entry(
        new Digest(row.getBytes(1)),
        new Earlier(
            new Digest(row.getBytes(2)),
            () ->
                new LogQueries(transaction.sql(), transaction.head())
                    .logEntries(first - 1, last, Sites.ALL)));
  }

  /**
   * Returns the original answer if the request is a repeat. Otherwise appends it and records its
   * key.
   */
  List<LogEntry> once(Append.@Nullable Retry retry, Supplier<List<LogEntry>> append) {
    if (retry == null) {
      return append.get();
    }
    Earlier first = earlier.get(retry.key());
    if (first != null) {
      if (!first.request().equals(retry.request())) {
        throw Refusal.invalid(
            "This Idempotency-Key was used with another body. Give each new request its own key.");
      }
      return first.answer().get();
    }
    List<LogEntry> answer = append.get();
    if (answer.isEmpty()) {
      return answer;
    }
    earlier.put(retry.key(), new Earlier(retry.request(), () -> answer));
    made.add(
        transaction.head().key(),
        retry.key(),
        retry.request(),
        answer.get(0).position(),
        transaction.position());
    return answer;
  }

  void save() {
    made.take().accept(transaction.sql());
  }
}
