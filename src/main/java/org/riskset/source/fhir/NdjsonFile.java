package org.riskset.source.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.riskset.base.Refusal;
import org.riskset.outside.Timekeeper;

/**
 * A downloaded file that has been found whole. It may be compressed with gzip.
 *
 * @param resources its lines that are not blank
 * @param bytes its size when it is not compressed
 */
record NdjsonFile(Path path, long resources, long bytes) {
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int LONGEST_ISSUE_BYTES = 1 << 20;

  /** Counts the resources, and refuses a file that is cut off, is a web page, or is too large. */
  static NdjsonFile inspect(Path path, long largestBytes) {
    long lines = 0;
    long bytes = 0;
    int first = 0;
    int last = 0;
    boolean inLine = false;
    try (InputStream content = open(path)) {
      byte[] block = new byte[BLOCK_BYTES];
      for (int read; (read = content.read(block)) >= 0; ) {
        Timekeeper.stopIfInterrupted();
        bytes += read;
        if (bytes > largestBytes) {
          throw BulkExport.tooLarge();
        }
        for (int i = 0; i < read; i++) {
          // Bytes past ASCII are negative, so a byte order mark counts as blank.
          if (block[i] > ' ') {
            lines += inLine ? 0 : 1;
            inLine = true;
            last = block[i];
            first = first == 0 ? last : first;
          } else if (block[i] == '\n') {
            inLine = false;
          }
        }
      }
    } catch (ZipException | EOFException damaged) {
      throw notWhole();
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    if (lines > 0 && (first != '{' || last != '}')) {
      throw notWhole();
    }
    return new NdjsonFile(path, lines, bytes);
  }

  private static Refusal notWhole() {
    return Refusal.unavailable("A file of the export is cut off, or is not NDJSON.");
  }

  /** Goes by the content, since stores serve gzip without saying so, or compress it again. */
  private static InputStream open(Path path) throws IOException {
    InputStream file = Files.newInputStream(path);
    try {
      return unpacked(unpacked(file));
    } catch (IOException damaged) {
      file.close();
      throw damaged;
    }
  }

  private static InputStream unpacked(InputStream packed) throws IOException {
    InputStream content = new BufferedInputStream(packed, BLOCK_BYTES);
    content.mark(2);
    boolean gzip = (content.read() | content.read() << 8) == GZIPInputStream.GZIP_MAGIC;
    content.reset();
    return gzip ? new GZIPInputStream(content, BLOCK_BYTES) : content;
  }

  void copyTo(OutputStream out) throws IOException {
    try (InputStream content = open(path)) {
      content.transferTo(out);
    }
  }

  /** Counts the issues of a file of OperationOutcomes. An overlong line counts as unreadable. */
  void addTo(Issues issues) throws IOException {
    try (InputStream content = new BufferedInputStream(open(path))) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = 0; next >= 0; ) {
        next = content.read();
        if (next < 0 || next == '\n') {
          Timekeeper.stopIfInterrupted();
          issues.addLine(line.toString(UTF_8));
          line.reset();
        } else if (line.size() < LONGEST_ISSUE_BYTES) {
          line.write(next);
        }
      }
    }
  }
}
