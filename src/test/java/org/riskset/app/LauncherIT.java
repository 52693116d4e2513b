package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.app.postgres.EmbeddedPostgres;

class LauncherIT {
  private Path folder;

  @BeforeEach
  void createFolder() throws IOException {
    folder = TestDatabase.temporaryFolder();
  }

  @AfterEach
  void deleteFolder() throws IOException {
    TestDatabase.delete(folder);
  }

  @Test
  void theDemoLoadsOnceAndSurvivesAKill() throws Exception {
    Path data = folder.resolve("data");
    int port = EmbeddedPostgres.freePort();
    String token;
    long position;
    long clinicPosition;
    try (Product demo = Product.launch("demo", data, port, Map.of()).ready()) {
      token = Files.readString(data.resolve("admin-token")).strip();
      assertThat(demo.output())
          .contains(data.resolve("admin-token").toString())
          .doesNotContain(token);
      eachRoleCanSignIn(demo, data);
      Client heart = demo.client(token).cohort("heart");
      Matching.check(
          heart.read("analyses/cox?terms=age,transplant"), "{'patients': 103, 'events': 75}");
      clinicPosition = demo.client(token).cohort("clinic").position();
      position =
          heart.append(
              "{'type': 'outcome', 'patient': '102', 'at': '1974-04-10', 'outcome': 'death'}");
      Matching.check(
          heart.read("analyses/cox?terms=age,transplant"),
          "{'events': 76, 'computed': 'incremental'}");
      assertThat(heart.get("/q/swagger-ui/").text()).contains("Riskset API");

      assertThat(Product.launch("serve", data, EmbeddedPostgres.freePort(), Map.of()).ends(1))
          .hasLineCount(1)
          .contains("--data");
      assertThat(Product.launch("serve", folder.resolve("other"), port, Map.of()).ends(1))
          .hasLineCount(1)
          .contains("--port");
      importAndExport(port, token);
      Surfer admin = new Surfer(demo.client(null));
      assertThat(
              admin
                  .signIn("admin", Files.readString(data.resolve("admin-password")).strip())
                  .status())
          .isEqualTo(303);
      String reset = Product.launch("admin", data, port, Map.of(), "admin").ends(0).strip();
      assertThat(admin.get("/password").status()).isEqualTo(303);
      assertThat(admin.signIn("admin", reset.substring(reset.lastIndexOf(' ') + 1)).status())
          .isEqualTo(303);
      demo.process.destroyForcibly().waitFor();
    }
    try (Product again = Product.launch("demo", data, port, Map.of()).ready()) {
      assertThat(again.client(token).cohort("heart").position()).isEqualTo(position);
      again.client(token).cohort("heart").verify();
      assertThat(again.client(token).cohort("clinic").position()).isEqualTo(clinicPosition);
      eachRoleCanSignIn(again, data);
    }
  }

  private static void eachRoleCanSignIn(Product demo, Path data) throws IOException {
    assertThat(demo.output()).contains("as admin;");
    for (String name : List.of("nurse", "analyst", "viewer")) {
      Path file = data.resolve(name + "-password");
      String password = Files.readString(file).strip();
      assertThat(demo.output()).contains("as " + name, file.toString()).doesNotContain(password);
      Surfer person = new Surfer(demo.client(null));
      assertThat(person.signIn(name, password).status()).isEqualTo(303);
      assertThat(person.get("/cohorts/clinic/patients").status())
          .isEqualTo(name.equals("nurse") ? 200 : 403);
    }
  }

  @Test
  void anUnreachableDatabaseGetsOneLine() throws Exception {
    Map<String, String> environment =
        Map.of(
            "RISKSET_DATABASE_URL",
            "jdbc:postgresql://127.0.0.1:" + EmbeddedPostgres.freePort() + "/riskset");
    assertThat(Product.launch("serve", folder, EmbeddedPostgres.freePort(), environment).ends(1))
        .hasLineCount(1)
        .contains("RISKSET_DATABASE_URL");
  }

  private void importAndExport(int port, String token) throws Exception {
    Map<String, String> environment = Map.of("RISKSET_TOKEN", token);
    String url = "--url=http://127.0.0.1:" + port;
    String sample = Client.resource("samples/heart/data.csv");
    String good = Files.writeString(folder.resolve("good.csv"), sample).toString();
    String bad =
        Files.writeString(
                folder.resolve("bad.csv"), sample + "104,1930-01-01,soon,,1974-01-01,0,40,0\n")
            .toString();
    Path saved = folder.resolve("saved.csv");
    assertThat(Product.run(port, environment, "import", url, "heart", good).ends(0))
        .contains("103 rows: 0 events appended");
    assertThat(Product.run(port, environment, "import", url, "heart", bad).ends(3))
        .contains("1 row: \"soon\" in \"accepted\". It is not a date.", "(row 105)");
    Product.run(port, environment, "import", url, "heart", bad, "--skip", "--problems=" + saved)
        .ends(4);
    assertThat(saved).content().contains("105,accepted,soon");
    Product.run(
            port,
            environment,
            "export",
            url,
            "heart",
            "rows?where=age>=50",
            saved.toString(),
            "--portuguese")
        .ends(0);
    assertThat(
            Product.run(port, environment, "export", url, "hearth", "rows", saved.toString())
                .ends(1))
        .contains("no cohort");
    assertThat(saved).content().contains("patient;start;stop");
  }
}
