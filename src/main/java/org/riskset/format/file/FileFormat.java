package org.riskset.format.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.riskset.format.RowSource;
import org.riskset.format.cell.ReadOptions;

/**
 * A kind of file that can be imported. One that can also be written is a {@link WritableFormat}.
 */
public interface FileFormat {
  /** The usual ending of a file's name, without the dot. Detection ignores it. */
  String extension();

  /**
   * Decides from its content whether a file is in this format.
   *
   * @throws org.riskset.format.Unreadable if it is a related format that cannot be read
   */
  boolean matches(Path file) throws IOException;

  /**
   * Whether the sources that {@link #read} returns are named sheets, among which a mapping may
   * choose. Otherwise they are alternative readings of one table, and the importer takes the one
   * whose header fits best.
   */
  boolean hasSheets();

  /**
   * Opens a file that {@link #matches}. Hidden sheets are included.
   *
   * @throws org.riskset.format.Unreadable if the file is damaged
   */
  List<RowSource> read(Path file, ReadOptions options) throws IOException;
}
