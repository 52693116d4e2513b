package org.riskset.log;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.riskset.cohort.Definition;
import org.riskset.cohort.DefinitionRules;

/** Reads and locks cohorts' head rows, and remembers the definitions that they point to. */
final class Heads {
  private static final String SELECT =
      "select key, position, hash, patients, definition, secret from cohort where id = ?";

  private record Row(
      int key, long position, Digest hash, int patients, long definedAt, Digest secret) {}

  private record Parsed(Digest head, long definedAt, String payload, Definition definition) {}

  private final Map<Integer, Parsed> parsed = new ConcurrentHashMap<>();

  Head read(Sql sql, String id) {
    return head(sql, id, SELECT);
  }

  /** Waits for any append that is under way, and keeps others out until the transaction ends. */
  Head lock(Sql sql, String id) {
    return head(sql, id, SELECT + " for no key update");
  }

  private Head head(Sql sql, String id, String query) {
    Optional<Row> found =
        DefinitionRules.isId(id) ? sql.first(query, Heads::row, id) : Optional.empty();
    Row row = found.orElseThrow(() -> EventLog.noSuchCohort(id));
    return new Head(
        row.key(), definition(sql, row), row.position(), row.hash(), row.patients(), row.secret());
  }

  private static Row row(ResultSet row) throws SQLException {
    return new Row(
        row.getInt(1),
        row.getLong(2),
        new Digest(row.getBytes(3)),
        row.getInt(4),
        row.getLong(5),
        new Digest(row.getBytes(6)));
  }

  /** The text is compared, not the position, since the database may have been restored. */
  private Definition definition(Sql sql, Row row) {
    Parsed last = parsed.get(row.key());
    if (last != null && last.head().equals(row.hash()) && last.definedAt() == row.definedAt()) {
      return last.definition();
    }
    StoredEvent event =
        sql.first(
                StoredEvent.SELECT + "position = ? and patient is null",
                StoredEvent::read,
                row.key(),
                row.definedAt())
            .orElseThrow();
    Definition definition =
        last != null && last.payload().equals(event.payload())
            ? last.definition()
            : DefinitionJson.read(event.json());
    parsed.put(row.key(), new Parsed(row.hash(), row.definedAt(), event.payload(), definition));
    return definition;
  }
}
