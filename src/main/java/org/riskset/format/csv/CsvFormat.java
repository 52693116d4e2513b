package org.riskset.format.csv;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.riskset.format.RowSource;
import org.riskset.format.TableOutput;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.WritableFormat;

/** CSV and other delimited text. */
public final class CsvFormat implements WritableFormat {
  @Override
  public String extension() {
    return "csv";
  }

  /** Text has no signature, so any file matches. {@link #read} refuses one that is not text. */
  @Override
  public boolean matches(Path file) {
    return true;
  }

  @Override
  public boolean hasSheets() {
    return false;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) throws IOException {
    return DelimitedText.readings(file, options);
  }

  @Override
  public String mediaType() {
    return "text/csv; charset=utf-8";
  }

  /**
   * With a decimal comma, it also writes the byte-order mark and semicolons that Excel then
   * expects.
   */
  @Override
  public TableOutput write(
      OutputStream out, String name, List<String> columns, boolean decimalComma)
      throws IOException {
    return new CsvOutput(out, columns, decimalComma);
  }
}
