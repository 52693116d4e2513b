package org.riskset.format.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.Unreadable;
import org.riskset.format.file.ArchiveFormat;
import org.riskset.format.file.UnpackedSize;

/**
 * The file inside an archive, or the file itself if it is not an archive. Closing it deletes what
 * was unpacked.
 */
public final class UnpackedFile implements AutoCloseable {
  /** Enough for a zip archive of a gzip file. */
  private static final int DEEPEST = 2;

  private static final int BUFFER = 64 << 10;

  private final List<Path> copies = new ArrayList<>();
  private Path path;

  private UnpackedFile(Path path) {
    this.path = path;
  }

  /**
   * Unpacks an archive into the folder that it is in. That must be a private folder which is
   * emptied when the service starts, as that of uploads is, so that a crash leaves nothing behind.
   *
   * @throws Unreadable if the archive is damaged, or does not hold exactly one file
   */
  public static UnpackedFile of(Path file) {
    UnpackedFile unpacked = new UnpackedFile(file);
    boolean done = false;
    try {
      unpacked.unpack(UnpackedSize.limitFor(file));
      done = true;
      return unpacked;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      if (!done) {
        unpacked.close();
      }
    }
  }

  /** For a reader that opens archives itself. */
  public static UnpackedFile asItIs(Path file) {
    return new UnpackedFile(file);
  }

  private void unpack(long limit) throws IOException {
    for (Optional<ArchiveFormat> archive = FileFormats.detectArchive(path);
        archive.isPresent();
        archive = FileFormats.detectArchive(path)) {
      if (copies.size() == DEEPEST) {
        throw new Unreadable(
            0,
            Message.of(
                "The archives are nested too deeply. Unpack them, and send the file inside."));
      }
      try (InputStream in = archive.get().open(path, limit)) {
        path = copy(in, limit);
      } catch (IOException damaged) {
        throw new Unreadable(
            0, Message.of("The file is damaged, or was cut short. Download or save it again."));
      }
    }
  }

  /** Throws an {@link IOException} only if the input fails. */
  private Path copy(InputStream in, long limit) throws IOException {
    Path copy = newCopy();
    byte[] buffer = new byte[BUFFER];
    long total = 0;
    try (OutputStream out = Files.newOutputStream(copy)) {
      for (int count; (count = in.readNBytes(buffer, 0, BUFFER)) > 0; ) {
        total += count;
        if (total > limit) {
          throw UnpackedSize.exceeded();
        }
        try {
          out.write(buffer, 0, count);
        } catch (IOException full) {
          throw noRoom();
        }
      }
    }
    return copy;
  }

  /** Creates a file that only its owner can read. */
  private Path newCopy() {
    try {
      Path copy = Files.createTempFile(path.toAbsolutePath().getParent(), "unpacked-", "");
      copies.add(copy);
      return copy;
    } catch (IOException full) {
      throw noRoom();
    }
  }

  private static Refusal noRoom() {
    return Refusal.unavailable(
        "The server's disk has no room to unpack the file. Try again once space has been freed.");
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    try {
      for (Path copy : copies) {
        Files.deleteIfExists(copy);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
