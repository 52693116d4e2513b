package org.riskset.app.upkeep;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.sql.DataSource;
import org.riskset.db.Digest;
import org.riskset.db.Schema;
import org.riskset.db.Sql;
import org.riskset.log.erasure.ErasureLedger;
import org.riskset.log.erasure.ErasureReplay;

/** Writes a database as a zip file. It reads one snapshot, so the service may keep running. */
public final class Backup {
  /**
   * The tables to back up: all except those that are short-lived or can be rebuilt. Each comes
   * after the tables that it refers to.
   */
  static final List<String> TABLES =
      List.of(
          "cohort",
          "event",
          "patient",
          "event_detail",
          "patient_alias",
          "unique_identifier",
          "patient_row",
          "import",
          "idempotency",
          "erased",
          "erasure_lift",
          "account",
          "access_record",
          "dashboard",
          "panel",
          "area_map",
          "institution",
          "report",
          "edition",
          "notice",
          "feed",
          "feed_receipt",
          "feed_run",
          "feed_file");

  /**
   * The result of a backup.
   *
   * @param findings the check of each log. It is empty for an earlier schema, whose logs are
   *     checked when they are restored.
   */
  public record Taken(
      Manifest manifest, List<LogInspection.Finding> findings, Set<ErasureLedger.Entry> erasures) {}

  private Backup() {}

  /**
   * Writes a backup. It includes a damaged log too, because the rest of the database may have no
   * other copy.
   */
  public static Taken write(DataSource source, Path erasuresFile, OutputStream out) {
    int schema = Schema.versionOf(source);
    if (schema == 0) {
      throw Schema.unused();
    }
    return LogInspection.inSnapshot(
        source,
        sql -> {
          Instant now = sql.first("select now()", row -> Sql.instant(row, 1)).orElseThrow();
          try {
            ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, 1 << 16));
            zip.setLevel(Deflater.BEST_SPEED);
            Manifest manifest =
                new Manifest(schema, now, Manifest.logs(sql), copy(sql, zip), erasuresFile);
            zip.putNextEntry(new ZipEntry(Manifest.NAME));
            zip.write(manifest.bytes());
            zip.finish();
            zip.flush();
            return schema == Schema.VERSION
                ? new Taken(manifest, LogInspection.ofChains(sql), ErasureReplay.stored(sql))
                : new Taken(manifest, List.of(), Set.of());
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  private static List<Manifest.Part> copy(Sql sql, ZipOutputStream zip) throws IOException {
    List<Manifest.Part> parts = new ArrayList<>();
    for (String table : TABLES) {
      List<String> columns = columns(sql, table);
      if (!columns.isEmpty()) {
        zip.putNextEntry(new ZipEntry(Manifest.Part.entry(table)));
        MessageDigest sha = Digest.sha256();
        OutputStream rows = new BufferedOutputStream(new DigestOutputStream(zip, sha), 1 << 16);
        sql.copyOut("copy " + Manifest.Part.target(table, columns) + " to stdout", rows);
        rows.flush();
        parts.add(new Manifest.Part(table, columns, HexFormat.of().formatHex(sha.digest())));
      }
    }
    return parts;
  }

  /** Returns a table's columns, or none if this version of the schema has no such table. */
  static List<String> columns(Sql sql, String table) {
    return sql.list(
        "select attname from pg_attribute where attrelid = to_regclass(?) and attnum > 0 and not attisdropped order by attnum",
        row -> row.getString(1),
        table);
  }
}
