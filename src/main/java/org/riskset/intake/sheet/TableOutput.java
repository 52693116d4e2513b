package org.riskset.intake.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Writes a table in which no text can be taken for a formula. A cell is text, a number, a flag or
 * null.
 */
public interface TableOutput extends Closeable {
  void row(List<JsonNode> cells);

  /** The forms of a file. */
  enum Form {
    CSV,
    /**
     * As Excel opens it in Portugal and Brazil: with a byte-order mark, semicolons and decimal
     * commas.
     */
    PORTUGUESE_CSV,
    XLSX;

    /** Closing the table leaves the stream open. */
    public TableOutput open(OutputStream out, String name, List<String> columns)
        throws IOException {
      if (this == XLSX) {
        WorkbookOutput book = new WorkbookOutput(out);
        book.sheet(name, columns);
        return book;
      }
      return new CsvOutput(out, columns, this == PORTUGUESE_CSV);
    }
  }
}
