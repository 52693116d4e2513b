package org.riskset.app.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLDecoder;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.PGProperty;
import org.riskset.base.Refusal;
import org.riskset.db.DatabaseFaults;
import org.riskset.db.PrimaryWatch;

/**
 * A PostgreSQL server that the environment names. No message repeats its URL, which may hold a
 * password.
 */
public final class ExternalPostgres {
  static final String URL = "RISKSET_DATABASE_URL";
  static final String USER = "RISKSET_DATABASE_USER";
  static final String PASSWORD = "RISKSET_DATABASE_PASSWORD";

  /**
   * The login timeout allows this long for each host that may not answer, and once more for the one
   * that does.
   */
  private static final int SECONDS_PER_HOST = 6;

  private static final Pattern FORM =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<hosts>[^/?@]+)(?<database>/[^?@]+)(?:\\?(?<query>.*))?");

  private ExternalPostgres() {}

  /**
   * Returns the database in the environment, or empty if no URL is set. An empty URL is refused as
   * a mistake, so that it does not start an empty embedded database.
   */
  public static Optional<Database> named(Map<String, String> environment) {
    return named(environment, "primary");
  }

  /** Works as {@link #named(Map)} does, but accepts a standby if the URL names no primary. */
  public static Optional<Database> namedForReading(Map<String, String> environment) {
    return named(environment, "preferPrimary");
  }

  private static Optional<Database> named(Map<String, String> environment, String serverType) {
    String url = environment.get(URL);
    if (url == null) {
      return Optional.empty();
    }
    Matcher parts = FORM.matcher(url.strip());
    if (!parts.matches()) {
      throw malformed();
    }
    // If a parameter is given twice, the driver takes the last.
    StringJoiner query = new StringJoiner("&", "?", "");
    query.add("targetServerType=" + serverType);
    query.add(
        "loginTimeout=" + SECONDS_PER_HOST * (parts.group("hosts").split(",", -1).length + 1));
    Optional.ofNullable(parts.group("query")).ifPresent(query::add);
    if (serverType.equals("primary")) {
      query.add("targetServerType=primary");
    }
    return Optional.of(
        new Database(
            "jdbc:postgresql://" + parts.group("hosts") + parts.group("database") + query,
            environment.getOrDefault(USER, decode(parts.group("user"))),
            environment.getOrDefault(PASSWORD, decode(parts.group("password")))));
  }

  /**
   * Connects once, so that a failure is reported in one line rather than as the pool's stack trace.
   */
  public static Database reach(Database database) {
    String place = place(database.url());
    Properties given = new Properties();
    given.putAll(PrimaryWatch.SIGN_IN_LIMITS);
    PGProperty.USER.set(given, database.user().isEmpty() ? null : database.user());
    PGProperty.PASSWORD.set(given, database.password().isEmpty() ? null : database.password());
    try {
      requireNonNull(new Driver().connect(database.url(), given)).close();
      return database;
    } catch (SQLException failure) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, DatabaseFaults.ofSignIn(place, failure));
    }
  }

  private static String place(String url) {
    Logger driverLog = Logger.getLogger("org.postgresql");
    Level level = driverLog.getLevel();
    driverLog.setLevel(Level.OFF); // The driver would log a URL that it cannot parse.
    try {
      if (Driver.parseURL(url, null) == null) {
        throw malformed();
      }
      return PrimaryWatch.place(url);
    } finally {
      driverLog.setLevel(level);
    }
  }

  private static String decode(@Nullable String part) {
    try {
      return part == null ? "" : URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException badEscape) {
      throw malformed();
    }
  }

  private static Refusal malformed() {
    return Refusal.invalid(
        "%s is not of the form postgresql://HOST:PORT/DATABASE. Correct it, or unset it to use the embedded database.",
        URL);
  }
}
