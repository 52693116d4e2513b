package org.riskset.check;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.check.CheckResult.Verdict;
import org.riskset.db.DatabaseFaults;
import org.riskset.db.Schema;
import org.riskset.db.Sql;

/** Whether the database suits the service. It only reads. */
public final class DatabaseChecks {
  private static final Pattern GRANT =
      Pattern.compile("grant\\s+(.+?)\\s+on\\s+(.+?)\\s+to\\s", Pattern.DOTALL);
  private static final Pattern PRIVILEGE = Pattern.compile("(\\w+)(?:\\s*\\((.+?)\\))?");

  private final DataSource source;

  private DatabaseChecks(DataSource source) {
    this.source = source;
  }

  public static Message subject() {
    return Message.of("Database");
  }

  public static List<CheckResult> of(DataSource source) {
    DatabaseChecks checks = new DatabaseChecks(source);
    CheckResult pooler = CheckResult.of(Message.of("Database pooler"), checks::pooler);
    if (pooler.isFault()) {
      return List.of(pooler); // the pooler could make the other checks fail too
    }
    return List.of(
        CheckResult.of(subject(), checks::primary),
        CheckResult.of(Message.of("Database rights"), checks::rights),
        pooler,
        CheckResult.of(Message.of("Database durability"), checks::durability));
  }

  private boolean holds(String condition, Object... parameters) {
    return Sql.with(
        source, sql -> sql.first("select 1 where " + condition, row -> 1, parameters).isPresent());
  }

  private Verdict pooler() {
    DatabaseFaults.requireOwnSessions(source);
    return Verdict.fine("Each connection has a session of its own.");
  }

  private Verdict primary() {
    Schema.requirePrimary(source);
    var unused = Schema.versionOf(source);
    return Verdict.fine(
        "PostgreSQL %s is the primary, and takes writes.",
        Sql.with(source, sql -> sql.first("show server_version", row -> row.getString(1)))
            .orElseThrow());
  }

  private Verdict rights() {
    int version = Schema.versionOf(source);
    boolean owns =
        version == 0
            ? holds("has_schema_privilege(current_schema(), 'create')")
            : holds(
                "pg_has_role((select relowner from pg_class where oid = 'event'::regclass), 'usage')");
    if (version < Schema.VERSION && !owns) {
      throw Refusal.conflict(
          "The tables are at version %s, and this Riskset needs %s. As the database's owner, run ./riskset migrate --service-role ROLE.",
          version, Schema.VERSION);
    }
    if (owns) {
      return Verdict.note("The service's role owns the tables, so only a trigger guards the log.");
    }
    List<String> missing = missingRights();
    if (!missing.isEmpty()) {
      throw Refusal.conflict(
          "The service's role lacks %s. As the database's owner, run ./riskset migrate --service-role ROLE.",
          String.join(", ", missing));
    }
    return Verdict.fine("The service's role has what it needs, and does not own the log.");
  }

  private List<String> missingRights() {
    Set<String> missing = new LinkedHashSet<>();
    for (MatchResult grant : GRANT.matcher(Schema.grants()).results().toList()) {
      for (String table : grant.group(2).split("\\s*,\\s*", -1)) {
        PRIVILEGE
            .matcher(grant.group(1))
            .results()
            .filter(privilege -> !has(table, privilege.group(1), privilege.group(2)))
            .forEach(privilege -> missing.add(privilege.group(1) + " on " + table));
      }
    }
    return List.copyOf(missing);
  }

  private boolean has(String table, String privilege, @Nullable String columns) {
    return columns == null
        ? holds("has_table_privilege(?, ?)", table, privilege)
        : Stream.of(columns.split(",", -1))
            .allMatch(
                column -> holds("has_column_privilege(?, ?, ?)", table, column.strip(), privilege));
  }

  private Verdict durability() {
    if (holds("current_setting('fsync') = 'off'")) {
      throw Refusal.invalid(
          "PostgreSQL has fsync off, so a power cut can lose acknowledged events. Turn it on.");
    }
    if (holds("current_setting('synchronous_standby_names') <> ''")) {
      return holds("exists (select from pg_stat_replication)")
          ? Verdict.fine("A commit is on disk, and on a standby, before it is acknowledged.")
          : new Verdict(
              CheckResult.State.FAULT,
              Message.of(
                  "Commits wait for a standby, and none is connected. Start one, or empty synchronous_standby_names."));
    }
    if (holds("exists (select from pg_stat_replication)")) {
      return Verdict.note(
          "The standby is asynchronous, so a failover can lose acknowledged events. Set synchronous_standby_names.");
    }
    return holds("current_setting('full_page_writes') = 'off'")
        ? Verdict.note(
            "PostgreSQL has full_page_writes off, which is safe only on a file system that never tears a page.")
        : Verdict.fine("A commit is on disk before it is acknowledged.");
  }
}
