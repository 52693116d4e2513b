package org.riskset.format.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** A kind of file that holds another, compressed. */
public interface ArchiveFormat {
  /** Decides from its content whether a file is such an archive. */
  boolean matches(Path file) throws IOException;

  /**
   * Opens the file inside. An {@link IOException}, here or from the stream, means that the archive
   * is damaged.
   *
   * @param limit the most that will be read, so that a larger declared size can be refused at once
   * @throws org.riskset.format.Unreadable if the archive does not hold exactly one readable file
   */
  InputStream open(Path file, long limit) throws IOException;
}
