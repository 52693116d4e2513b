package org.riskset.format.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.riskset.format.TableOutput;
import org.riskset.format.csv.CsvOutput;
import org.riskset.format.xlsx.WorkbookOutput;

/** The forms in which a table can be written. */
public enum TableForm {
  CSV,
  /**
   * As Excel opens it in Portugal and Brazil: with a byte-order mark, semicolons and decimal
   * commas.
   */
  PORTUGUESE_CSV,
  XLSX;

  /** Closing the table leaves the stream open. */
  public TableOutput open(OutputStream out, String name, List<String> columns) throws IOException {
    if (this == XLSX) {
      WorkbookOutput book = new WorkbookOutput(out);
      book.sheet(name, columns);
      return book;
    }
    return new CsvOutput(out, columns, this == PORTUGUESE_CSV);
  }
}
