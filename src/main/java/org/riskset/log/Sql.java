package org.riskset.log;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.riskset.cohort.Refusal;

/** One connection, for the length of one piece of work. A failure comes out unchecked. */
final class Sql {
  /** Lost connections, a lack of resources, and a server that is stopping. */
  private static final Set<String> PASSING_STATES = Set.of("08", "53", "57", "58");

  @FunctionalInterface
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;

  private Sql(Connection connection) {
    this.connection = connection;
  }

  /** Each statement commits by itself. */
  static <T> T with(DataSource source, Function<Sql, T> work) {
    Connection opened;
    try {
      opened = source.getConnection();
    } catch (SQLException noConnection) {
      throw away();
    }
    try (Connection connection = opened) {
      return work.apply(new Sql(connection));
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  static <T> T inTransaction(DataSource source, Function<Sql, T> work) {
    return with(source, sql -> sql.transact(work));
  }

  private <T> T transact(Function<Sql, T> work) {
    boolean committed = false;
    try {
      connection.setAutoCommit(false);
      try {
        T result = work.apply(this);
        connection.commit();
        committed = true;
        return result;
      } finally {
        if (!committed) {
          connection.rollback();
        }
      }
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  <T> List<T> list(String query, RowReader<T> reader, Object... parameters) {
    try (PreparedStatement statement = connection.prepareStatement(query)) {
      bind(statement, parameters);
      List<T> items = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          items.add(reader.read(rows));
        }
      }
      return items;
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  <T> Optional<T> first(String query, RowReader<T> reader, Object... parameters) {
    return list(query, reader, parameters).stream().findFirst();
  }

  @CanIgnoreReturnValue
  int update(String command, Object... parameters) {
    try (PreparedStatement statement = connection.prepareStatement(command)) {
      bind(statement, parameters);
      return statement.executeUpdate();
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  /** The database's clock, which all nodes share. */
  Instant now() {
    return first("select clock_timestamp()", row -> instant(row, 1)).orElseThrow();
  }

  void copy(String tableAndColumns, InputStream rows) {
    try {
      connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn("copy " + tableAndColumns + " from stdin (format binary)", rows);
    } catch (SQLException failure) {
      throw unchecked(failure);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void bind(PreparedStatement statement, Object... parameters) throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      Object value = parameters[i];
      if (value instanceof Digest digest) {
        statement.setBytes(i + 1, digest.bytes());
      } else {
        statement.setObject(
            i + 1, value instanceof Instant at ? at.atOffset(ZoneOffset.UTC) : value);
      }
    }
  }

  static Instant instant(ResultSet row, int column) throws SQLException {
    return row.getObject(column, OffsetDateTime.class).toInstant();
  }

  static @Nullable Digest digestOrNull(ResultSet row, int column) throws SQLException {
    byte[] bytes = row.getBytes(column);
    return bytes == null ? null : new Digest(bytes);
  }

  static boolean isPassing(SQLException failure) {
    return PASSING_STATES.contains(requireNonNullElse(failure.getSQLState(), "08").substring(0, 2));
  }

  private static RuntimeException unchecked(SQLException failure) {
    String state = failure.getSQLState();
    if (!isPassing(failure)) {
      return new IllegalStateException("The database failed with state " + state, failure);
    }
    Logger.getLogger(Sql.class).warnf("The database is unavailable: state %s", state);
    return away();
  }

  static Refusal away() {
    return Refusal.unavailable(
        "The database is not available. Try again shortly; send a write with the same Idempotency-Key, so that it is recorded once.");
  }
}
