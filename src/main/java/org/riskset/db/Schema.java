package org.riskset.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.riskset.base.Refusal;

/** Checks the database's schema version, migrates it, and grants the service's rights. */
public final class Schema {
  /** The number of the last migration in {@code db/migration}. */
  public static final int VERSION = 12;

  private static final int OLDEST_POSTGRES = 15;
  private static final String ROLE_IN_GRANTS = "riskset_service";

  private Schema() {}

  /**
   * Returns the schema version, or 0 if Riskset has never used the database. Refuses a database
   * that this program cannot use.
   */
  public static int versionOf(DataSource source) {
    return Sql.with(
        source,
        sql -> {
          checkServer(sql);
          boolean used =
              sql.first("select 1 where to_regclass('flyway_schema_history') is not null", row -> 1)
                  .isPresent();
          int version =
              !used
                  ? 0
                  : sql.first(
                          "select max(version::int) from flyway_schema_history where success",
                          row -> row.getInt(1))
                      .orElse(0);
          if (version > VERSION) {
            throw Refusal.conflict(
                "The database has schema version %s, and this Riskset knows only up to %s. Run the newer Riskset, or restore a backup from before the upgrade.",
                version, VERSION);
          }
          return version;
        });
  }

  private static void checkServer(Sql sql) {
    if (Integer.parseInt(setting(sql, "server_version_num")) < OLDEST_POSTGRES * 10_000) {
      throw Refusal.invalid(
          "PostgreSQL is at version %s, and Riskset needs %s or later.",
          setting(sql, "server_version"), OLDEST_POSTGRES);
    }
    if (!setting(sql, "server_encoding").equals("UTF8")) {
      throw Refusal.invalid(
          "The database's encoding is %s. Create it with ENCODING 'UTF8'.",
          setting(sql, "server_encoding"));
    }
  }

  private static String setting(Sql sql, String name) {
    return sql.first("select current_setting(?)", row -> row.getString(1), name).orElseThrow();
  }

  /**
   * Checks and migrates the database for the service, which acknowledges writes and promises that
   * later reads see them.
   */
  public static void prepareToServe(DataSource source) {
    DatabaseFaults.requireOwnSessions(source);
    requirePrimary(source);
    if (Sql.with(source, sql -> setting(sql, "fsync")).equals("off")) {
      System.err.println(
          "riskset: PostgreSQL has fsync off, so a power cut can lose acknowledged events.");
    }
    migrate(source, VERSION);
  }

  public static void requirePrimary(DataSource source) {
    if (Sql.with(source, sql -> setting(sql, "transaction_read_only")).equals("on")) {
      throw Refusal.invalid(
          "That PostgreSQL is a standby. Point RISKSET_DATABASE_URL to the primary.");
    }
  }

  /** Refuses a database that is empty, or whose schema is from an earlier release. */
  public static void requireCurrent(DataSource source) {
    int version = versionOf(source);
    if (version == 0) {
      throw unused();
    }
    if (version < VERSION) {
      throw Refusal.conflict(
          "The database has schema version %s, and this Riskset needs %s. Back it up, then run ./riskset migrate.",
          version, VERSION);
    }
  }

  public static Refusal unused() {
    return Refusal.notFound(
        "This database holds nothing of Riskset's. Check RISKSET_DATABASE_URL or --data.");
  }

  /**
   * Migrates up to a version, with one transaction for each migration. If none is due, it needs
   * only the right to read.
   */
  public static void migrate(DataSource source, int target) {
    if (versionOf(source) >= target) {
      return;
    }
    try {
      Flyway.configure(Schema.class.getClassLoader())
          .dataSource(source)
          .target(Integer.toString(target))
          .failOnMissingLocations(true)
          .load()
          .migrate();
    } catch (FlywayException failure) {
      throw Refusal.conflict(
          "Cannot bring the database to schema version %s (%s). Run ./riskset migrate as the owner of a database that holds nothing else.",
          target, cause(failure));
    }
  }

  /** Returns the first line of the database's error message, or else of the failure's own. */
  public static String cause(Throwable failure) {
    Throwable told =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .filter(SQLException.class::isInstance)
            .findFirst()
            .orElse(failure);
    return String.valueOf(told.getMessage()).lines().findFirst().orElse("");
  }

  /**
   * Gives an existing role what {@code db/grants.sql} lists, and takes away whatever else it had.
   */
  public static void grant(DataSource source, String role) {
    Sql.transaction(
        source,
        sql -> {
          boolean owns =
              sql.first(
                      "select pg_has_role(r.oid, c.relowner, 'member') from pg_roles r, pg_class c where r.rolname = ? and c.oid = 'event'::regclass",
                      row -> row.getBoolean(1),
                      role)
                  .orElseThrow(
                      () ->
                          Refusal.notFound(
                              "PostgreSQL has no role %s. Create it first.", quote(role)));
          if (owns) {
            throw Refusal.invalid(
                "The role %s owns the tables or is a superuser, so it could alter the log. Name another.",
                quote(role));
          }
          // Several nodes may start at once, and two grants on one table would collide.
          sql.update("lock table flyway_schema_history in exclusive mode");
          sql.update(grants().replace(ROLE_IN_GRANTS, identifier(role)));
        });
  }

  public static String identifier(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public static String grants() {
    try (InputStream file = Schema.class.getResourceAsStream("/db/grants.sql")) {
      return new String(requireNonNull(file).readAllBytes(), UTF_8).replaceAll("--.*", "");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
