package org.riskset.format.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.riskset.format.file.UnpackedSize;

/**
 * Reads a binary file without trusting its lengths: none is allocated before it is known to lie
 * within the file. An {@link IOException} means that the file is damaged.
 */
public final class BinaryInput implements Closeable {
  private static final int BUFFER = 8192;
  private static final int LONGEST_FIELD = 16 << 20;

  private final RandomAccessFile file;
  private final long size;
  private final long mostUnpacked;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER).limit(0);

  /** The position in the file of the buffer's first byte. */
  private long start;

  public BinaryInput(Path path, ByteOrder order) throws IOException {
    size = Files.size(path);
    mostUnpacked = UnpackedSize.limitFor(path);
    file = new RandomAccessFile(path.toFile(), "r");
    buffer.order(order);
  }

  /** Returns up to this many of a file's first bytes, each as one character. */
  public static String start(Path path, int length) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(length), ISO_8859_1);
    }
  }

  /** Declares the file damaged unless the condition holds. */
  public static void require(boolean condition, String otherwise) throws IOException {
    if (!condition) {
      throw new IOException(otherwise);
    }
  }

  /** Refuses the file if it may not unpack to this many bytes. */
  public void checkUnpacked(long bytes) {
    if (bytes > mostUnpacked) {
      throw UnpackedSize.exceeded();
    }
  }

  public ByteOrder order() {
    return buffer.order();
  }

  public long position() {
    return start + buffer.position();
  }

  public long remaining() {
    return size - position();
  }

  public void seek(long position) throws IOException {
    require(position >= 0 && position <= size, "A position lies outside the file");
    if (position >= start && position <= start + buffer.limit()) {
      buffer.position((int) (position - start));
    } else {
      start = position;
      buffer.limit(0);
    }
  }

  public void skip(long length) throws IOException {
    require(length >= 0 && length <= remaining(), "A length lies outside the file");
    seek(position() + length);
  }

  public int unsignedByte() throws IOException {
    return Byte.toUnsignedInt(holding(Byte.BYTES).get());
  }

  public int unsignedShort() throws IOException {
    return Short.toUnsignedInt(holding(Short.BYTES).getShort());
  }

  public int int32() throws IOException {
    return holding(Integer.BYTES).getInt();
  }

  public long int64() throws IOException {
    return holding(Long.BYTES).getLong();
  }

  public double float64() throws IOException {
    return holding(Double.BYTES).getDouble();
  }

  public byte[] bytes(long length) throws IOException {
    require(length >= 0 && length <= Math.min(LONGEST_FIELD, remaining()), "A field is too long");
    byte[] bytes = new byte[(int) length];
    fill(bytes, bytes.length);
    return bytes;
  }

  /** Reads into the start of an array. */
  public void fill(byte[] target, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int part = Math.min(length - done, holding(1).remaining());
      buffer.get(target, done, part);
      done += part;
    }
  }

  public RawText text(long width) throws IOException {
    return RawText.of(bytes(width));
  }

  /** Reads past a mark if it comes next, and returns whether it does. */
  public boolean accept(String mark) throws IOException {
    if (remaining() < mark.length()) {
      return false;
    }
    int at = holding(mark.length()).position();
    for (int i = 0; i < mark.length(); i++) {
      if (buffer.get(at + i) != mark.charAt(i)) {
        return false;
      }
    }
    buffer.position(at + mark.length());
    return true;
  }

  public void expect(String mark) throws IOException {
    require(accept(mark), "A mark is missing");
  }

  /** Returns the buffer, with at least this many bytes left in it. */
  private ByteBuffer holding(int length) throws IOException {
    if (buffer.remaining() < length) {
      if (remaining() < length) {
        throw new EOFException();
      }
      start = position();
      int available = (int) Math.min(BUFFER, size - start);
      file.seek(start);
      file.readFully(buffer.array(), 0, available);
      buffer.position(0).limit(available);
    }
    return buffer;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
