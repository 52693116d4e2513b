package org.riskset.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Rows for one table, gathered in the binary form of PostgreSQL's {@code COPY}. */
final class Copy {
  private static final byte[] HEADER =
      "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(StandardCharsets.ISO_8859_1);
  private static final Instant EPOCH = Instant.parse("2000-01-01T00:00:00Z");
  private static final LocalDate EPOCH_DAY = LocalDate.of(2000, 1, 1);

  private final String target;
  private ByteBuffer buffer = ByteBuffer.allocate(512).put(HEADER);

  Copy(String table, String columns) {
    this.target = table + " (" + columns + ")";
  }

  /** Each value has the Java type that matches its column's; text also fills a json column. */
  void add(@Nullable Object... values) {
    room(Short.BYTES).putShort((short) values.length);
    for (Object value : values) {
      put(value);
    }
  }

  private void put(@Nullable Object value) {
    if (value == null) {
      room(Integer.BYTES).putInt(-1);
    } else if (value instanceof Integer number) {
      field(Integer.BYTES).putInt(number);
    } else if (value instanceof Long number) {
      field(Long.BYTES).putLong(number);
    } else if (value instanceof Double number) {
      field(Double.BYTES).putDouble(number);
    } else if (value instanceof Boolean flag) {
      field(1).put((byte) (flag ? 1 : 0));
    } else if (value instanceof Instant instant) {
      field(Long.BYTES).putLong(ChronoUnit.MICROS.between(EPOCH, instant));
    } else if (value instanceof LocalDate date) {
      field(Integer.BYTES).putInt((int) ChronoUnit.DAYS.between(EPOCH_DAY, date));
    } else {
      byte[] bytes =
          value instanceof Digest digest ? digest.bytes() : ((String) value).getBytes(UTF_8);
      field(bytes.length).put(bytes);
    }
  }

  private ByteBuffer field(int length) {
    return room(Integer.BYTES + length).putInt(length);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity() + bytes).put(buffer.flip());
    }
    return buffer;
  }

  /** Writes the rows, if there are any, and forgets them. */
  void send(Sql sql) {
    if (buffer.position() > HEADER.length) {
      room(Short.BYTES).putShort((short) -1);
      sql.copy(target, new ByteArrayInputStream(buffer.array(), 0, buffer.position()));
      clear();
    }
  }

  void clear() {
    buffer.position(HEADER.length);
  }
}
