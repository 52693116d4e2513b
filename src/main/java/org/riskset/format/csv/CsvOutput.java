package org.riskset.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.riskset.format.Spelling;
import org.riskset.format.TableOutput;

/** A table as CSV in UTF-8. */
public final class CsvOutput implements TableOutput {
  private final CsvWriter csv;
  private final boolean portuguese;

  public CsvOutput(OutputStream out, List<String> columns, boolean portuguese) throws IOException {
    this.portuguese = portuguese;
    if (portuguese) {
      out.write("\uFEFF".getBytes(UTF_8));
    }
    csv = CsvWriter.builder().fieldSeparator(portuguese ? ';' : ',').build(out, UTF_8);
    csv.writeRecord(columns.stream().map(Spelling::guard).toList());
  }

  @Override
  public void row(List<JsonNode> cells) {
    csv.writeRecord(cells.stream().map(this::text).toList());
  }

  private String text(JsonNode cell) {
    if (cell.isTextual()) {
      return Spelling.guard(cell.textValue());
    }
    String text = cell.isNull() || cell.isMissingNode() ? "" : cell.asText();
    return portuguese ? text.replace('.', ',') : text;
  }

  @Override
  public void close() throws IOException {
    csv.flush();
  }
}
