package org.riskset.app;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.riskset.app.cli.Main;
import org.riskset.db.Digest;
import org.riskset.json.Json;

/**
 * What a release has promised, as it is kept in a folder of {@code src/test/resources/releases}.
 */
record Release(Path folder) {
  static final Path ALL = Path.of("src/test/resources/releases");

  Path backup() {
    return folder.resolve("backup.zip");
  }

  /** An answer of this release, with the right values in place of those since found wrong. */
  JsonNode corrected(String path, JsonNode answer) throws IOException {
    JsonNode right = answer.deepCopy();
    for (String line : Files.readAllLines(ALL.resolve("corrected.jsonl"))) {
      JsonNode correction = Json.parse(line);
      if (folder.endsWith(correction.get("release").asText())
          && correction.get("get").asText().equals(path)) {
        ((ObjectNode) right.at(correction.get("in").asText()))
            .setAll((ObjectNode) correction.get("right"));
      }
    }
    return right;
  }

  Path answers() {
    return folder.resolve("answers.jsonl");
  }

  Path openApi() {
    return folder.resolve("openapi.json");
  }

  Path surface() {
    return folder.resolve("surface.txt");
  }

  /** Today's commands and flags, public members of {@code stats}, and digests of migrations. */
  static SortedSet<String> currentSurface() throws IOException {
    SortedSet<String> lines = new TreeSet<>();
    Main.commandLine()
        .getSubcommands()
        .forEach(
            (name, command) -> {
              command
                  .getCommandSpec()
                  .optionsMap()
                  .keySet()
                  .forEach(flag -> lines.add("riskset " + name + " " + flag));
              command
                  .getCommandSpec()
                  .positionalParameters()
                  .forEach(place -> lines.add("riskset " + name + " argument " + place.index()));
            });
    for (var found :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.riskset.stats")) {
      Class<?> type = found.reflect();
      if (Modifier.isPublic(type.getModifiers())) {
        Stream.<Member[]>of(type.getConstructors(), type.getMethods(), type.getFields())
            .flatMap(Stream::of)
            .filter(member -> member.getDeclaringClass() == type)
            .forEach(
                member ->
                    lines.add(
                        member
                            .toString()
                            .replaceAll(
                                "public |final |org.riskset.stats.|java.(lang|util).", "")));
      }
    }
    try (Stream<Path> migrations = Files.list(Path.of("db/migration"))) {
      migrations.forEach(file -> lines.add(file.getFileName() + " " + Digest.ofFile(file)));
    }
    return lines;
  }

  /**
   * Each route, parameter, field, type and allowed value of an OpenAPI document, and what a request
   * must have.
   */
  static SortedSet<String> parts(JsonNode document) {
    SortedSet<String> parts = new TreeSet<>();
    collect(document, document.get("paths"), "", List.of(), parts);
    return parts;
  }

  private static void collect(
      JsonNode document, JsonNode node, String at, List<String> followed, Set<String> parts) {
    if (node.has("$ref")) {
      String reference = node.get("$ref").asText();
      if (!followed.contains(reference)) {
        collect(
            document,
            document.requiredAt(reference.substring(1)),
            at,
            Stream.concat(followed.stream(), Stream.of(reference)).toList(),
            parts);
      }
    } else if (node.isObject()) {
      parts.add(at);
      for (var field : node.properties()) {
        boolean prose =
            !at.endsWith(" properties")
                && Set.of("description", "summary", "example", "examples", "tags")
                    .contains(field.getKey());
        if (!prose) {
          collect(document, field.getValue(), at + " " + field.getKey(), followed, parts);
        }
      }
    } else if (node.isArray()) {
      for (JsonNode item : node) {
        JsonNode whole =
            item.has("$ref") ? document.at(item.get("$ref").asText().substring(1)) : item;
        collect(
            document,
            item,
            whole.has("in") ? at + " " + whole.get("name").asText() : at,
            followed,
            parts);
      }
    } else {
      parts.add(at + " = " + node.asText());
    }
  }

  /** Whether a part is a demand on a caller, which may go but may not come. */
  static boolean isDemand(String part) {
    return part.matches(".* (parameters|requestBody) (.* )?required = .*");
  }
}
