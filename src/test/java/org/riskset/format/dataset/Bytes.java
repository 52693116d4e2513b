package org.riskset.format.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Builds a binary file. */
public final class Bytes {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteOrder order;

  public Bytes(ByteOrder order) {
    this.order = order;
  }

  public static ByteOrder order(boolean bigEndian) {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** Adds whole numbers of one width. */
  public Bytes ints(int width, long... values) {
    for (long value : values) {
      for (int i = 0; i < width; i++) {
        out.write((int) (value >> (8 * (order.equals(ByteOrder.BIG_ENDIAN) ? width - 1 - i : i))));
      }
    }
    return this;
  }

  public Bytes number(double value) {
    return ints(8, Double.doubleToRawLongBits(value));
  }

  public Bytes add(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  public Bytes text(String text) {
    return add(text.getBytes(UTF_8));
  }

  /** Adds a field that is padded with spaces. */
  public Bytes spaced(String text, int width) {
    return text(text + " ".repeat(width - text.getBytes(UTF_8).length));
  }

  /** Adds a field that is padded with zeros. */
  public Bytes zeroed(String text, int width) {
    return add(Arrays.copyOf(text.getBytes(UTF_8), width));
  }

  public Bytes zerosUpTo(int size) {
    return add(new byte[size - size()]);
  }

  public int size() {
    return out.size();
  }

  public byte[] toArray() {
    return out.toByteArray();
  }
}
