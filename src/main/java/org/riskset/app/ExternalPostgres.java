package org.riskset.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLDecoder;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.PGProperty;
import org.riskset.cohort.Refusal;

/**
 * A PostgreSQL server that the environment names. No message repeats its URL, which may hold a
 * password.
 */
final class ExternalPostgres {
  static final String URL = "RISKSET_DATABASE_URL";
  static final String USER = "RISKSET_DATABASE_USER";
  static final String PASSWORD = "RISKSET_DATABASE_PASSWORD";

  private static final int LONGEST_LOGIN_SECONDS = 10;
  private static final Pattern FORM =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<rest>[^/?@]+/[^?@]+(?:\\?.*)?)");

  private ExternalPostgres() {}

  /** Nothing if no URL is set. An empty one is a mistake, and must not start an empty database. */
  static Optional<Database> named(Map<String, String> environment) {
    String url = environment.get(URL);
    if (url == null) {
      return Optional.empty();
    }
    Matcher parts = FORM.matcher(url.strip());
    if (!parts.matches()) {
      throw malformed();
    }
    return Optional.of(
        new Database(
            "jdbc:postgresql://" + parts.group("rest"),
            environment.getOrDefault(USER, decode(parts.group("user"))),
            environment.getOrDefault(PASSWORD, decode(parts.group("password")))));
  }

  /** Signs in once, to tell in one line what would otherwise be a stack trace from the pool. */
  static Database reach(Database database) {
    Properties login = parse(database.url());
    String place =
        PGProperty.PG_HOST.getOrDefault(login) + ":" + PGProperty.PG_PORT.getOrDefault(login);
    Properties given = new Properties();
    PGProperty.LOGIN_TIMEOUT.set(given, LONGEST_LOGIN_SECONDS);
    PGProperty.USER.set(given, database.user().isEmpty() ? null : database.user());
    PGProperty.PASSWORD.set(given, database.password().isEmpty() ? null : database.password());
    try {
      requireNonNull(new Driver().connect(database.url(), given)).close();
      return database;
    } catch (SQLException failure) {
      String said = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
      throw switch (String.valueOf(failure.getSQLState())) {
        case "28000", "28P01", "08004" ->
            Refusal.unavailable(
                "PostgreSQL at %s refused the sign-in (%s). Check %s and %s.",
                place, said, USER, PASSWORD);
        case "3D000" ->
            Refusal.unavailable(
                "PostgreSQL at %s has no such database (%s). Create it, or correct %s.",
                place, said, URL);
        default ->
            Refusal.unavailable(
                "Cannot reach PostgreSQL at %s (%s). Start it, or correct %s.", place, said, URL);
      };
    }
  }

  private static Properties parse(String url) {
    Logger driverLog = Logger.getLogger("org.postgresql");
    Level level = driverLog.getLevel();
    driverLog.setLevel(Level.OFF); // It would quote a URL that it cannot read.
    try {
      Properties parsed = Driver.parseURL(url, null);
      if (parsed == null) {
        throw malformed();
      }
      return parsed;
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
