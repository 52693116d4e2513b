package org.riskset.app.upkeep;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import javax.sql.DataSource;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.db.Schema;
import org.riskset.db.Sql;

/** Fills an empty database from a backup, in one transaction, and then upgrades it. */
public final class Restore {
  @FunctionalInterface
  private interface TableReader {
    void read(Manifest.Part part, InputStream rows) throws IOException;
  }

  private Restore() {}

  /**
   * Restores a backup, and returns the result of checking each log.
   *
   * @param despiteDamage whether to keep a log that does not match its hash chain
   */
  public static List<LogInspection.Finding> from(
      BackupFile file, Manifest manifest, DataSource source, boolean despiteDamage) {
    int version = Schema.versionOf(source);
    if (version > manifest.schema() || Sql.with(source, Restore::holdsRecords)) {
      throw occupied();
    }
    forEachTable(file, manifest, Restore::check);
    Schema.migrate(source, manifest.schema());
    List<LogInspection.Finding> findings =
        Sql.inTransaction(
            source,
            sql -> {
              load(sql, file, manifest);
              List<LogInspection.Finding> chains = LogInspection.ofChains(sql);
              for (LogInspection.Finding finding : chains) {
                if (!finding.ok() && !despiteDamage) {
                  throw Refusal.conflict(
                      "Nothing was restored. %s Use an earlier backup, or --despite-damage.",
                      finding);
                }
              }
              return chains;
            });
    Schema.migrate(source, Schema.VERSION);
    return findings;
  }

  private static boolean holdsRecords(Sql sql) {
    return Backup.TABLES.stream()
        .filter(table -> !Backup.columns(sql, table).isEmpty())
        .anyMatch(table -> sql.first("select 1 from " + table + " limit 1", row -> 1).isPresent());
  }

  private static Refusal occupied() {
    return Refusal.conflict(
        "This database is already in use, and a restore overwrites nothing. Name a new folder with --data, or a new database in RISKSET_DATABASE_URL.");
  }

  private static void load(Sql sql, BackupFile file, Manifest manifest) {
    sql.update("lock table cohort");
    if (holdsRecords(sql)) {
      throw occupied();
    }
    forEachTable(file, manifest, (part, rows) -> fill(sql, part, rows));
    if (!Manifest.logs(sql).equals(manifest.logs())) {
      throw file.unreadable("its cohorts are not those of its manifest");
    }
  }

  private static void forEachTable(BackupFile file, Manifest manifest, TableReader reader) {
    Map<String, Manifest.Part> parts = new LinkedHashMap<>();
    manifest.tables().forEach(part -> parts.put(Manifest.Part.entry(part.table()), part));
    file.read(
        List.copyOf(parts.keySet()),
        (name, rows) -> reader.read(requireNonNull(parts.get(name)), rows));
  }

  private static void check(Manifest.Part part, InputStream rows) throws IOException {
    MessageDigest sha = Digest.sha256();
    new DigestInputStream(rows, sha).transferTo(OutputStream.nullOutputStream());
    if (!HexFormat.of().formatHex(sha.digest()).equals(part.sha256())) {
      throw new ZipException(Manifest.Part.entry(part.table()) + " does not match its checksum");
    }
  }

  private static void fill(Sql sql, Manifest.Part part, InputStream rows) {
    sql.copyIn("copy " + Manifest.Part.target(part.table(), part.columns()) + " from stdin", rows);
    resumeNumbering(sql, part.table());
    sql.update("analyze " + Schema.identifier(part.table()));
  }

  private static void resumeNumbering(Sql sql, String table) {
    String quoted = Schema.identifier(table);
    for (String column :
        sql.list(
            "select attname from pg_attribute where attrelid = to_regclass(?) and attidentity <> ''",
            row -> row.getString(1),
            quoted)) {
      var unused =
          sql.list(
              "select setval(pg_get_serial_sequence(?, ?), max("
                  + Schema.identifier(column)
                  + ")) from "
                  + quoted,
              row -> 1,
              quoted,
              column);
    }
  }
}
