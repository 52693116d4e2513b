package org.riskset.format.dbf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.Spelling;
import org.riskset.format.encoding.Encoding;

/**
 * Turns records into rows. A number, date or flag that is not valid is passed on as its text, so
 * that it becomes a problem if its column is mapped.
 */
final class DbfCells {
  private static final Pattern LONG_WHOLE = Pattern.compile("(-?\\d{16,})(?:\\.0*)?");
  private static final BitSet NONE = new BitSet();
  private static final int CURRENCY_DECIMALS = 4;
  private static final int MILLISECONDS_A_DAY = 86_400_000;

  /** The Julian days of the years 1 to 9999. */
  private static final int FIRST_DAY = 1_721_426;

  private static final int LAST_DAY = 5_373_484;

  private record Cell(String text, CellType type) {
    static final Cell BLANK = new Cell("", CellType.TEXT);
  }

  private final List<DbfField> fields;
  private final @Nullable DbfField nullFlags;
  private final CharsetDecoder decoder;

  DbfCells(List<DbfField> fields, Charset charset) {
    this.fields = fields;
    nullFlags = fields.stream().filter(DbfField::isNullFlags).findFirst().orElse(null);
    decoder = charset.newDecoder();
  }

  Line line(int row, byte[] record) {
    List<String> texts = new ArrayList<>(fields.size());
    List<CellType> types = new ArrayList<>(fields.size());
    // Visual FoxPro has a flag for each value of variable length, and for each that may be null.
    BitSet flags =
        nullFlags == null
            ? NONE
            : BitSet.valueOf(Arrays.copyOfRange(record, nullFlags.offset(), nullFlags.end()));
    int flag = 0;
    for (DbfField field : fields) {
      boolean shortened = field.isVariable() && flags.get(flag++);
      boolean isNull = field.nullable() && flags.get(flag++);
      if (field.isRead()) {
        Cell cell = isNull ? Cell.BLANK : cell(field, record, shortened, row);
        texts.add(cell.text());
        types.add(cell.type());
      }
    }
    return new Line(row, texts, types, NONE, false, null);
  }

  private Cell cell(DbfField field, byte[] record, boolean shortened, int row) {
    int length =
        shortened
            ? Math.min(field.length(), Byte.toUnsignedInt(record[field.end() - 1]))
            : field.length();
    ByteBuffer bytes =
        ByteBuffer.wrap(record, field.offset(), length).order(ByteOrder.LITTLE_ENDIAN);
    return switch (field.type()) {
      case 'N', 'F' -> field.isStarred(record) ? Cell.BLANK : number(ascii(field, record));
      case 'D' -> date(ascii(field, record));
      case 'L' -> flag(ascii(field, record));
      case 'I' -> number(Integer.toString(bytes.getInt()));
      case 'Y' -> number(BigDecimal.valueOf(bytes.getLong(), CURRENCY_DECIMALS).toPlainString());
      case 'B' -> number(Double.toString(bytes.getDouble()));
      case 'T' -> timestamp(bytes.getInt(), bytes.getInt());
      default -> new Cell(text(bytes, row), CellType.TEXT);
    };
  }

  /** {@link String#trim} also removes the zero bytes with which some programs pad. */
  private static String ascii(DbfField field, byte[] record) {
    return new String(record, field.offset(), field.length(), ISO_8859_1).trim();
  }

  /** A zero byte ends the text. Programs written in C leave earlier values after it. */
  private String text(ByteBuffer bytes, int row) {
    for (int at = bytes.position(); at < bytes.limit(); at++) {
      if (bytes.get(at) == 0) {
        bytes.limit(at);
      }
    }
    try {
      return Spelling.trim(decoder.decode(bytes).toString());
    } catch (CharacterCodingException undecodable) {
      throw Encoding.notOf(decoder.charset(), row);
    }
  }

  private static Cell number(String text) {
    OptionalDouble value = text.isEmpty() ? OptionalDouble.empty() : Numbers.parse(text);
    if (value.isEmpty()) {
      return new Cell(text, CellType.TEXT);
    }
    if (Math.abs(value.getAsDouble()) >= 1e15) {
      // The file has every digit of a long id, which a double would round.
      Matcher whole = LONG_WHOLE.matcher(text);
      if (whole.matches()) {
        return new Cell(whole.group(1), CellType.TEXT);
      }
    }
    return new Cell(Numbers.text(value.getAsDouble()), CellType.NUMBER);
  }

  private static Cell date(String text) {
    if (text.chars().allMatch(digit -> digit == '0')) {
      return Cell.BLANK;
    }
    try {
      return new Cell(
          LocalDate.parse(text, DateTimeFormatter.BASIC_ISO_DATE).toString(), CellType.DATE);
    } catch (DateTimeException invalid) {
      return new Cell(text, CellType.TEXT);
    }
  }

  private static Cell flag(String text) {
    return switch (text) {
      case "T", "t", "Y", "y" -> new Cell("TRUE", CellType.TEXT);
      case "F", "f", "N", "n" -> new Cell("FALSE", CellType.TEXT);
      case "?" -> Cell.BLANK;
      default -> new Cell(text, CellType.TEXT);
    };
  }

  private static Cell timestamp(int julianDay, int milliseconds) {
    if (julianDay == 0 || julianDay == 0x20202020) {
      return Cell.BLANK;
    }
    if (julianDay < FIRST_DAY
        || julianDay > LAST_DAY
        || milliseconds < 0
        || milliseconds > MILLISECONDS_A_DAY) {
      return new Cell("#VALUE!", CellType.ERROR);
    }
    LocalDate day = LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, julianDay);
    int seconds = Math.min(milliseconds + 500, MILLISECONDS_A_DAY - 1) / 1000;
    return new Cell(
        seconds == 0 ? day.toString() : day.atStartOfDay().plusSeconds(seconds).toString(),
        CellType.DATE);
  }
}
