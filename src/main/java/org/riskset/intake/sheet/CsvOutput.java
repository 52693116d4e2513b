package org.riskset.intake.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes a table as CSV in which no text can be taken for a formula. */
public final class CsvOutput implements AutoCloseable {
  private final CsvWriter csv;

  public CsvOutput(OutputStream out, List<String> columns) {
    csv = CsvWriter.builder().build(out, UTF_8);
    csv.writeRecord(columns.stream().map(Spelling::guard).toList());
  }

  /** A cell is text, a number, a flag or null. */
  public void row(List<JsonNode> cells) {
    csv.writeRecord(cells.stream().map(CsvOutput::text).toList());
  }

  private static String text(JsonNode cell) {
    if (cell.isTextual()) {
      return Spelling.guard(cell.textValue());
    }
    return cell.isNull() || cell.isMissingNode() ? "" : cell.asText();
  }

  @Override
  public void close() throws IOException {
    csv.flush();
  }
}
