package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.app.postgres.PostgresAccount;
import org.riskset.app.postgres.ProgramRun;
import org.riskset.cohort.Ward;
import org.riskset.db.PrivateFiles;

/**
 * The archive, unpacked away from the checkout, on a Java runtime that has no compiler and finds no
 * fonts.
 */
@Timeout(300)
class ArchiveIT {
  private static Path folder;
  private static Path launcher;

  @BeforeAll
  static void unpack() throws Exception {
    folder = TestDatabase.temporaryFolder();
    Path place = Files.createDirectory(folder.resolve("Programas e dados"));
    Path archive = Path.of(System.getProperty("archive"));
    ProgramRun tar =
        ProgramRun.run(List.of("tar", "-xzf", archive.toString(), "-C", place.toString()));
    assertThat(tar.succeeded()).as(tar.output()).isTrue();
    Path top = place.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
    assertThat(place.toFile().list()).containsExactly(top.getFileName().toString());
    launcher = Files.createSymbolicLink(folder.resolve("riskset"), top.resolve("riskset"));
  }

  @AfterAll
  static void delete() throws IOException {
    PrivateFiles.delete(folder);
  }

  @ParameterizedTest
  @EnumSource(names = {"CALLER", "NOBODY"})
  void itServesPrintsAndBacksUp(PostgresAccount user) throws Exception {
    assumeTrue(user.run("true").succeeded(), "only root can become nobody");
    Path home = Files.createDirectory(folder.resolve(user.name()));
    user.take(home);
    int port = Product.freePort();
    Map<String, String> environment =
        Map.of(
            "RISKSET_ADMIN_TOKEN",
            TestDatabase.ADMIN_TOKEN,
            "FONTCONFIG_FILE",
            Files.writeString(home.resolve("fonts.conf"), "<fontconfig/>").toString(),
            "HOME",
            home.toString(),
            "RISKSET_JAVA_OPTIONS",
            "--limit-modules java.se,jdk.unsupported,jdk.management,jdk.security.auth,jdk.zipfs,jdk.localedata,jdk.charsets,jdk.crypto.ec,jdk.xml.dom,jdk.net,jdk.naming.dns");
    String data = "--data=" + home.resolve("data");
    try (Product node =
        Product.start(
                user.command(launcher.toString(), "serve", "--port=" + port, data),
                home,
                port,
                environment)
            .ready()) {
      Client cohort = node.admin().create(Ward.JSON);
      cohort.append(Events.entry("p", 0), Events.death("p", 4));
      assertThat(cohort.get("analyses/kaplan-meier?format=png").text()).contains("PNG", "pHYs");
      cohort
          .post(
              "reports",
              "{'id': 'r', 'title': 'R', 'sections': [{'title': 'S', 'analysis': 'kaplan-meier'}]}")
          .json(201);
      cohort.post("reports/r/editions", "").json(201);
      assertThat(cohort.get("reports/r/editions/1?format=pdf").text()).startsWith("%PDF");
      assertThat(cohort.as(null).get("/login").text()).contains("Sign in");
    }
    assertThat(
            Product.start(
                    user.command(launcher.toString(), "backup", "saved.zip"), home, 0, environment)
                .ends(0))
        .contains("intact at position 3");
  }
}
