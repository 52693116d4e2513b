package org.riskset.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import javax.sql.DataSource;
import org.riskset.app.host.DataFolder;
import org.riskset.app.host.ServerOptions;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.ExternalPostgres;
import org.riskset.base.Refusal;
import picocli.CommandLine.Option;

/** Which database a command works on: the one in the environment, or else the data folder's. */
final class DatabaseOptions {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      converter = ServerOptions.Folder.class,
      description = "The data folder, unless RISKSET_DATABASE_URL is set.")
  Path data = Path.of("data");

  /** What a command requires of the database. */
  enum Need {
    /** The database must exist. A service may be running it, and it may be a standby. */
    READING,
    /** The database must exist. A service may be running it. */
    EXISTING,
    /** No service may be running the embedded database. It is created if it is missing. */
    ALONE
  }

  <T> T with(Need need, Function<DataSource, T> work) throws InterruptedException {
    Optional<Database> external =
        (need == Need.READING
                ? ExternalPostgres.namedForReading(System.getenv())
                : ExternalPostgres.named(System.getenv()))
            .map(ExternalPostgres::reach);
    if (external.isPresent()) {
      return external.get().use(work);
    }
    if (need != Need.ALONE && !EmbeddedPostgres.existsIn(data)) {
      throw Refusal.notFound(
          "There is no database that this user can read in %s. Name the service's folder with --data, or set RISKSET_DATABASE_URL.",
          data.toAbsolutePath().normalize());
    }
    Optional<DataFolder> free =
        need == Need.ALONE ? Optional.of(DataFolder.lock(data)) : DataFolder.lockIfFree(data);
    try {
      if (free.isEmpty()) {
        return EmbeddedPostgres.runningIn(data).use(work);
      }
      try (DataFolder folder = free.get();
          EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
        return postgres.database().use(work);
      }
    } catch (IOException failure) {
      throw DataFolder.unusable(data.toAbsolutePath().normalize(), failure);
    }
  }
}
