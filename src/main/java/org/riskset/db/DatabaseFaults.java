package org.riskset.db;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import javax.sql.DataSource;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.ExternalSystem;

/** Explains to an operator why PostgreSQL cannot be used. No message repeats the URL. */
public final class DatabaseFaults {
  private static final int POOLER_ROUNDS = 4;

  private DatabaseFaults() {}

  /**
   * Explains a failure to connect. The driver translates its messages, so this searches them only
   * for names.
   *
   * @param place the hosts and ports
   */
  public static Message ofSignIn(String place, SQLException failure) {
    String said =
        ExternalSystem.said(String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
    String state = String.valueOf(failure.getSQLState());
    if (said.contains("targetServerType")) {
      return Message.of(
          "PostgreSQL at %s is a standby, or is read-only. Name the primary in RISKSET_DATABASE_URL, or promote a standby.",
          place);
    }
    if (said.contains("startup parameter")) {
      return Message.of(
          "The pooler at %s refused a setting (%s). Add it to PgBouncer's ignore_startup_parameters.",
          place, said);
    }
    if (said.contains("pg_hba.conf")) {
      return Message.of(
          "PostgreSQL at %s does not admit this machine (%s). Add a line to its pg_hba.conf.",
          place, said);
    }
    if (state.equals("08004") && said.contains("SSL")) {
      return Message.of(
          "PostgreSQL at %s does not offer TLS. Set ssl = on there, or change sslmode in RISKSET_DATABASE_URL.",
          place);
    }
    if (state.startsWith("08") && said.matches(".*(SSL|[Cc]ertifica|hostnameverifier).*")) {
      return Message.of(
          "TLS with PostgreSQL at %s failed (%s). Check the host's name, sslmode and sslrootcert in RISKSET_DATABASE_URL.",
          place, said);
    }
    if (state.equals("3D000") || said.contains("no such database")) {
      return Message.of(
          "PostgreSQL at %s has no such database (%s). Create it, or correct RISKSET_DATABASE_URL.",
          place, said);
    }
    if (state.matches("28000|28P01|08004") || said.contains("authentication failed")) {
      return Message.of(
          "PostgreSQL at %s refused the sign-in (%s). Check RISKSET_DATABASE_USER and RISKSET_DATABASE_PASSWORD.",
          place, said);
    }
    return switch (state) {
      case "42501" ->
          Message.of(
              "PostgreSQL at %s does not let this role connect (%s). Grant it CONNECT on the database.",
              place, said);
      case "53300" ->
          Message.of(
              "PostgreSQL at %s has no connection left. Raise its max_connections, or stop other clients.",
              place);
      default ->
          Message.of(
              "Cannot reach PostgreSQL at %s (%s). Start it, or correct RISKSET_DATABASE_URL.",
              place, said);
    };
  }

  /**
   * Explains a failure from its SQLSTATE alone, because a failed statement's message could quote
   * patient data.
   */
  static Message ofState(String state) {
    return switch (state) {
      case "53100" -> Message.of("Its disk is full. Free some space.");
      case "53200", "53300" -> Message.of("It has run out of memory or connections.");
      case "25006" -> Message.of("It has become a standby, or read-only.");
      case "57P01", "57P02", "57P03" -> Message.of("It is stopping or starting.");
      case "57014" -> Message.of("It cancelled a statement. Check its statement_timeout.");
      default -> Message.of("A connection was lost or refused, or none came free in time.");
    };
  }

  /** Refuses a connection pooler that shares one server connection among several clients. */
  public static void requireOwnSessions(DataSource source) {
    try (Connection first = source.getConnection();
        Connection second = source.getConnection()) {
      Set<Integer> ofFirst = new HashSet<>();
      Set<Integer> ofSecond = new HashSet<>();
      for (int round = 0; round < POOLER_ROUNDS; round++) {
        ofFirst.add(process(first));
        ofSecond.add(process(second));
      }
      if (ofFirst.size() > 1 || ofSecond.size() > 1 || ofFirst.equals(ofSecond)) {
        throw Refusal.invalid(
            "The database is behind a pooler in transaction or statement mode, which loses a session's settings. Set PgBouncer's pool_mode to session, or connect directly.");
      }
    } catch (SQLException failure) {
      throw new Outage(failure.getSQLState());
    }
  }

  private static int process(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("select pg_backend_pid()")) {
      row.next();
      return row.getInt(1);
    }
  }
}
