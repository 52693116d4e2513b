package org.riskset.db;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** Wraps one connection for one unit of work. It throws failures as unchecked exceptions. */
public final class Sql {
  /**
   * Planner settings for every connection. They make a query use the index that matches its
   * ordering, whatever the table statistics say.
   */
  public static final String PLANNING =
      "set enable_seqscan = off; set enable_sort = off; set jit = off";

  /**
   * The SQLSTATE prefixes of transient failures: a lost connection, a lack of resources, a server
   * that is stopping or has become a standby, and a lock timeout.
   */
  private static final List<String> PASSING_STATES =
      List.of("08", "53", "57", "58", "25006", "55P03");

  @FunctionalInterface
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private static final ExecutorService WRITERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "riskset-writer");
            thread.setDaemon(true);
            return thread;
          });

  @FunctionalInterface
  private interface Outcome {
    void read(PreparedStatement done) throws SQLException;
  }

  private record Command(String text, List<Object> parameters, Outcome outcome) {}

  private final Connection connection;
  private CompletableFuture<?> behind = CompletableFuture.completedFuture(null);

  private final List<Command> queued = new ArrayList<>();

  private Sql(Connection connection) {
    this.connection = connection;
  }

  /** Runs work in auto-commit mode, so that each statement commits by itself. */
  public static <T> T with(DataSource source, Function<Sql, T> work) {
    Connection opened;
    try {
      opened = source.getConnection();
    } catch (SQLException noConnection) {
      throw new Outage(noConnection.getSQLState());
    }
    try (Connection connection = opened) {
      return work.apply(new Sql(connection));
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  public static void transaction(DataSource source, Consumer<Sql> work) {
    var unused =
        inTransaction(
            source,
            sql -> {
              work.accept(sql);
              return true;
            });
  }

  public static <T> T inTransaction(DataSource source, Function<Sql, T> work) {
    return with(source, sql -> sql.transact(work));
  }

  private <T> T transact(Function<Sql, T> work) {
    boolean committed = false;
    try {
      connection.setAutoCommit(false);
      try {
        T result = work.apply(this);
        update("commit");
        committed = true;
        return result;
      } finally {
        if (!committed) {
          behind.exceptionally(superseded -> null).join();
          rollBack();
        }
      }
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  /**
   * Runs work on this connection in the background. The next statement waits for it, and throws its
   * failure if it failed.
   */
  public void meanwhile(Consumer<Sql> work) {
    sendQueued();
    Sql same = new Sql(connection());
    behind =
        CompletableFuture.runAsync(
            () -> {
              work.accept(same);
              same.sendQueued();
            },
            WRITERS);
  }

  private Connection connection() {
    try {
      behind.join();
      return connection;
    } catch (CompletionException failed) {
      throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
    }
  }

  /**
   * Queues a command to be sent with the transaction's next statement, which saves a round trip.
   */
  public void queue(String command, Object... parameters) {
    queued.add(new Command(command, Arrays.asList(parameters), done -> {}));
  }

  /** Queues a query. The supplier returns its rows, and first sends the queue if necessary. */
  public <T> Supplier<List<T>> queueQuery(String query, RowReader<T> reader, Object... parameters) {
    List<T> items = new ArrayList<>();
    queued.add(
        new Command(
            query,
            Arrays.asList(parameters),
            done -> {
              try (ResultSet rows = done.getResultSet()) {
                while (rows.next()) {
                  items.add(reader.read(rows));
                }
              }
            }));
    return () -> {
      sendQueued();
      return items;
    };
  }

  private void sendQueued() {
    if (queued.isEmpty()) {
      return;
    }
    List<Command> commands = List.copyOf(queued);
    queued.clear();
    StringJoiner all = new StringJoiner("; ");
    List<Object> values = new ArrayList<>();
    for (Command command : commands) {
      all.add(command.text());
      values.addAll(command.parameters());
    }
    try (PreparedStatement statement =
        connection()
            .prepareStatement(commands.size() == 1 ? commands.get(0).text() : all.toString())) {
      bind(statement, values.toArray());
      statement.execute();
      for (Command command : commands) {
        command.outcome().read(statement);
        statement.getMoreResults();
      }
    } catch (SQLException failure) {
      throw unchecked(failure);
    }
  }

  public <T> List<T> list(String query, RowReader<T> reader, Object... parameters) {
    return queueQuery(query, reader, parameters).get();
  }

  public <T> Optional<T> first(String query, RowReader<T> reader, Object... parameters) {
    return list(query, reader, parameters).stream().findFirst();
  }

  @CanIgnoreReturnValue
  public int update(String command, @Nullable Object... parameters) {
    int[] count = {0};
    queued.add(
        new Command(command, Arrays.asList(parameters), done -> count[0] = done.getUpdateCount()));
    sendQueued();
    return count[0];
  }

  /** The database's clock, which all nodes share. */
  public Instant now() {
    return first("select clock_timestamp()", row -> instant(row, 1)).orElseThrow();
  }

  public void copyIn(String command, InputStream rows) {
    copy(copier -> copier.copyIn(command, rows));
  }

  public void copyOut(String command, OutputStream rows) {
    copy(copier -> copier.copyOut(command, rows));
  }

  @FunctionalInterface
  private interface Copying {
    void with(CopyManager copier) throws SQLException, IOException;
  }

  private void copy(Copying work) {
    sendQueued();
    try {
      work.with(connection().unwrap(PGConnection.class).getCopyAPI());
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

  public static Instant instant(ResultSet row, int column) throws SQLException {
    return row.getObject(column, OffsetDateTime.class).toInstant();
  }

  public static @Nullable Instant instantOrNull(ResultSet row, int column) throws SQLException {
    return row.getObject(column) == null ? null : instant(row, column);
  }

  public static @Nullable Digest digestOrNull(ResultSet row, int column) throws SQLException {
    byte[] bytes = row.getBytes(column);
    return bytes == null ? null : new Digest(bytes);
  }

  static boolean isPassing(SQLException failure) {
    return PASSING_STATES.stream()
        .anyMatch(requireNonNullElse(failure.getSQLState(), "08")::startsWith);
  }

  private static RuntimeException unchecked(SQLException failure) {
    String state = failure.getSQLState();
    if (!isPassing(failure)) {
      return new IllegalStateException("The database failed with state " + state, failure);
    }
    return new Outage(state);
  }

  private void rollBack() {
    try {
      connection.rollback();
    } catch (SQLException lost) {
      // The server rolls back by itself, and the caller should see the original failure.
    }
  }
}
