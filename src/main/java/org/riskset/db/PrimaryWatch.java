package org.riskset.db;

import static java.util.Objects.requireNonNull;

import io.agroal.api.AgroalPoolInterceptor;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.PGConnection;
import org.riskset.outside.ExternalSystem;

/**
 * Follows the primary database through a failover.
 *
 * <p>It keeps its own connection. When that connection has to move to another server, it closes the
 * pool's connections to the old one. Otherwise a request to a server that has lost power would wait
 * for the whole database timeout. It runs on its own thread, because such requests could fill the
 * shared thread pool.
 */
@Singleton
@Default
@Readiness
public final class PrimaryWatch implements AgroalPoolInterceptor, HealthCheck {
  /** Timeouts in seconds for each step of connecting, so that the next host is tried in time. */
  public static final Map<String, String> SIGN_IN_LIMITS =
      Map.of("connectTimeout", "3", "socketTimeout", "5");

  private static final String WRITABLE_SERVER =
      "select pg_postmaster_start_time()::text where not pg_is_in_recovery() and current_setting('transaction_read_only') = 'off'";

  /**
   * A pooled connection's server, identified by its start time, and when the connection was made.
   */
  private record Origin(String server, long nanos) {}

  private final String url;
  private final Properties signIn = new Properties();
  private final int timeoutSeconds;
  private final Map<Connection, Origin> pooled = new ConcurrentHashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "riskset-primary"));
  private @Nullable Connection own;
  private volatile boolean writable = true;

  PrimaryWatch(
      @ConfigProperty(name = "quarkus.datasource.jdbc.url") String url,
      @ConfigProperty(name = "quarkus.datasource.username") Optional<String> user,
      @ConfigProperty(name = "quarkus.datasource.password") Optional<String> password,
      @ConfigProperty(name = "riskset.database-timeout-seconds") int timeoutSeconds) {
    this.url = url;
    this.timeoutSeconds = timeoutSeconds;
    signIn.putAll(SIGN_IN_LIMITS);
    user.ifPresent(name -> signIn.put("user", name));
    password.ifPresent(secret -> signIn.put("password", secret));
  }

  /** Replaces a new connection's short sign-in timeout, unless the URL sets its own timeout. */
  public static void allowSilence(Connection connection, String url, int seconds)
      throws SQLException {
    if (!url.contains("socketTimeout=")) {
      connection.setNetworkTimeout(Runnable::run, seconds * 1000);
    }
  }

  /** Lists a URL's hosts and ports. The driver must be able to parse the URL. */
  public static String place(String url) {
    Properties parts = requireNonNull(Driver.parseURL(url, null));
    String[] hosts = parts.getProperty("PGHOST").split(",", -1);
    String[] ports = parts.getProperty("PGPORT").split(",", -1);
    return IntStream.range(0, hosts.length)
        .mapToObj(i -> hosts[i] + ":" + ports[i])
        .collect(Collectors.joining(", "));
  }

  @Override
  public void onConnectionCreate(Connection wrapped) {
    try {
      Connection connection = (Connection) wrapped.unwrap(PGConnection.class);
      pooled.put(connection, new Origin(writableServer(connection).orElse(""), System.nanoTime()));
      allowSilence(connection, url, timeoutSeconds);
    } catch (SQLException lost) {
      // The driver has closed it, and the pool will find that out.
    }
  }

  private static Optional<String> writableServer(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(WRITABLE_SERVER)) {
      return row.next() ? Optional.of(row.getString(1)) : Optional.empty();
    }
  }

  void start(@Observes StartupEvent event) {
    var unused = timer.scheduleWithFixedDelay(this::look, 0, 1, TimeUnit.SECONDS);
  }

  private void look() {
    pooled.keySet().removeIf(PrimaryWatch::isClosed);
    try {
      if (own != null && writableServer(own).isPresent()) {
        return;
      }
    } catch (SQLException lost) {
      // A new connection tells whether the server is still there.
    }
    reconnect();
  }

  private void reconnect() {
    abort(own);
    own = null;
    long began = System.nanoTime();
    try {
      Connection found = requireNonNull(new Driver().connect(url, signIn));
      own = found;
      String server = writableServer(found).orElseThrow(() -> new SQLException("targetServerType"));
      List<Connection> stale =
          pooled.entrySet().stream()
              .filter(
                  entry ->
                      entry.getValue().nanos() - began < 0
                          && !entry.getValue().server().equals(server))
              .map(Map.Entry::getKey)
              .toList();
      stale.forEach(PrimaryWatch::abort);
      if (!writable || !stale.isEmpty()) {
        Logger.getLogger(PrimaryWatch.class)
            .warnf("The database's primary is reached again, among %s.", place(url));
      }
      writable = true;
    } catch (SQLException failure) {
      abort(own);
      own = null;
      writable = false;
      if (!timer.isShutdown()) {
        ExternalSystem.DATABASE.failed(DatabaseFaults.ofSignIn(place(url), failure));
      }
    }
  }

  private static boolean isClosed(Connection connection) {
    try {
      return connection.isClosed();
    } catch (SQLException unknown) {
      return true;
    }
  }

  /** Aborts a connection. Unlike closing, this does not wait for a running statement. */
  private static void abort(@Nullable Connection connection) {
    try {
      if (connection != null) {
        connection.abort(Runnable::run);
      }
    } catch (SQLException closed) {
      // It is gone either way.
    }
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("The database takes writes").status(writable).build();
  }

  void stop(@Observes ShutdownEvent event) {
    timer.shutdownNow();
  }
}
