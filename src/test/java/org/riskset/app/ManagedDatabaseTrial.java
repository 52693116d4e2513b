package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.cohort.Ward;

/** The shipped roles.sql through psql, and a real PgBouncer. */
@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class ManagedDatabaseTrial {
  @Test
  void theRolesScriptRunsTwiceWithoutASuperuser(TestRun run) throws Exception {
    try (Installation site = run.installationWithOwnCluster()) {
      EmbeddedPostgresTest.ask(site.superuser(), "drop database riskset");
      EmbeddedPostgresTest.ask(
          site.superuser(), "create role manager login createrole createdb password 'manager'");
      List<String> psql =
          List.of(
              "psql",
              "-X",
              "-h",
              "127.0.0.1",
              "-p",
              "" + site.port(),
              "-U",
              "manager",
              "-f",
              "deploy/roles.sql",
              "postgres");
      assertThat(Product.start(psql, Path.of("."), 0, Map.of("PGPASSWORD", "manager")).ends(3))
          .contains("Set OWNER_PASSWORD");
      for (int round = 0; round < 2; round++) {
        assertThat(
                Product.start(
                        psql,
                        Path.of("."),
                        0,
                        Map.of(
                            "PGPASSWORD",
                            "manager",
                            "OWNER_PASSWORD",
                            "riskset_owner",
                            "SERVICE_PASSWORD",
                            "riskset_service"))
                    .ends(0))
            .contains("Set log_min_error_statement = panic by hand");
      }
      site.run("riskset_owner", "migrate", "--service-role=riskset_service").ends(0);
      assertThat(site.run("riskset_service", "check").ends(0)).contains("fine   Database rights");
    }
  }

  private static Product pgBouncer(Installation site, String mode, int port) throws Exception {
    Path users = Files.writeString(site.folder.resolve("users.txt"), "\"service\" \"service\"\n");
    Path settings =
        Files.writeString(
            site.folder.resolve(mode + ".ini"),
            """
        [databases]
        riskset = host=127.0.0.1 port=%d
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = scram-sha-256
        auth_file = %s
        pool_mode = %s
        default_pool_size = 40
        ignore_startup_parameters = extra_float_digits
        %s
        """
                .formatted(
                    site.port(),
                    port,
                    users,
                    mode,
                    System.getProperty("user.name").equals("root") ? "user = nobody" : ""));
    Product pooler =
        Product.start(
            List.of("/usr/sbin/pgbouncer", settings.toString()), Path.of("."), port, Map.of());
    Patience.until("PgBouncer listens", () -> pooler.output().contains("process up"));
    return pooler;
  }

  @ParameterizedTest
  @ValueSource(strings = {"session", "transaction"})
  void onlySessionPoolingIsAccepted(String mode, TestRun run) throws Exception {
    int port = Product.freePort();
    try (Installation site = run.installationWithOwnCluster();
        Product pooler = pgBouncer(site, mode, port)) {
      site.migrate();
      site.relay.leadTo(pooler.port);
      if (mode.equals("transaction")) {
        assertThat(site.node(Product.freePort()).ends(1))
            .hasLineCount(1)
            .contains("pool_mode to session");
        assertThat(site.run("service", "check").ends(1)).contains("FAULT  Database pooler");
        return;
      }
      Client cohort = site.node(Product.freePort()).ready().admin().create(Ward.JSON);
      try (Writers writers = new Writers(cohort)) {
        writers.awaitProgress();
        writers.awaitProgress();
      }
      cohort.verify();
      assertThat(site.run("service", "check").ends(0)).contains("fine   Database pooler");
    }
  }
}
