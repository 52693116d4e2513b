package org.riskset.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects rows to insert into one table. A large batch uses PostgreSQL's binary {@code COPY}. A
 * small batch uses one {@code insert}, which needs no round trip of its own.
 */
public final class BulkInsert {
  private static final byte[] HEADER =
      "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(StandardCharsets.ISO_8859_1);
  private static final Instant EPOCH = Instant.parse("2000-01-01T00:00:00Z");
  private static final LocalDate EPOCH_DAY = LocalDate.of(2000, 1, 1);

  private static final int FEW = 64;

  /** A table's columns, each as its name and its type. */
  public static final class Target {
    private final String columns;
    private final String insert;

    public Target(String table, String typedColumns) {
      columns = table + " (" + typedColumns.replaceAll("(\\w+) \\w+", "$1") + ")";
      insert =
          "insert into "
              + columns
              + " select * from unnest("
              + typedColumns.replaceAll("\\w+ (\\w+)", "?::text[]::$1[]")
              + ")";
    }
  }

  private final Target target;
  private final List<@Nullable Object[]> few = new ArrayList<>();
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  public BulkInsert(Target target) {
    this.target = target;
  }

  /** Adds a row. Each value must have its column's Java type; a json column takes a string. */
  public void add(@Nullable Object... values) {
    if (buffer.position() > 0) {
      encode(values);
      return;
    }
    few.add(values);
    if (few.size() > FEW) {
      room(HEADER.length).put(HEADER);
      few.forEach(this::encode);
      few.clear();
    }
  }

  private void encode(@Nullable Object[] values) {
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

  /** Returns an action that writes the rows collected so far, and starts a new batch. */
  public Consumer<Sql> take() {
    if (buffer.position() == 0) {
      return takeFew();
    }
    ByteBuffer rows = room(Short.BYTES).putShort((short) -1);
    buffer = ByteBuffer.allocate(rows.capacity());
    return sql ->
        sql.copyIn(
            "copy " + target.columns + " from stdin (format binary)",
            new ByteArrayInputStream(rows.array(), rows.arrayOffset(), rows.position()));
  }

  private Consumer<Sql> takeFew() {
    if (few.isEmpty()) {
      return sql -> {};
    }
    @Nullable String[][] columns = new String[few.get(0).length][few.size()];
    for (int row = 0; row < few.size(); row++) {
      for (int column = 0; column < columns.length; column++) {
        Object value = few.get(row)[column];
        columns[column][row] =
            value == null ? null : (value instanceof Digest ? "\\x" : "") + value;
      }
    }
    few.clear();
    return sql -> sql.queue(target.insert, (Object[]) columns);
  }
}
