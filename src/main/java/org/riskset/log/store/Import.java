package org.riskset.log.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.riskset.db.Sql;

/** An import that appended the events from position {@code first} to {@code last}. */
public record Import(
    int number,
    Instant recordedAt,
    String recordedBy,
    String fileName,
    String fileDigest,
    String mapping,
    long first,
    long last,
    boolean retracted) {

  private static final String COLUMNS =
      "number, recorded_at, recorded_by, file_name, file_digest, mapping, first, last, retracted";

  /** The cohort's imports so far, in order. */
  public static List<Import> all(Sql sql, Head head) {
    return sql.list(
        "select " + COLUMNS + " from import where cohort = ? order by number",
        Import::read,
        head.key());
  }

  /** Finds the latest import of a file that has this SHA-256. */
  public static Optional<Import> latestOf(Sql sql, Head head, String fileDigest) {
    return sql.first(
        "select "
            + COLUMNS
            + " from import where cohort = ? and file_digest = ? order by number desc limit 1",
        Import::read,
        head.key(),
        fileDigest);
  }

  private static Import read(ResultSet row) throws SQLException {
    return new Import(
        row.getInt(1),
        Sql.instant(row, 2),
        row.getString(3),
        row.getString(4),
        row.getString(5),
        row.getString(6),
        row.getLong(7),
        row.getLong(8),
        row.getBoolean(9));
  }

  public void save(Sql sql, Head head) {
    sql.update(
        "insert into import (cohort, " + COLUMNS + ") values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        head.key(),
        number,
        recordedAt,
        recordedBy,
        fileName,
        fileDigest,
        mapping,
        first,
        last,
        retracted);
  }

  public void markRetracted(Sql sql, Head head) {
    sql.update(
        "update import set retracted = true where cohort = ? and number = ?", head.key(), number);
  }
}
