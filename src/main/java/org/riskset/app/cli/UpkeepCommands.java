package org.riskset.app.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.riskset.app.host.Shell;
import org.riskset.app.upkeep.LogInspection;
import org.riskset.app.upkeep.Manifest;
import org.riskset.db.Schema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that work on the database itself. */
final class UpkeepCommands {
  /**
   * The exit code when a log does not match its hash chain, or stored rows do not match their log.
   */
  private static final int DAMAGED = 3;

  private UpkeepCommands() {}

  static int report(List<LogInspection.Finding> findings) {
    findings.forEach(finding -> System.out.println(Shell.printable(finding.toString())));
    return findings.stream().allMatch(LogInspection.Finding::ok) ? 0 : DAMAGED;
  }

  @Command(
      name = "verify",
      description = "Check every log's hash chain, and the stored rows against it.")
  static final class Verify implements Callable<Integer> {
    @Option(
        names = "--against",
        paramLabel = "FILE",
        description = "A backup, whose logs these must continue.")
    private @Nullable Path against;

    @Mixin private PassphraseOption passphrase = new PassphraseOption();

    @Mixin private DatabaseOptions database = new DatabaseOptions();

    @Override
    public Integer call() throws InterruptedException {
      List<Manifest.Log> earlier =
          against == null ? List.of() : Manifest.of(passphrase.open(against)).logs();
      List<LogInspection.Finding> findings =
          database.with(
              DatabaseOptions.Need.READING, source -> LogInspection.ofAll(source, earlier));
      if (findings.isEmpty()) {
        System.out.println("There are no cohorts.");
      }
      return report(findings);
    }
  }

  @Command(
      name = "rebuild",
      description = "Remake the stored rows from the log. The service may be running.")
  static final class Rebuilding implements Callable<Integer> {
    @Mixin private DatabaseOptions database = new DatabaseOptions();

    @Override
    public Integer call() throws InterruptedException {
      int code = report(database.with(DatabaseOptions.Need.EXISTING, LogInspection::rebuild));
      System.out.println(
          code == 0
              ? "The stored rows are remade."
              : "The rows of a damaged log were left as they were. Restore a backup.");
      return code;
    }
  }

  @Command(
      name = "migrate",
      description = "Create or upgrade the tables, as their owner. Stop every node first.")
  static final class Migrate implements Callable<Integer> {
    @Option(
        names = "--service-role",
        paramLabel = "ROLE",
        description = "A PostgreSQL role to grant what the service needs, and no more.")
    private @Nullable String role;

    @Mixin private DatabaseOptions database = new DatabaseOptions();

    @Override
    public Integer call() throws InterruptedException {
      int before =
          database.with(
              DatabaseOptions.Need.ALONE,
              source -> {
                int version = Schema.versionOf(source);
                Schema.migrate(source, Schema.VERSION);
                if (role != null) {
                  Schema.grant(source, role);
                }
                return version;
              });
      System.out.println(
          "The schema is at version " + Schema.VERSION + "; it was at " + before + ".");
      return 0;
    }
  }
}
