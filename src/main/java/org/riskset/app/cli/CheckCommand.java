package org.riskset.app.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.riskset.app.host.DataFolder;
import org.riskset.app.host.Shell;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.ExternalPostgres;
import org.riskset.app.upkeep.ErasureLists;
import org.riskset.base.Words;
import org.riskset.check.CheckResult;
import org.riskset.check.CheckResult.Verdict;
import org.riskset.check.Checks;
import org.riskset.check.DatabaseChecks;
import org.riskset.outside.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "check",
    description =
        "Try the database, sign-on, mail, the public address, the disk and the sources. It changes nothing.")
final class CheckCommand implements Callable<Integer> {
  @Mixin private DatabaseOptions options = new DatabaseOptions();

  @Override
  public Integer call() {
    List<CheckResult> results = new ArrayList<>();
    CheckResult reached = CheckResult.of(DatabaseChecks.subject(), () -> tryDatabase(results));
    if (results.isEmpty()) {
      results.add(reached);
    }
    results.addAll(
        Checks.of(
            Settings.load(), options.data, ErasureLists.ofService(System.getenv(), options.data)));
    for (CheckResult result : results) {
      String state = result.isFault() ? "FAULT" : Words.of(result.state());
      System.out.println(
          Shell.printable("%-5s  %s: %s".formatted(state, result.subject(), result.detail())));
    }
    return results.stream().anyMatch(CheckResult::isFault) ? 1 : 0;
  }

  /**
   * Adds the database's checks to the results. The verdict is used only if no database was reached.
   * A stopped embedded database is not started, because that would change it.
   */
  private Verdict tryDatabase(List<CheckResult> results) {
    Optional<Database> database = ExternalPostgres.named(System.getenv()).or(this::embedded);
    database.ifPresent(
        found -> results.addAll(ExternalPostgres.reach(found).use(DatabaseChecks::of)));
    return Verdict.note(
        "The embedded database is not running, so it was not tried. It starts with the service.");
  }

  private Optional<Database> embedded() {
    try {
      EmbeddedPostgres.requireSameMajorVersion(options.data);
      return EmbeddedPostgres.isRunningIn(options.data)
          ? Optional.of(EmbeddedPostgres.runningIn(options.data))
          : Optional.empty();
    } catch (IOException failure) {
      throw DataFolder.unusable(options.data.toAbsolutePath().normalize(), failure);
    }
  }
}
