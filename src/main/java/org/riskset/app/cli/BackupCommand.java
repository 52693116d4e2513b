package org.riskset.app.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.app.host.DataFolder;
import org.riskset.app.upkeep.Backup;
import org.riskset.app.upkeep.Encryption;
import org.riskset.app.upkeep.ErasureLists;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;
import org.riskset.log.erasure.ErasureLedger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = "Write the whole database to a file. The service may be running.")
final class BackupCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "A file that does not exist yet.")
  private Path file = Path.of("");

  @Mixin private PassphraseOption passphrase = new PassphraseOption();
  @Mixin private DatabaseOptions database = new DatabaseOptions();

  @Override
  public Integer call() throws InterruptedException {
    if (Files.exists(file)) {
      throw Refusal.conflict(
          "%s exists, and a backup replaces nothing. Choose another name.", file);
    }
    Encryption encryption = passphrase.encryption();
    if (encryption != null) {
      encryption.requireLongPassphrase();
    }
    Backup.Taken taken =
        database.with(DatabaseOptions.Need.READING, source -> write(source, encryption));
    int code = UpkeepCommands.report(taken.findings());
    System.out.println("Wrote " + file + ", as of " + taken.manifest().takenAt() + ".");
    if (encryption == null) {
      System.out.println(
          "It holds patient data and is not encrypted. --passphrase-file encrypts a backup.");
    }
    if (!taken.erasures().isEmpty()) {
      ErasureLedger.beside(file).add(taken.erasures());
    }
    return code;
  }

  private Backup.Taken write(DataSource source, @Nullable Encryption encryption) {
    List<Backup.Taken> taken = new ArrayList<>();
    ErasureLedger ledger = ErasureLists.ofService(System.getenv(), database.data);
    PrivateFiles.Contents zip = out -> taken.add(Backup.write(source, ledger.file(), out));
    try {
      PrivateFiles.replace(file, encryption == null ? zip : out -> encryption.write(out, zip));
      return taken.get(0);
    } catch (IOException failure) {
      throw unwritable(failure);
    } catch (UncheckedIOException failure) {
      throw unwritable(requireNonNull(failure.getCause()));
    }
  }

  private Refusal unwritable(IOException failure) {
    return Refusal.invalid(
        "Cannot write %s (%s). Check its folder, permissions and free space.",
        file, DataFolder.reason(failure));
  }
}
