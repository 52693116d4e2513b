package org.riskset.app.server;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.riskset.app.client.AdminCommand;
import org.riskset.app.client.ApiClient;
import org.riskset.app.host.Address;
import org.riskset.app.host.AdminToken;
import org.riskset.app.host.DataFolder;
import org.riskset.app.host.ServerOptions;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.ExternalPostgres;
import org.riskset.app.upkeep.ErasureLists;
import org.riskset.check.SettingRules;
import org.riskset.db.Schema;
import org.riskset.log.erasure.ErasureLedger;
import org.riskset.log.erasure.ErasureReplay;
import org.riskset.outside.Settings;

/** The running service, and the order in which its parts start and stop. */
record Server(Address address, AdminToken token, Path folder, ErasureLedger erasures) {
  private static final Duration LONGEST_SHUTDOWN = Duration.ofMinutes(3);

  /** Serves until the JVM is told to stop, and gives the exit code. */
  static int run(ServerOptions options, Map<String, String> environment, Consumer<Server> whenReady)
      throws InterruptedException {
    SettingRules.require(Settings.load());
    CountDownLatch stopped = holdShutdown();
    try (DataFolder folder = DataFolder.lock(options.data)) {
      Server server =
          new Server(
              Address.available(options.host, options.port),
              AdminToken.of(environment, folder),
              folder.path(),
              ErasureLists.ofService(environment, folder.path()));
      Optional<Database> external =
          ExternalPostgres.named(environment).map(ExternalPostgres::reach);
      if (external.isPresent()) {
        return server.serve(external.get(), folder, whenReady);
      }
      try (EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
        postgres.keepRunning();
        return server.serve(postgres.database(), folder, whenReady);
      }
    } catch (IOException failure) {
      throw DataFolder.unusable(options.data.toAbsolutePath().normalize(), failure);
    } finally {
      stopped.countDown();
    }
  }

  /**
   * Adds a shutdown hook that keeps the JVM alive until PostgreSQL has stopped. Quarkus stops by
   * itself on a signal.
   */
  private static CountDownLatch holdShutdown() {
    CountDownLatch stopped = new CountDownLatch(1);
    Runnable wait =
        () -> {
          try {
            if (!stopped.await(LONGEST_SHUTDOWN.toSeconds(), TimeUnit.SECONDS)) {
              System.err.println(
                  "riskset: Stopping takes too long. The next start ends what is left running.");
            }
          } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(wait, "riskset-shutdown"));
    return stopped;
  }

  private int serve(Database database, DataFolder data, Consumer<Server> whenReady)
      throws IOException {
    database.use(
        source -> {
          Schema.prepareToServe(source);
          ErasureReplay.synchronise(source, erasures);
          return source;
        });
    Map<String, String> properties = new HashMap<>(database.properties());
    properties.putAll(address.properties());
    properties.put("riskset.admin-token", token.value());
    properties.put("riskset.data-folder", folder.toString());
    properties.put("riskset.erasures-file", erasures.file().toString());
    properties.put("quarkus.http.body.uploads-directory", data.freshUploads().toString());
    return Service.run(properties, () -> whenReady.accept(this));
  }

  /**
   * Returns the start-up message. It says how to sign in, so this creates the first administrator
   * if there is none.
   */
  String announcement() {
    return String.format(
        Locale.ROOT,
        "Riskset is ready at %1$s%n  Sign in:     %4$s%n  API page:    %1$s/q/swagger-ui%n  Data folder: %2$s%n  Admin token: in %3$s%n",
        address.url(),
        folder,
        token.place(),
        AdminCommand.setUpFirst(new ApiClient(address.url(), token.value()), folder));
  }
}
