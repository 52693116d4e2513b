package org.riskset.format.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.riskset.format.TableOutput;

/** The forms in which a table can be written. */
public enum TableForm {
  CSV("csv", false),
  /**
   * As Excel opens it in Portugal and Brazil: with a byte-order mark, semicolons and decimal
   * commas.
   */
  PORTUGUESE_CSV("csv", true),
  XLSX("xlsx", false);

  private final String extension;
  private final boolean decimalComma;

  TableForm(String extension, boolean decimalComma) {
    this.extension = extension;
    this.decimalComma = decimalComma;
  }

  /** Closing the table leaves the stream open. */
  public TableOutput open(OutputStream out, String name, List<String> columns) throws IOException {
    return FileFormats.writable(extension).orElseThrow().write(out, name, columns, decimalComma);
  }
}
