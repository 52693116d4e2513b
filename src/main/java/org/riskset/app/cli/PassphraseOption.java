package org.riskset.app.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.riskset.app.upkeep.BackupFile;
import org.riskset.app.upkeep.Encryption;
import picocli.CommandLine.Option;

/** The passphrase of a backup. It comes from a file, since other users can see a command line. */
final class PassphraseOption {
  @Option(
      names = "--passphrase-file",
      paramLabel = "FILE",
      description = "A file whose first line is the passphrase of an encrypted backup.")
  private @Nullable Path file;

  @Nullable Encryption encryption() {
    return file == null ? null : Encryption.withPassphraseIn(file);
  }

  BackupFile open(Path backup) {
    return new BackupFile(backup, encryption());
  }
}
