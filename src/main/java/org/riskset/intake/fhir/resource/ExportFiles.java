package org.riskset.intake.fhir.resource;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.riskset.base.Message.quote;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.format.Unreadable;

/**
 * Opens the files of an export in turn: the upload itself, or each file of a zip, gzipped or not.
 */
final class ExportFiles {
  private static final long GIGABYTE = 1L << 30;
  private static final int MOST_GIGABYTES = 20;
  private static final int MOST_TIMES_ITS_SIZE = 200;
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int ZIP = 'P' << 8 | 'K';
  private static final int GZIP = 0x1F8B;

  /** Reads one file, and returns whether to go on to the next. */
  @FunctionalInterface
  interface Reader {
    boolean read(String name, InputStream content) throws IOException;
  }

  private final Path path;
  private final Reader reader;
  private String current;
  private long room;

  private ExportFiles(Path path, String name, Reader reader) {
    this.path = path;
    this.current = name;
    this.reader = reader;
  }

  static void forEach(Path path, String name, Reader reader) {
    ExportFiles files = new ExportFiles(path, name, reader);
    try {
      files.readAll();
    } catch (ZipException | EOFException damaged) {
      throw new Unreadable(
          0,
          Message.of("%s is damaged or cut short. Export or copy it again.", quote(files.current)));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void readAll() throws IOException {
    room =
        Math.min(
            MOST_GIGABYTES * GIGABYTE,
            Math.max(GIGABYTE / 2, MOST_TIMES_ITS_SIZE * Files.size(path)));
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      if (signature(in) != ZIP) {
        var unused = read(in);
        return;
      }
    }
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      for (Iterator<? extends ZipEntry> all = zip.entries().asIterator(); all.hasNext(); ) {
        ZipEntry entry = all.next();
        if (!isSystemFile(entry) && !read(zip, entry)) {
          return;
        }
      }
    } catch (IllegalArgumentException malformedName) {
      throw new ZipException("A malformed name");
    }
  }

  private static boolean isSystemFile(ZipEntry entry) {
    String name = entry.getName();
    return entry.isDirectory() || name.startsWith("__MACOSX/") || name.endsWith(".DS_Store");
  }

  private boolean read(ZipFile zip, ZipEntry entry) throws IOException {
    String name = entry.getName().replaceAll("\\p{C}", "");
    current = name.substring(Math.max(0, name.length() - Text.LONGEST_LINE));
    try (CheckedInputStream raw = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      InputStream in = new BufferedInputStream(new Limited(raw));
      if (!read(in)) {
        return false;
      }
      new Limited(raw).transferTo(OutputStream.nullOutputStream());
      if (raw.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("A wrong checksum");
      }
      return true;
    }
  }

  private boolean read(InputStream in) throws IOException {
    if (signature(in) != GZIP) {
      return reader.read(current, in);
    }
    // GZIPInputStream looks for a further member only if some bytes are said to be available.
    InputStream members =
        new FilterInputStream(in) {
          @Override
          public int available() {
            return 1;
          }

          @Override
          public void close() {}
        };
    try (InputStream unpacked = new GZIPInputStream(members, BLOCK_BYTES)) {
      return reader.read(current, new Limited(unpacked));
    }
  }

  private static int signature(InputStream in) throws IOException {
    in.mark(2);
    int first = in.read() << 8 | in.read();
    in.reset();
    return first;
  }

  /** Counts what is unpacked, and leaves the stream for its owner to close. */
  private final class Limited extends FilterInputStream {
    Limited(InputStream in) {
      super(in);
    }

    @Override
    public void close() {}

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      room -= Math.max(0, count);
      if (room < 0) {
        throw Refusal.tooLarge(
            "A FHIR export unpacks to at most %s GB, and %s times its size. Split it by patient.",
            MOST_GIGABYTES, MOST_TIMES_ITS_SIZE);
      }
      return count;
    }
  }
}
