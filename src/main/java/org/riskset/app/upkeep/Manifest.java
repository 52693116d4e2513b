package org.riskset.app.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.db.Schema;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.result.Results;

/**
 * The description of a backup, stored in its {@code manifest.json}.
 *
 * @param schema the version of the tables that it was taken from
 * @param erasuresFile where the service lists its erasures, so that a restore can find the later
 *     ones
 */
public record Manifest(
    int schema, Instant takenAt, List<Log> logs, List<Part> tables, @Nullable Path erasuresFile) {
  static final String NAME = "manifest.json";
  private static final int FORMAT = 1;

  /** Where a cohort's log ended. */
  public record Log(String cohort, long position, Digest hash) {}

  /** One table, in the text form of {@code COPY}. */
  public record Part(String table, List<String> columns, String sha256) {
    static String entry(String table) {
      return table + ".tsv";
    }

    static String target(String table, List<String> columns) {
      return Schema.identifier(table)
          + columns.stream().map(Schema::identifier).collect(Collectors.joining(", ", " (", ")"));
    }
  }

  /** The file's content. The component names are the stored format, which {@link #read} expects. */
  private record Stored(
      int format,
      int schema,
      Instant takenAt,
      @Nullable String erasuresFile,
      List<StoredLog> cohorts,
      List<StoredTable> tables) {}

  private record StoredLog(String id, long position, String hash) {}

  private record StoredTable(String name, String sha256, List<String> columns) {}

  static List<Log> logs(Sql sql) {
    return sql.list(
        "select id, position, encode(hash, 'hex') from cohort order by key",
        row -> new Log(row.getString(1), row.getLong(2), Digest.parse(row.getString(3))));
  }

  byte[] bytes() {
    Stored stored =
        new Stored(
            FORMAT,
            schema,
            takenAt,
            Objects.toString(erasuresFile, null),
            logs.stream()
                .map(log -> new StoredLog(log.cohort(), log.position(), log.hash().toString()))
                .toList(),
            tables.stream()
                .map(part -> new StoredTable(part.table(), part.sha256(), part.columns()))
                .toList());
    return Results.tree(stored).toPrettyString().getBytes(UTF_8);
  }

  public static Manifest of(BackupFile file) {
    List<Manifest> found = new ArrayList<>();
    file.read(
        List.of(NAME), (name, content) -> found.add(read(Json.parse(content.readAllBytes()))));
    return found.get(0);
  }

  private static Manifest read(JsonNode json) {
    int schema = json.required("schema").asInt();
    if (json.required("format").asInt() > FORMAT || schema > Schema.VERSION) {
      throw Refusal.conflict(
          "A newer Riskset made this backup, from schema version %s. Use that release or a later one.",
          schema);
    }
    return new Manifest(
        schema,
        Instant.parse(json.required("takenAt").asText()),
        json.required("cohorts")
            .valueStream()
            .map(
                log ->
                    new Log(
                        log.required("id").asText(),
                        log.required("position").asLong(),
                        Digest.parse(log.required("hash").asText())))
            .toList(),
        json.required("tables")
            .valueStream()
            .map(
                part ->
                    new Part(
                        part.required("name").asText(),
                        part.required("columns").valueStream().map(JsonNode::asText).toList(),
                        part.required("sha256").asText()))
            .toList(),
        json.hasNonNull("erasuresFile") ? Path.of(json.path("erasuresFile").asText()) : null);
  }
}
