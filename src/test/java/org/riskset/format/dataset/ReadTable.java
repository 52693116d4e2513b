package org.riskset.format.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Line;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.table.DataRows;
import org.riskset.format.table.Sheet;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/** A file as an import reads it. */
public record ReadTable(Sheet sheet, List<Line> lines) {
  /** The synthetic files that src/test/r/statistical-files.R writes. */
  public static byte[] sample(String name) {
    try {
      return Files.readAllBytes(Path.of("src/test/resources/formats/statistical", name));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static ReadOptions options(String json) {
    return ReadOptions.read(Fields.of(Json.parse(json), "format"));
  }

  public static ReadTable of(Path folder, byte[] content) {
    return of(folder, content, "{}");
  }

  public static ReadTable of(Path folder, byte[] content, String format) {
    try {
      Sheet sheet =
          Sheet.open(Files.write(folder.resolve("file"), content), options(format), List.of());
      List<Line> lines = new ArrayList<>();
      DataRows.all(sheet).forEach(lines::add);
      return new ReadTable(sheet, lines);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static Refusal refusal(Path folder, byte[] content) {
    Refusal refusal = catchThrowableOfType(Refusal.class, () -> of(folder, content));
    assertThat(refusal).as("the refusal").isNotNull();
    return refusal;
  }

  public List<List<String>> cells() {
    return lines.stream().map(Line::cells).toList();
  }

  public List<String> column(int index) {
    return lines.stream().map(line -> line.cell(index)).toList();
  }

  public DeclaredColumn declared(int index) {
    return sheet.source().declaredColumns().get(index);
  }

  public List<String> notes() {
    return sheet.notes().stream().map(Message::toString).toList();
  }

  public void assertIs(RandomTable table, Object which) {
    assertThat(sheet.columns()).as("%s", which).isEqualTo(table.names());
    assertThat(cells()).as("%s", which).isEqualTo(table.rows());
  }
}
