package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.ScriptedMailServer;
import org.riskset.Surfer;
import org.riskset.TestProvider;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.db.PrivateFiles;

/**
 * What an operator meets while setting Riskset up: refused settings, the check, and the metrics.
 */
@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class SetUpIT {
  private static Path folder;

  @BeforeAll
  static void start() throws IOException {
    folder = TestDatabase.temporaryFolder();
  }

  @AfterAll
  static void stop() throws IOException {
    PrivateFiles.delete(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "RISKSET_PUBLIC_URL, riskset.example.org, https://",
    "RISKSET_PUBLIC_URL, https://example.org/riskset, under a path",
    "RISKSET_OIDC_ROLE_PREFIX, '', empty",
    "RISKSET_OIDC_ISSUER, login.example.org, https://",
    "RISKSET_SESSION_IDLE, half an hour, length of time",
    "RISKSET_FITS_QUEUE, 0, whole number",
    "QUARKUS_MAILER_FROM, riskset, e-mail address"
  })
  void aSettingThatCannotWorkStopsTheStartByName(String name, String value, String remedy)
      throws Exception {
    Path data = folder.resolve("never");
    assertThat(Product.launch("serve", data, Product.freePort(), Map.of(name, value)).ends(1))
        .hasLineCount(1)
        .contains(name, remedy);
    assertThat(data).doesNotExist();
  }

  @Test
  void aFolderOfAnotherMajorVersionGetsItsRemedyAndKeepsItsPrograms() throws Exception {
    Path data = folder.resolve("old");
    Path programs = Files.createDirectories(data.resolve("postgres/programs-old"));
    Files.writeString(
        Files.createDirectories(data.resolve("postgres/cluster")).resolve("PG_VERSION"), "16\n");
    assertThat(Product.launch("serve", data, Product.freePort(), Map.of()).ends(1))
        .hasLineCount(1)
        .contains("PostgreSQL 16", "restore");
    assertThat(programs).exists();
  }

  private static String check(int code, Map<String, String> environment, Path data)
      throws Exception {
    return Product.run(0, environment, "check", "--data=" + data).ends(code);
  }

  @Test
  void theCheckNamesEachFaultAndChangesNothing() throws Exception {
    Path data = folder.resolve("unused");
    assertThat(check(0, Map.of(), data))
        .contains("note   Database: The embedded database is not running");
    String nowhere = "127.0.0.1:" + Product.freePort();
    assertThat(
            check(
                1,
                Map.of(
                    "RISKSET_DATABASE_URL",
                    "postgresql://u:hidden@" + nowhere + "/riskset",
                    "RISKSET_OIDC_ISSUER",
                    "http://" + nowhere,
                    "RISKSET_PUBLIC_URL",
                    "http://" + nowhere,
                    "RISKSET_SOURCE_WARD_2_KIND",
                    "folder",
                    "RISKSET_SOURCE_WARD_2_PATH",
                    data.toString(),
                    "QUARKUS_MAILER_FROM",
                    "riskset@example.org",
                    "QUARKUS_MAILER_HOST",
                    "127.0.0.1",
                    "QUARKUS_MAILER_PORT",
                    "" + Product.freePort()),
                data))
        .contains(
            "FAULT  Database: Cannot reach",
            "FAULT  Identity provider",
            "FAULT  Mail",
            "FAULT  Public address",
            "FAULT  Source ward-2: The source's folder does not exist.",
            " Disk: ")
        .hasLineCount(7)
        .doesNotContain("hidden");
    assertThat(data).doesNotExist();
  }

  @Test
  void aWholeInstallationIsCheckedAndHasEveryDocumentedMetricFromTheStart(TestRun run)
      throws Exception {
    String secret = "pa$$word${x}\\$";
    int port = Product.freePort();
    try (Installation site = run.installation();
        TestProvider provider = new TestProvider();
        ScriptedMailServer mail = new ScriptedMailServer(0)) {
      EmbeddedPostgresTest.ask(
          site.database("service"), "alter role current_user password '" + secret + "'");
      Map<String, String> environment = new HashMap<>(site.environment("service"));
      environment.putAll(
          Map.of(
              "RISKSET_DATABASE_PASSWORD",
              secret,
              "RISKSET_PUBLIC_URL",
              "http://127.0.0.1:" + port,
              "RISKSET_OIDC_ISSUER",
              provider.issuer,
              "RISKSET_OIDC_CLIENT_SECRET",
              secret,
              "QUARKUS_MAILER_FROM",
              "riskset@example.org",
              "QUARKUS_MAILER_HOST",
              "127.0.0.1",
              "QUARKUS_MAILER_PORT",
              "" + mail.port(),
              "QUARKUS_MAILER_USERNAME",
              "riskset",
              "QUARKUS_MAILER_PASSWORD",
              secret));
      Path data = folder.resolve("node");
      assertThat(check(1, environment, data))
          .contains("FAULT  Database rights: The tables are at version 0");
      site.migrate();
      try (Product node = Product.launch("serve", data, port, environment).ready()) {
        String metrics = node.admin().get("/q/metrics").text();
        assertThat(documentedMetrics())
            .hasSizeGreaterThan(9)
            .allSatisfy(name -> assertThat(metrics).containsPattern("(?m)^" + name + "[ {]"));
        assertThat(node.output()).doesNotContain("WARN");
        assertThat(check(0, environment, data))
            .hasLineCount(11)
            .contains("fine   Database rights", "fine   Identity provider's methods");
        assertThat(provider.lastSecret).isEqualTo("basic " + secret);
        assertThat(mail.heard("MAIL")).isEmpty();

        Surfer admin = new Surfer(node.admin());
        admin.signIn(node.admin().cohort("none").addPerson("admin"), Surfer.PASSWORD);
        provider.lastSecret = "";
        assertThat(admin.post("/admin/check", "").text())
            .contains("takes writes", "answers as the issuer")
            .doesNotContain("badge fault");
        assertThat(provider.lastSecret).isEqualTo("basic " + secret);
        assertThat(mail.heard("AUTH")).hasSize(3).containsOnly(mail.heard("AUTH").get(0));

        EmbeddedPostgresTest.ask(
            site.database("owner"),
            "revoke update (reason) on event_detail from " + site.name("service"));
        assertThat(check(1, environment, data)).contains("lacks update on event_detail");
        environment.merge("RISKSET_DATABASE_URL", "?sslmode=require", String::concat);
        assertThat(check(1, environment, data))
            .contains("does not offer TLS")
            .doesNotContain("RISKSET_DATABASE_PASSWORD");
      }
    }
  }

  private static Set<String> documentedMetrics() throws IOException {
    String operations = Files.readString(Path.of("docs/operations.md"));
    String monitoring =
        operations.substring(
            operations.indexOf("## Monitoring"), operations.indexOf("## What has been tried"));
    return Pattern.compile("`([a-z]+_[a-z_]+)[`{]")
        .matcher(monitoring)
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toSet());
  }
}
