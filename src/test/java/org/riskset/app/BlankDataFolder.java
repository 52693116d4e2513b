package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.riskset.app.host.DataFolder;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.ProgramRun;

/**
 * A data folder with PostgreSQL's programs and a stopped cluster that has no tables. Copying it is
 * much faster than unpacking the programs and running initdb again.
 */
record BlankDataFolder(Path path) implements AutoCloseable {
  static BlankDataFolder create() throws IOException, InterruptedException {
    Path path = TestDatabase.temporaryFolder();
    try (DataFolder folder = DataFolder.lock(path)) {
      EmbeddedPostgres.start(folder).close();
    }
    return new BlankDataFolder(path);
  }

  void copyTo(Path folder) throws IOException, InterruptedException {
    Files.createDirectories(folder);
    ProgramRun copy =
        ProgramRun.run(List.of("cp", "-a", path.resolve("postgres").toString(), folder.toString()));
    assertThat(copy.succeeded()).as(copy.output()).isTrue();
  }

  @Override
  public void close() throws IOException {
    TestDatabase.delete(path);
  }
}
