package org.riskset.app.postgres;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;
import org.riskset.base.Refusal;
import org.riskset.db.Outage;
import org.riskset.db.PrimaryWatch;
import org.riskset.db.Schema;
import org.riskset.db.Sql;

/** Where the service finds its PostgreSQL. An empty user or password is left to the driver. */
public record Database(String url, String user, String password) {
  /** Returns the Quarkus configuration that selects this database. */
  public Map<String, String> properties() {
    Map<String, String> properties =
        new HashMap<>(
            Map.of(
                "quarkus.datasource.jdbc.url",
                url,
                "quarkus.datasource.username",
                user,
                "quarkus.datasource.password",
                password,
                "riskset.planning",
                Sql.PLANNING,
                // Otherwise the driver copies failing rows and bound values into exception
                // messages.
                "quarkus.datasource.jdbc.additional-jdbc-properties.logServerErrorDetail",
                "false"));
    PrimaryWatch.SIGN_IN_LIMITS.forEach(
        (name, value) ->
            properties.put("quarkus.datasource.jdbc.additional-jdbc-properties." + name, value));
    return properties;
  }

  /**
   * Runs work on the database outside the service, and turns a database failure into a one-line
   * refusal.
   */
  @CanIgnoreReturnValue
  public <T> T use(Function<DataSource, T> work) {
    PGSimpleDataSource source = new Unpooled(url);
    if (!user.isEmpty()) {
      source.setUser(user);
    }
    if (!password.isEmpty()) {
      source.setPassword(password);
    }
    source.setLogServerErrorDetail(false);
    source.setTcpKeepAlive(true);
    try {
      return work.apply(source);
    } catch (Outage outage) {
      throw Refusal.unavailable(
          "The database is not available, or its disk is full (state %s). Try again when that is mended.",
          outage.state());
    } catch (IllegalStateException failure) {
      if (!(failure.getCause() instanceof SQLException refused)) {
        throw failure;
      }
      throw Refusal.conflict(
          "PostgreSQL refused (%s).%s",
          Schema.cause(refused),
          "42501".equals(refused.getSQLState())
              ? " As the database's owner, run ./riskset migrate --service-role ROLE."
              : "");
    }
  }

  /** Omits every field, because the URL may hold a secret too. */
  @Override
  public String toString() {
    return "Database";
  }

  private static final class Unpooled extends PGSimpleDataSource {
    private static final long serialVersionUID = 1L;

    private final String given;

    Unpooled(String url) {
      given = url;
      try {
        for (Map.Entry<String, String> limit : PrimaryWatch.SIGN_IN_LIMITS.entrySet()) {
          setProperty(limit.getKey(), limit.getValue());
        }
      } catch (SQLException unknown) {
        throw new IllegalStateException(unknown);
      }
      setUrl(url);
    }

    @Override
    public Connection getConnection() throws SQLException {
      Connection connection = super.getConnection();
      PrimaryWatch.allowSilence(connection, given, 0); // a restore or a migration may take hours
      try (Statement statement = connection.createStatement()) {
        statement.execute(Sql.PLANNING);
      }
      return connection;
    }
  }
}
