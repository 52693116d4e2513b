package org.riskset.format.dbf;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.riskset.format.Spelling;

/**
 * One column of a table.
 *
 * @param rawName its name with one character for each byte, since the code page is found later
 * @param offset where it starts in a record
 * @param nullable whether Visual FoxPro keeps a flag that says when it is null
 */
public record DbfField(String rawName, char type, int offset, int length, boolean nullable) {
  private static final String MEMOS = "MGPW";
  private static final char NULL_FLAGS = '0';
  private static final int NULLABLE = 0x02;

  static DbfField of(byte[] name, char type, int offset, int length, byte flags) {
    String raw = new String(name, StandardCharsets.ISO_8859_1);
    int end = raw.indexOf('\0');
    return new DbfField(
        end < 0 ? raw : raw.substring(0, end), type, offset, length, (flags & NULLABLE) != 0);
  }

  static boolean isType(char type) {
    return "CNFDLIYBTVQ".indexOf(type) >= 0 || MEMOS.indexOf(type) >= 0 || type == NULL_FLAGS;
  }

  boolean isValid() {
    return switch (type) {
      case 'I' -> length == Integer.BYTES;
      case 'Y', 'T' -> length == Long.BYTES;
      default -> isType(type);
    };
  }

  int end() {
    return offset + length;
  }

  byte[] nameBytes() {
    return rawName.getBytes(StandardCharsets.ISO_8859_1);
  }

  String name(Charset charset) {
    return Spelling.trim(new String(nameBytes(), charset));
  }

  boolean isText() {
    return type == 'C' || type == 'V';
  }

  /** Whether its last byte may hold its length. */
  boolean isVariable() {
    return type == 'V' || type == 'Q';
  }

  /** Whether it holds bytes, or a pointer into a memo file. A B of eight bytes is a double. */
  boolean isMemo() {
    return MEMOS.indexOf(type) >= 0 || type == 'Q' || (type == 'B' && length != Double.BYTES);
  }

  boolean isNullFlags() {
    return type == NULL_FLAGS;
  }

  boolean isRead() {
    return !isMemo() && !isNullFlags();
  }

  /** Whether it is a number written as asterisks: R's missing value, and dBase's overflow. */
  boolean isStarred(byte[] record) {
    return (type == 'N' || type == 'F')
        && length > 0
        && record[offset] == '*'
        && record[end() - 1] == '*';
  }
}
