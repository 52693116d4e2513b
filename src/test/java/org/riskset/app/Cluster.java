package org.riskset.app;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.riskset.app.host.DataFolder;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgres;

/** A PostgreSQL server that the tests run, and that is external to the product. */
final class Cluster implements AutoCloseable {
  private final DataFolder home;
  private EmbeddedPostgres postgres;

  private Cluster(DataFolder home, EmbeddedPostgres postgres) {
    this.home = home;
    this.postgres = postgres;
  }

  /** Starts it in a data folder, which closing deletes. */
  static Cluster start(Path folder) throws IOException, InterruptedException {
    DataFolder home = DataFolder.lock(folder);
    // PostgreSQL detaches from its parent, so it would outlive a run that is interrupted.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> TestDatabase.killPostgresIn(folder)));
    return new Cluster(home, EmbeddedPostgres.start(home));
  }

  Database superuser() {
    return postgres.database();
  }

  int port() {
    return URI.create(superuser().url().substring("jdbc:".length())).getPort();
  }

  /** Stops PostgreSQL, does something to its files, and starts it again on another port. */
  void whileStopped(Handling work) throws Exception {
    postgres.close();
    work.on(home.path().resolve("postgres/cluster"));
    postgres = EmbeddedPostgres.start(home);
  }

  interface Handling {
    void on(Path cluster) throws Exception;
  }

  @Override
  public void close() throws IOException {
    try (home) {
      postgres.close();
    } finally {
      TestDatabase.delete(home.path());
    }
  }
}
