package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.app.host.DataFolder;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.cohort.Ward;
import org.riskset.db.PrivateFiles;

/** A real primary and its synchronous standby, under a node that names both. */
@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class FailoverTrial {
  private Installation site;
  private DataFolder standbyFolder;
  private EmbeddedPostgres standby;

  @BeforeEach
  void startBoth(TestRun run) throws Exception {
    site = run.installationWithOwnCluster();
    site.migrate();
    standbyFolder = DataFolder.lock(site.folder.resolve("standby"));
    Path home = PrivateFiles.folder(standbyFolder.path().resolve("postgres"));
    site.whileStopped(
        cluster -> {
          try (Stream<Path> files = Files.walk(cluster)) {
            for (Path file :
                Stream.concat(files, Stream.of(cluster.resolveSibling("password"))).toList()) {
              Files.copy(
                  file,
                  home.resolve(cluster.getParent().relativize(file)),
                  StandardCopyOption.COPY_ATTRIBUTES);
            }
          }
        });
    Files.createFile(home.resolve("cluster/standby.signal"));
    Files.writeString(
        home.resolve("cluster/local.conf"),
        "primary_conninfo = 'host=127.0.0.1 port=%d user=riskset password=%s'\n"
            .formatted(site.port(), site.superuser().password()));
    standby = EmbeddedPostgres.start(standbyFolder);
    EmbeddedPostgresTest.ask(site.superuser(), "alter system set synchronous_standby_names = '*'");
    EmbeddedPostgresTest.ask(site.superuser(), "select pg_reload_conf()");
    Patience.until(
        "the standby is synchronous",
        () ->
            EmbeddedPostgresTest.ask(
                    site.superuser(),
                    "select count(*) from pg_stat_replication where sync_state = 'sync'")
                .equals("1"));
  }

  @AfterEach
  void stopBoth() throws IOException {
    standby.close();
    standbyFolder.close();
    site.close();
  }

  private String standbyAddress() {
    return URI.create(standby.database().url().substring("jdbc:".length())).getAuthority();
  }

  /** With the database's usual time limit, which is longer than a failover may take. */
  private Map<String, String> environment(String hosts, String query) {
    Map<String, String> environment = new HashMap<>(site.environment("service"));
    environment.remove("RISKSET_DATABASE_TIMEOUT_SECONDS");
    environment.put("RISKSET_DATABASE_URL", "postgresql://" + hosts + "/riskset" + query);
    return environment;
  }

  @ParameterizedTest
  @CsvSource({"false, ?target_session_attrs=read-write", "true, ''", "true, ?sslmode=disable"})
  void aFailoverUnderLoadLosesNothingAndWritesResumeInThirtySeconds(boolean silent, String query)
      throws Exception {
    String primary = "127.0.0.1:" + site.relay.port();
    Map<String, String> environment =
        environment(
            silent ? primary + "," + standbyAddress() : standbyAddress() + "," + primary, query);
    try (Product node =
        Product.launch("serve", site.folder.resolve("node"), Product.freePort(), environment)
            .ready()) {
      Client cohort = node.admin().create(Ward.JSON);
      try (Writers writers = new Writers(cohort)) {
        writers.awaitProgress();
        if (silent) {
          site.relay.silenceForGood();
        } else {
          site.relay.leadTo(0);
          site.relay.cut();
          Patience.until("readiness fails, with only a standby left", () -> !node.isReady());
        }
        EmbeddedPostgresTest.ask(standby.database(), "select pg_promote()");
        Instant promoted = Instant.now();
        writers.awaitProgress();
        Duration pause = Duration.between(promoted, Instant.now());
        System.out.println(
            "Writes resumed after " + pause.toMillis() + " ms; silent primary: " + silent);
        assertThat(pause).isLessThan(Duration.ofSeconds(30));
        node.settle();
        writers.finishAndCheck(cohort);
      }
      assertThat(node.metric("riskset_calls_failed_total{to=\"database\"}")).isPositive();
      assertThat(node.metric("riskset_log_rewinds_total")).isZero();
    }
  }

  @Test
  void aStandbyAloneIsRefusedForServingAndWillDoForABackup() throws Exception {
    Map<String, String> environment = environment(standbyAddress(), "");
    assertThat(
            Product.launch("serve", site.folder.resolve("node"), Product.freePort(), environment)
                .ends(1))
        .hasLineCount(1)
        .contains("is a standby");
    Product.run(0, environment, "backup", site.folder.resolve("backup.zip").toString()).ends(0);
    assertThat(Product.run(0, site.environment("service"), "check").ends(0))
        .contains("and on a standby");
  }

  @Test
  void readinessFailsWhileTheDatabaseIsReadOnly() throws Exception {
    Product node = site.node(Product.freePort()).ready();
    Client cohort = node.admin().create(Ward.JSON);
    for (String readOnly : List.of("on", "off")) {
      EmbeddedPostgresTest.ask(
          site.superuser(), "alter system set default_transaction_read_only = " + readOnly);
      EmbeddedPostgresTest.ask(site.superuser(), "select pg_reload_conf()");
      Patience.until("readiness follows", () -> node.isReady() == readOnly.equals("off"));
    }
    node.settle();
    cohort.append(Events.entry("p", 0));
  }
}
