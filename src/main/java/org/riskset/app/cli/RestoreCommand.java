package org.riskset.app.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.riskset.app.host.Shell;
import org.riskset.app.upkeep.BackupFile;
import org.riskset.app.upkeep.ErasureLists;
import org.riskset.app.upkeep.Manifest;
import org.riskset.app.upkeep.Restore;
import org.riskset.base.Refusal;
import org.riskset.log.erasure.ErasureLedger;
import org.riskset.log.erasure.ErasureReplay;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = "Fill a new data folder or an empty database from a backup.")
final class RestoreCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "What backup wrote.")
  private Path file = Path.of("");

  @Option(
      names = "--despite-damage",
      description = "Keep a log that does not match its hash chain.")
  private boolean despiteDamage;

  @Option(
      names = "--erasures",
      paramLabel = "FILE",
      description = "A riskset-erasures.txt to apply, besides those that the restore finds itself.")
  private List<Path> erasureFiles = new ArrayList<>();

  @Mixin private PassphraseOption passphrase = new PassphraseOption();
  @Mixin private DatabaseOptions database = new DatabaseOptions();

  @Override
  public Integer call() throws InterruptedException {
    BackupFile backup = passphrase.open(file);
    Manifest manifest = Manifest.of(backup);
    List<ErasureLedger> ledgers = ledgers(manifest);
    Set<ErasureLedger.Entry> erasures = new HashSet<>();
    ledgers.forEach(ledger -> erasures.addAll(ledger.read()));
    return database.with(
        DatabaseOptions.Need.ALONE,
        source -> {
          // Save the erasures first, so that the service applies them if this command is
          // interrupted.
          if (!erasures.isEmpty() && Files.isDirectory(database.data)) {
            ErasureLists.ofService(System.getenv(), database.data).add(erasures);
          }
          int code = UpkeepCommands.report(Restore.from(backup, manifest, source, despiteDamage));
          int erased = ErasureReplay.apply(source, erasures);
          System.out.println("Restored the database as of " + manifest.takenAt() + ".");
          System.out.println(Shell.printable(describe(ledgers, erased)));
          return code;
        });
  }

  private List<ErasureLedger> ledgers(Manifest manifest) {
    List<ErasureLedger> ledgers = new ArrayList<>(ErasureLists.near(file, manifest, database.data));
    for (Path named : erasureFiles) {
      if (!Files.exists(named)) {
        throw Refusal.notFound("There is no list of erasures %s.", named);
      }
      ledgers.add(new ErasureLedger(named));
    }
    return ledgers;
  }

  private static String describe(List<ErasureLedger> ledgers, int erased) {
    return ledgers.isEmpty()
        ? "No list of erasures was found, so anyone erased since then is back. Put the old riskset-erasures.txt in the data folder before you serve, or repeat those erasures."
        : "Patients erased again: %d, from %s."
            .formatted(
                erased,
                ledgers.stream()
                    .map(ledger -> ledger.file().toString())
                    .collect(Collectors.joining(" and ")));
  }
}
