package org.riskset.format.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.fail;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.base.Refusal;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.RowSource;
import org.riskset.format.TableOutput;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.FileFormat;
import org.riskset.format.file.WritableFormat;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/**
 * Reads one table from every file format. A format that cannot be written needs the table saved as
 * {@code src/test/resources/formats/table.EXTENSION}.
 */
class FileFormatsTest {
  private static final ReadOptions DEFAULTS = ReadOptions.read(Fields.of(Json.object(), "format"));
  private static final List<String> COLUMNS = List.of("id", "at", "dose", "note");
  private static final JsonNode ROWS =
      Json.parse(
          """
          [["007", "2020-03-31", 12, "São João"],
           ["p2", "1999-12-01", -0.25, "a, b; \\"c\\""],
           ["p3", "2021-01-02", null, "=1+1"],
           ["p4", "2022-02-28", 1500, "two\\nlines"]]
          """);
  private static final List<List<String>> CELLS =
      ROWS.valueStream()
          .map(row -> row.valueStream().map(cell -> cell.asText("")).toList())
          .toList();

  @TempDir Path folder;

  static Stream<Named<FileFormat>> all() {
    return FileFormats.ALL.stream().map(format -> Named.of(format.extension(), format));
  }

  static Stream<Named<FileFormat>> writable() {
    return all().filter(format -> format.getPayload() instanceof WritableFormat);
  }

  /** The file's name has no extension, since detection must go by content. */
  private Path sample(FileFormat format, boolean decimalComma) throws IOException {
    Path file = folder.resolve("table");
    if (!(format instanceof WritableFormat writable)) {
      return Files.copy(Path.of("src/test/resources/formats/table." + format.extension()), file);
    }
    try (OutputStream out = Files.newOutputStream(file);
        TableOutput table = writable.write(out, "visits", COLUMNS, decimalComma)) {
      ROWS.forEach(row -> table.row(row.valueStream().toList()));
    }
    return file;
  }

  private static List<List<String>> cells(Sheet sheet) {
    List<List<String>> rows = new ArrayList<>();
    sheet.forEach(
        line -> rows.add(IntStream.range(0, COLUMNS.size()).mapToObj(line::cell).toList()));
    return rows;
  }

  @ParameterizedTest
  @MethodSource("all")
  void aTableIsDetectedAndReadBackTwice(FileFormat format) throws IOException {
    Path file = sample(format, false);
    assertThat(FileFormats.detect(file)).isSameAs(format);
    Sheet sheet = Sheet.open(file, DEFAULTS, List.of());
    assertThat(sheet.columns()).isEqualTo(COLUMNS);
    assertThat(sheet.sheets()).hasSize(format.hasSheets() ? 1 : 0);
    assertThat(cells(sheet)).isEqualTo(CELLS);
    assertThat(cells(sheet)).isEqualTo(CELLS);
  }

  @ParameterizedTest
  @MethodSource("writable")
  void aDecimalCommaChangesOnlyNumbersWrittenAsText(FileFormat format) throws IOException {
    Sheet sheet = Sheet.open(sample(format, true), DEFAULTS, COLUMNS);
    List<Line> lines = new ArrayList<>();
    sheet.forEach(lines::add);
    Line fraction = lines.get(1);
    assertThat(fraction.cell(2)).isEqualTo(fraction.type(2).isNumber() ? "-0.25" : "-0,25");
    assertThat(lines)
        .map(line -> line.cell(3))
        .isEqualTo(CELLS.stream().map(row -> row.get(3)).toList());
  }

  @ParameterizedTest
  @MethodSource("all")
  void readingStopsWhenAsked(FileFormat format) throws IOException {
    RowSource source = format.read(sample(format, false), DEFAULTS).get(0);
    List<Line> lines = new ArrayList<>();
    source.read(line -> lines.add(line) && lines.size() < 2);
    assertThat(lines).hasSize(2);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aTruncatedFileIsReadOrRefused(FileFormat format) throws IOException {
    byte[] whole = Files.readAllBytes(sample(format, false));
    for (int length = 0; length < whole.length; length += 1 + whole.length / 100) {
      Path file = Files.write(folder.resolve("part"), Arrays.copyOf(whole, length));
      assertThat(catchThrowable(() -> cells(Sheet.open(file, DEFAULTS, COLUMNS))))
          .as("the first %s bytes", length)
          .satisfiesAnyOf(
              thrown -> assertThat(thrown).isNull(),
              thrown -> assertThat(thrown).isInstanceOf(Refusal.class));
    }
  }

  @ParameterizedTest
  @MethodSource("writable")
  void aDamagedFileIsReadOrRefused(FileFormat format) throws IOException {
    byte[] whole = Files.readAllBytes(sample(format, false));
    DamagedFiles.check(whole, folder, 100, DamagedFiles.KeepsRows.NEVER);
  }

  @Test
  void aWritableFormatIsFoundByItsExtension() {
    assertThat(FileFormats.ALL).map(FileFormat::extension).doesNotHaveDuplicates();
    assertThat(FileFormats.writable("csv").map(WritableFormat::mediaType))
        .contains("text/csv; charset=utf-8");
    assertThat(FileFormats.writable("pdf")).isEmpty();
  }

  @Test
  void onlyAFormatWithALimitCountsTheRows() {
    FileFormats.writable("csv").orElseThrow().checkFits(() -> fail("The rows were counted"));
    WritableFormat xlsx = FileFormats.writable("xlsx").orElseThrow();
    xlsx.checkFits(() -> 1_048_575);
    assertThatThrownBy(() -> xlsx.checkFits(() -> 1_048_576)).isInstanceOf(Refusal.class);
  }
}
