package org.riskset.intake.fhir.resource;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Splits a stream into lines, and gives each a parser of its own, so that a broken line does not
 * spoil the next. A line that is longer than the buffer is streamed, and is never held whole.
 */
final class JsonLines {
  static final int BUFFER_BYTES = 1 << 20;
  private static final int LINES_EXAMINED = 10;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final InputStream in;
  private final byte[] buffer;
  private int start;
  private int filled;
  private boolean exhausted;
  private int number;

  /** Where the current line ends in the buffer, or −1 if it goes on beyond it. */
  private int end = -1;

  JsonLines(InputStream in, byte[] buffer) throws IOException {
    this.in = in;
    this.buffer = buffer;
    refill();
    skipByteOrderMark();
  }

  private void refill() throws IOException {
    System.arraycopy(buffer, start, buffer, 0, filled - start);
    filled -= start;
    start = 0;
    filled += in.readNBytes(buffer, filled, buffer.length - filled);
    exhausted = filled < buffer.length;
  }

  private void skipByteOrderMark() {
    if (filled - start >= 3
        && buffer[start] == (byte) 0xEF
        && buffer[start + 1] == (byte) 0xBB
        && buffer[start + 2] == (byte) 0xBF) {
      start += 3;
    }
  }

  /** Finds the end of a line, eight bytes at a time. Returns −1 if it is not in the buffer. */
  private int endOfLine(int from) {
    int at = from;
    for (; at + Long.BYTES <= filled; at += Long.BYTES) {
      long word = (long) WORDS.get(buffer, at) ^ 0x0A0A0A0A0A0A0A0AL;
      long zeros = (word - 0x0101010101010101L) & ~word & 0x8080808080808080L;
      if (zeros != 0) {
        return at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
      }
    }
    for (; at < filled; at++) {
      if (buffer[at] == '\n') {
        return at;
      }
    }
    return exhausted ? filled : -1;
  }

  private int skipSpace(int from, int to) {
    int at = from;
    while (at < to && (buffer[at] == ' ' || (buffer[at] >= '\t' && buffer[at] <= '\r'))) {
      at++;
    }
    return at;
  }

  /** Whether the stream starts as a JSON object or array does. */
  boolean startsAsJson() {
    int first = skipSpace(start, filled);
    return first < filled && (buffer[first] == '{' || buffer[first] == '[');
  }

  /** The start of the stream, with a character for each byte. */
  String head() {
    return new String(buffer, 0, filled, java.nio.charset.StandardCharsets.ISO_8859_1);
  }

  /** Whether the stream is one value over many lines, as a Bundle may be, and not NDJSON. */
  boolean isDocument() {
    int from = skipSpace(start, filled);
    if (!startsAsJson() || buffer[from] == '[') {
      return startsAsJson();
    }
    for (int line = 0; line < LINES_EXAMINED && from < filled; line++) {
      int to = endOfLine(from);
      if (to < 0) {
        return true;
      }
      if (buffer[from] == '{' && isWholeObject(from, to, line > 0)) {
        return false;
      }
      from = to + 1;
    }
    return true;
  }

  private boolean isWholeObject(int from, int to, boolean needsType) {
    try (JsonParser parser = ResourceParser.FACTORY.createParser(buffer, from, to - from)) {
      boolean typed = false;
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        typed |= parser.currentName().equals("resourceType");
        parser.nextToken();
        parser.skipChildren();
      }
      return typed || !needsType;
    } catch (IOException broken) {
      return false;
    }
  }

  /** Returns a parser of the whole stream. No line may have been read. */
  JsonParser document() throws IOException {
    return ResourceParser.FACTORY.createParser(
        new SequenceInputStream(new ByteArrayInputStream(buffer, start, filled - start), in));
  }

  /** Moves to the next line that is not blank, and returns whether there is one. */
  boolean next() throws IOException {
    do {
      if (number > 0) {
        while (end < 0) {
          readOn();
        }
        start = Math.min(end + 1, filled);
      }
      if (start == filled && exhausted) {
        return false;
      }
      number++;
      end = endOfLine(start);
      if (end < 0) {
        refill();
        end = endOfLine(start);
      }
      skipByteOrderMark(); // files that were joined keep theirs
    } while (end >= 0 && skipSpace(start, end) == end);
    return true;
  }

  /** Replaces the buffer, all of which belongs to a long line, with that line's next part. */
  private void readOn() throws IOException {
    start = filled;
    refill();
    end = endOfLine(0);
  }

  int number() {
    return number;
  }

  JsonParser line() throws IOException {
    return end >= 0
        ? ResourceParser.FACTORY.createParser(buffer, start, end - start)
        : ResourceParser.FACTORY.createParser(new LongLine());
  }

  private final class LongLine extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (end < 0 && start == filled) {
        readOn();
      }
      int count = Math.min(length, (end < 0 ? filled : end) - start);
      System.arraycopy(buffer, start, into, offset, count);
      start += count;
      return count == 0 && length > 0 ? -1 : count;
    }
  }
}
