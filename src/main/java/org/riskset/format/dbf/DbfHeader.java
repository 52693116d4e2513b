package org.riskset.format.dbf;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;

/**
 * The start of a table.
 *
 * @param length its own, in bytes
 * @param records how many it declares, deleted ones included
 * @param language the byte that names the code page, or 0
 */
public record DbfHeader(
    int length, long records, int recordLength, int language, List<DbfField> fields) {
  /** The length of the header's fixed part, and of each field's description. */
  private static final int BLOCK = 32;

  private static final int NAME_LENGTH = 11;
  private static final int END_OF_FIELDS = 0x0D;
  private static final Set<Integer> VERSIONS =
      Set.of(
          0x03, 0x05, 0x30, 0x31, 0x32, 0x43, 0x63, 0x7B, 0x83, 0x8B, 0x8E, 0xB3, 0xCB, 0xE5, 0xF5,
          0xFB);
  private static final Set<Integer> VERSIONS_OF_DBASE_7 = Set.of(0x04, 0x8C);

  /**
   * Whether the file starts with a date and the description of a field. Some version bytes are
   * letters, but no text has both a month's number and a zero byte where they are looked for.
   */
  public static boolean starts(Path file) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(file)) {
      start = in.readNBytes(2 * BLOCK);
    }
    if (start.length < 2 * BLOCK || start[2] < 0 || start[2] > 12) {
      return false;
    }
    int version = Byte.toUnsignedInt(start[0]);
    boolean plain = VERSIONS.contains(version) || VERSIONS_OF_DBASE_7.contains(version);
    if (plain
        && start[BLOCK] != 0
        && IntStream.range(0, start.length).anyMatch(at -> start[at] == 0)
        && DbfField.isType((char) start[BLOCK + NAME_LENGTH])) {
      return true;
    }
    if (VERSIONS_OF_DBASE_7.contains(version) && start[BLOCK] == 'D' && start[BLOCK + 1] == 'B') {
      throw new Unreadable(
          0, Message.of("This is a dBase 7 table. Export it as dBase III or IV, or as CSV."));
    }
    return false;
  }

  /** Reads the header of a file that {@link #starts} with one. */
  public static DbfHeader read(Path file) throws IOException {
    ByteBuffer bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = ByteBuffer.wrap(in.readNBytes(1 << 16)).order(ByteOrder.LITTLE_ENDIAN);
    }
    int length = Short.toUnsignedInt(bytes.getShort(8));
    int recordLength = Short.toUnsignedInt(bytes.getShort(10));
    if (length > bytes.limit()) {
      throw damaged();
    }
    if (bytes.get(15) == 1) {
      throw new Unreadable(
          0, Message.of("The dBase table is encrypted. Export it without a password, or as CSV."));
    }
    bytes.limit(length);
    List<DbfField> fields = fields(bytes, false);
    if (end(fields) != recordLength) {
      fields = fields(bytes, true);
    }
    if (fields.isEmpty() || end(fields) != recordLength) {
      throw damaged();
    }
    bytes.limit(bytes.capacity());
    long records = Integer.toUnsignedLong(bytes.getInt(4));
    return new DbfHeader(length, records, recordLength, Byte.toUnsignedInt(bytes.get(29)), fields);
  }

  /**
   * Reads the fields' descriptions. Some of DATASUS's files end them with 0.
   *
   * @param longText whether a text field's count of decimals is the high byte of its length, as in
   *     Clipper
   */
  private static List<DbfField> fields(ByteBuffer bytes, boolean longText) {
    List<DbfField> fields = new ArrayList<>();
    for (int at = BLOCK;
        at + BLOCK <= bytes.limit() && bytes.get(at) != END_OF_FIELDS && bytes.get(at) != 0;
        at += BLOCK) {
      byte[] name = new byte[NAME_LENGTH];
      bytes.get(at, name);
      char type = (char) bytes.get(at + NAME_LENGTH);
      int length = bytes.getShort(at + 16) & (longText && type == 'C' ? 0xFFFF : 0xFF);
      DbfField field = DbfField.of(name, type, end(fields), length, bytes.get(at + 18));
      if (!field.isValid()) {
        throw damaged();
      }
      fields.add(field);
    }
    return fields;
  }

  /** Where the fields end in a record, whose first byte says whether it is deleted. */
  private static int end(List<DbfField> fields) {
    return fields.isEmpty() ? 1 : fields.get(fields.size() - 1).end();
  }

  private static Unreadable damaged() {
    return new Unreadable(
        0, Message.of("The dBase table's header is damaged. Download or export the file again."));
  }

  /** The number of bytes in the declared records. */
  public long bodyLength() {
    return records * recordLength;
  }

  /** Opens the file just after the header. */
  public InputStream openBody(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.skipNBytes(length);
      return in;
    } catch (IOException failure) {
      in.close();
      throw failure;
    }
  }
}
