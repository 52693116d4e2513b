package org.riskset.format.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;

/**
 * Text that is not yet decoded. A file may name its encoding late, or not at all.
 *
 * @param bytes one character for each byte
 */
public record RawText(String bytes) {
  public static final RawText EMPTY = new RawText("");

  /** Reads a field of fixed width, which ends at its first zero or is padded with spaces. */
  public static RawText of(byte[] source, int from, int width) {
    int end = from;
    for (int at = from; at < from + width && source[at] != 0; at++) {
      end = source[at] == ' ' ? end : at + 1;
    }
    return end == from ? EMPTY : new RawText(new String(source, from, end - from, ISO_8859_1));
  }

  public static RawText of(byte[] field) {
    return of(field, 0, field.length);
  }

  boolean isAscii() {
    for (int i = 0; i < bytes.length(); i++) {
      if (bytes.charAt(i) > 0x7F) {
        return false;
      }
    }
    return true;
  }

  ByteBuffer buffer() {
    return ByteBuffer.wrap(bytes.getBytes(ISO_8859_1));
  }
}
