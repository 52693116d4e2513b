package org.riskset.format.file;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.LongSupplier;
import org.riskset.format.TableOutput;

/** A file format in which tables can also be exported. */
public interface WritableFormat extends FileFormat {
  /** The {@code Content-Type} of a written file. */
  String mediaType();

  /** Refuses a table that is too long. Counting can be slow, so only a format with a limit asks. */
  default void checkFits(LongSupplier rows) {}

  /**
   * Starts a table by writing its header. Closing the table leaves the stream open.
   *
   * @param name the table's name, for a format that has sheets
   * @param decimalComma whether the reader's language has one, for a format that writes numbers as
   *     text
   */
  TableOutput write(OutputStream out, String name, List<String> columns, boolean decimalComma)
      throws IOException;
}
