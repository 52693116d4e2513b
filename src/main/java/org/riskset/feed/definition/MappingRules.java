package org.riskset.feed.definition;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.table.Sheet;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Cells;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.run.ImportMapping;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.source.Source;

/** Checks a feed's mapping against its cohort and its source, before any file has come. */
final class MappingRules {
  private MappingRules() {}

  static void check(ImportMapping mapping, Definition definition, Source.Kind kind) {
    if (kind == Source.Kind.FHIR && mapping instanceof ImportMapping.OfTable) {
      throw Refusal.invalid("This source sends FHIR resources, and the mapping is for a table.");
    }
    if (kind == Source.Kind.REDCAP && mapping instanceof ImportMapping.OfFhir) {
      throw Refusal.invalid("This source sends a table, and the mapping is for FHIR resources.");
    }
    mapping.check(definition);
    if (mapping instanceof ImportMapping.OfTable table
        && table.mapping().layout() != Mapping.Layout.EVENTS) {
      if (!table.mapping().has(Mapping.Role.PATIENT)) {
        throw Refusal.invalid(
            "A feed's mapping needs a column of patients' ids, to tell who is new in each file.");
      }
      if (kind == Source.Kind.REDCAP) {
        checkMarks(table.mapping().format());
      }
      checkValues(table.mapping(), definition);
    }
  }

  /** A file that was downloaded by hand follows its user's preferences, and the API does not. */
  private static void checkMarks(ReadOptions format) {
    if (requireNonNullElse(format.separator(), ',') != ','
        || requireNonNullElse(format.decimal(), '.') != '.') {
      throw Refusal.invalid(
          "REDCap's API sends commas and decimal points, and the mapping expects other marks. Use the mapping of an export that has those.");
    }
  }

  /** Binds the mapping to a file that has just its columns, which checks its levels and units. */
  private static void checkValues(Mapping mapping, Definition definition) {
    List<String> columns = mapping.columnNames();
    String header =
        columns.stream()
            .map(name -> '"' + name.replace("\"", "\"\"") + '"')
            .collect(Collectors.joining(",", "", "\n"));
    try {
      Path file = Files.createTempFile("riskset-columns", ".csv");
      try {
        Sheet sheet =
            Sheet.open(
                Files.writeString(file, header),
                ReadOptions.read(Fields.of(Json.object(), "format")),
                columns);
        Instant now = Instant.now();
        Cells cells = new Cells(sheet, mapping.format(), columns, definition, now);
        var unused = new Binding(mapping, cells, definition, now);
      } finally {
        Files.delete(file);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
