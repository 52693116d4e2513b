package org.riskset.format.dbf;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;

/** Writes a dBase table byte by byte, so that it can be as odd as those that people bring. */
public final class Dbf {
  private final List<String[]> fields;
  private final ByteArrayOutputStream records = new ByteArrayOutputStream();
  private final Charset charset;
  private final int language;
  private int count;

  /** Each field is a name, a type and a length, and perhaps its flags: {@code "AGE N 3"}. */
  public Dbf(String charset, int language, String... fields) {
    this.charset = Charset.forName(charset);
    this.language = language;
    this.fields = Stream.of(fields).map(field -> field.split(" ", -1)).toList();
  }

  /** Adds a record. A cell is text, which is padded, or bytes. */
  @CanIgnoreReturnValue
  public Dbf row(Object... cells) {
    return record(' ', cells);
  }

  @CanIgnoreReturnValue
  public Dbf record(char mark, Object... cells) {
    count++;
    records.write(mark);
    for (int i = 0; i < cells.length; i++) {
      byte[] bytes = cells[i] instanceof byte[] raw ? raw : cells[i].toString().getBytes(charset);
      byte[] padding =
          " ".repeat(Integer.parseInt(fields.get(i)[2]) - bytes.length).getBytes(charset);
      boolean right = fields.get(i)[1].equals("N");
      records.writeBytes(right ? padding : bytes);
      records.writeBytes(right ? bytes : padding);
    }
    return this;
  }

  public byte[] bytes() {
    return declaring(count);
  }

  byte[] declaring(int declared) {
    int length = 32 * fields.size() + 33;
    int width = 1 + fields.stream().mapToInt(field -> Integer.parseInt(field[2])).sum();
    ByteBuffer file =
        ByteBuffer.allocate(length + records.size() + 1).order(ByteOrder.LITTLE_ENDIAN);
    file.put(new byte[] {3, 120, 1, 1})
        .putInt(declared)
        .putShort((short) length)
        .putShort((short) width);
    file.put(29, (byte) language);
    for (int i = 0; i < fields.size(); i++) {
      String[] field = fields.get(i);
      int at = 32 * (i + 1);
      file.put(at, field[0].getBytes(charset)).put(at + 11, (byte) field[1].charAt(0));
      file.putShort(at + 16, Short.parseShort(field[2]));
      file.put(at + 18, field.length > 3 ? Byte.parseByte(field[3]) : 0);
    }
    return file.position(length - 1)
        .put((byte) 0x0D)
        .put(records.toByteArray())
        .put((byte) 0x1A)
        .array();
  }
}
