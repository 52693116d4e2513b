package org.riskset.log.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.cohort.time.Clock;
import org.riskset.db.Digest;
import org.riskset.db.Outage;
import org.riskset.db.Sql;
import org.riskset.json.DefinitionJson;

/** Reads and locks cohorts' head rows, and remembers the definitions that they point to. */
public final class Heads {
  // The subqueries use ranges, because with an equality the planner would have no ordering to
  // choose the index by. See LogQueries.
  private static final String COLUMNS =
      "select key, position, hash, patients, definition, secret, (select e.hash from event e where e.cohort = c.key and e.position between c.definition and c.definition order by e.position)";
  private static final String SELECT = COLUMNS + " from cohort c where id = ?";
  private static final String SELECT_WITH_TIME =
      COLUMNS
          + ", greatest(clock_timestamp(), (select e.recorded_at from event e where e.cohort = c.key and e.position between c.position and c.position order by e.position)) from cohort c where id = ? for no key update";

  /**
   * A head that this transaction has locked.
   *
   * @param now the time read under the lock. It is never before the last event's, so recorded times
   *     never decrease along the log.
   */
  public record Locked(Head head, Instant now) {}

  private record Row(
      int key,
      long position,
      Digest hash,
      int patients,
      long definedAt,
      Digest secret,
      @Nullable Digest definitionHash) {}

  private record Parsed(Digest hash, Definition definition) {}

  private final Map<Integer, Parsed> parsed = new ConcurrentHashMap<>();

  private final Map<String, Clock> clocks = new ConcurrentHashMap<>();

  public Head read(Sql sql, String id) {
    return head(
        sql,
        id,
        sql.first(SELECT, Heads::row, checked(id)).orElseThrow(() -> Head.noSuchCohort(id)));
  }

  /**
   * Locks a cohort's head row; call it first in a transaction. It waits for any append in progress,
   * and blocks other appends until the transaction ends.
   */
  public Locked lock(Sql sql, String id) {
    // The database's lock timeout is shorter than the driver's network timeout, so retry on it.
    while (true) {
      try {
        return lockOnce(sql, id);
      } catch (Outage outage) {
        if (!outage.isWaitForLock() || Thread.currentThread().isInterrupted()) {
          throw outage;
        }
        sql.update("rollback");
      }
    }
  }

  private Locked lockOnce(Sql sql, String id) {
    // Lock in a separate statement: a query that waits for a lock does not see the events committed
    // while it waited.
    sql.queue("select from cohort where id = ? for no key update", checked(id));
    Map.Entry<Row, Instant> found =
        sql.first(SELECT_WITH_TIME, row -> Map.entry(row(row), Sql.instant(row, 8)), id)
            .orElseThrow(() -> Head.noSuchCohort(id));
    return new Locked(head(sql, id, found.getKey()), found.getValue());
  }

  private static String checked(String id) {
    if (!DefinitionRules.isId(id)) {
      throw Head.noSuchCohort(id);
    }
    return id;
  }

  private Head head(Sql sql, String id, Row row) {
    Head head =
        new Head(
            row.key(),
            definition(sql, row),
            row.position(),
            row.hash(),
            row.patients(),
            row.secret());
    clocks.compute(id, (cohort, old) -> head.patients() > 0 ? head.definition().clock() : null);
    return head;
  }

  /**
   * Returns a cohort's cached clock, or null if none is cached. A clock cannot change once there
   * are patients, so callers seldom need a query.
   */
  public @Nullable Clock settledClock(String id) {
    return clocks.get(id);
  }

  private static Row row(ResultSet row) throws SQLException {
    return new Row(
        row.getInt(1),
        row.getLong(2),
        new Digest(row.getBytes(3)),
        row.getInt(4),
        row.getLong(5),
        new Digest(row.getBytes(6)),
        Sql.digestOrNull(row, 7));
  }

  /**
   * Returns the definition, from the cache if it is current. This compares hashes rather than
   * positions, because the database may have been restored.
   */
  private Definition definition(Sql sql, Row row) {
    Parsed last = parsed.get(row.key());
    if (last == null || !last.hash().equals(row.definitionHash())) {
      StoredEvent event =
          sql.first(
                  StoredEvent.SELECT + "position between ? and ? order by position",
                  StoredEvent::read,
                  row.key(),
                  row.definedAt(),
                  row.definedAt())
              .orElseThrow();
      last = new Parsed(event.hash(), DefinitionJson.read(event.json()));
      parsed.put(row.key(), last);
    }
    return last.definition();
  }
}
