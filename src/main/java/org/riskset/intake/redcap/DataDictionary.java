package org.riskset.intake.redcap;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.Spelling;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.table.DataRows;
import org.riskset.format.table.Sheet;
import org.riskset.format.table.UnpackedFile;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/** Reads a REDCap data dictionary, as the designer's page or the API's metadata export gives it. */
final class DataDictionary {
  private static final int MOST_FIELDS = 50_000;
  private static final long MOST_BYTES = 32 << 20;

  /** A column of the dictionary, with its heading in the download and in the API. */
  private enum Heading {
    NAME("Variable / Field Name", "field_name"),
    INSTRUMENT("Form Name", "form_name"),
    TYPE("Field Type", "field_type"),
    LABEL("Field Label", "field_label"),
    CHOICES("Choices, Calculations, OR Slider Labels", "select_choices_or_calculations"),
    NOTE("Field Note", "field_note"),
    VALIDATION(
        "Text Validation Type OR Show Slider Number", "text_validation_type_or_show_slider_number"),
    MIN("Text Validation Min", "text_validation_min"),
    MAX("Text Validation Max", "text_validation_max"),
    IDENTIFIER("Identifier?", "identifier"),
    BRANCHING("Branching Logic (Show field only if...)", "branching_logic"),
    REQUIRED("Required Field?", "required_field");

    private final String ofDownload;
    private final String ofApi;

    Heading(String ofDownload, String ofApi) {
      this.ofDownload = ofDownload;
      this.ofApi = ofApi;
    }

    /** Returns its column, or −1. R writes full stops for the spaces and signs. */
    int in(Sheet sheet) {
      List<String> names = sheet.columns().stream().map(Identifier::plain).toList();
      return Math.max(
          names.indexOf(Identifier.plain(ofDownload)), names.indexOf(Identifier.plain(ofApi)));
    }
  }

  private DataDictionary() {}

  static boolean isOne(Sheet sheet) {
    return Stream.of(Heading.NAME, Heading.INSTRUMENT, Heading.TYPE)
        .allMatch(heading -> heading.in(sheet) >= 0);
  }

  /** Returns the fields by name, in the project's order. */
  static Map<String, DictionaryField> read(Path file) {
    try {
      if (Files.size(file) > MOST_BYTES) {
        throw Refusal.tooLarge(
            "It is larger than %s MB. Choose the project's data dictionary, or none.",
            MOST_BYTES >> 20);
      }
      List<String> expected =
          Stream.of(Heading.NAME, Heading.INSTRUMENT, Heading.TYPE)
              .flatMap(heading -> Stream.of(heading.ofDownload, heading.ofApi))
              .toList();
      try (UnpackedFile unpacked = UnpackedFile.of(file)) {
        return read(
            Sheet.open(
                unpacked.path(),
                ReadOptions.read(Fields.nested(Json.object(), "format")),
                expected));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("The data dictionary"));
    }
  }

  private static Map<String, DictionaryField> read(Sheet sheet) {
    Map<Heading, Integer> columns = new EnumMap<>(Heading.class);
    for (Heading heading : Heading.values()) {
      if (heading.in(sheet) < 0) {
        throw Refusal.invalid(
            "It has no column %s. Download it from the project's Data Dictionary page in REDCap, and keep all its columns.",
            quote(heading.ofDownload));
      }
      columns.put(heading, heading.in(sheet));
    }
    Map<String, DictionaryField> fields = new LinkedHashMap<>();
    DataRows.all(sheet)
        .forEach(
            line -> {
              DictionaryField field =
                  field(heading -> line.cell(requireNonNull(columns.get(heading))));
              if (sheet.misfit(line) != null
                  || field.name().isEmpty()
                  || field.instrument().isEmpty()
                  || fields.putIfAbsent(field.name(), field) != null) {
                throw Refusal.invalid(
                    "Row %s is incomplete, has too many cells, or repeats a field. Download the dictionary again.",
                    line.place());
              }
              if (fields.size() > MOST_FIELDS) {
                throw Refusal.tooLarge(
                    "It has more than %s fields. Remove the instruments that were not exported.",
                    MOST_FIELDS);
              }
            });
    if (fields.isEmpty()) {
      throw Refusal.invalid("It lists no fields. Download the dictionary again.");
    }
    return fields;
  }

  private static DictionaryField field(Function<Heading, String> written) {
    // R writes NA for a blank.
    Function<Heading, String> cell = written.andThen(text -> text.equals("NA") ? "" : text);
    Function<Heading, String> word = cell.andThen(Spelling::fold);
    return new DictionaryField(
        word.apply(Heading.NAME),
        word.apply(Heading.INSTRUMENT),
        word.apply(Heading.TYPE),
        cell.apply(Heading.LABEL),
        cell.apply(Heading.CHOICES),
        cell.apply(Heading.NOTE),
        word.apply(Heading.VALIDATION),
        cell.apply(Heading.MIN),
        cell.apply(Heading.MAX),
        word.apply(Heading.IDENTIFIER).matches("y|yes|true|1"),
        cell.apply(Heading.BRANCHING),
        word.apply(Heading.REQUIRED).matches("y|yes|true|1"));
  }
}
