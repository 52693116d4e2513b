package org.riskset.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.api.Events;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.app.postgres.ProgramRun;
import org.riskset.cohort.Ward;
import org.riskset.db.PrivateFiles;

/** Two processes on one external PostgreSQL, under a role that cannot alter the log. */
@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class NodesIT {
  private static final String MAPPING =
      "{'layout': 'patients', 'patient': 'id', 'entry': 'entered', 'end': 'ended'}";

  private static Installation site;
  private static Product first;
  private static Product second;

  private Client here;
  private Client there;

  @BeforeAll
  static void start(TestRun run) throws Exception {
    site = run.installationWithOwnCluster();
    assertThat(site.node(Product.freePort()).ends(1)).hasLineCount(1).contains("./riskset migrate");
    site.migrate();
    first = site.node(Product.freePort());
    second = site.node(Product.freePort());
    first.ready();
    second.ready();
    assertThat(first.output() + second.output())
        .doesNotContain("Incident")
        .containsOnlyOnce("the first password is in");
  }

  @AfterAll
  static void stop() throws IOException {
    site.close();
  }

  @BeforeEach
  void createCohort() {

    here = first.admin().create(Ward.JSON);
    there = second.admin().cohort(here.id());
  }

  @Test
  void aWriteToOneIsInTheNextReadFromTheOther() {
    for (int i = 1; i <= 30; i++) {
      long position =
          (i % 2 == 0 ? here : there).append(Events.entry("p" + i, 0), Events.death("p" + i, i));
      Matching.check(
          (i % 2 == 0 ? there : here).read("analyses/kaplan-meier"),
          "{'position': %d, 'groups': [{'events': %d}]}".formatted(position, i));
    }
    here.post("erasures", "{'patient': 'p7', 'reason': 'asked'}").json(200);
    assertThat(there.get("rows").text()).contains("erased-6").doesNotContain("\"p7\"");
  }

  @Test
  void streamsAndRevocationsCross() {
    JsonNode token =
        here.post(
                "/api/v1/tokens",
                "{'name': 'screen', 'role': 'viewer', 'cohorts': ['" + here.id() + "']}")
            .json(201);
    Client screen = there.as(token.get("token").asText());
    try (Stream<String> lines =
        Client.send(screen.request("stream"), HttpResponse.BodyHandlers.ofLines()).body()) {
      Iterator<String> positions =
          lines
              .filter(line -> line.startsWith("data:"))
              .map(line -> line.replaceAll("\\D", ""))
              .iterator();
      assertThat(positions.next()).isEqualTo("1");
      here.append(Events.entry("p", 0));
      assertThat(positions.next()).isEqualTo("2");

      assertThat(
              here.send("DELETE", "/api/v1/tokens/" + token.get("id").asText(), new byte[0])
                  .status())
          .isEqualTo(204);
      screen.get("").refused(401, "token");
      here.append(Events.death("p", 1));
      assertThat(positions.hasNext()).isFalse();
    }
  }

  @Test
  void aSessionBegunOnOneHoldsOnTheOtherUntilItEnds() {
    Surfer browser = new Surfer(here);
    assertThat(browser.signIn(here.addPerson("recorder"), Surfer.PASSWORD).status()).isEqualTo(303);
    String cookies = browser.cookies();
    assertThat(there.as(null).get("/cohorts/" + here.id(), "Cookie", cookies).status())
        .isEqualTo(200);
    // The form comes from one node, and goes to the other.
    String csrf =
        browser.get("/login").text().replaceAll("(?s).*name=\"csrf\" value=\"(\\w+)\".*", "$1");
    assertThat(
            there
                .as(null)
                .send(
                    "POST",
                    "/logout",
                    ("csrf=" + csrf).getBytes(UTF_8),
                    "Cookie",
                    browser.cookies(),
                    "Content-Type",
                    "application/x-www-form-urlencoded")
                .status())
        .isEqualTo(303);
    assertThat(here.as(null).get("/cohorts/" + here.id(), "Cookie", cookies).status())
        .isEqualTo(303);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "update event set type = 'x'",
        "delete from event",
        "truncate event",
        "drop table event",
        "alter table event disable trigger append_only",
        "set session_replication_role = replica",
        "delete from cohort",
        "delete from patient",
        "delete from access_record",
        "delete from flyway_schema_history",
        "create table other ()"
      })
  void theServicesRoleIsRefused(String command) {
    assertThatThrownBy(() -> EmbeddedPostgresTest.ask(site.database("service"), command))
        .hasMessageFindingMatch("permission denied|must be owner");
  }

  @Test
  void killingOneInTheMiddleOfAnImportLosesNothing() throws Exception {
    int patients = 40_000;
    String file =
        IntStream.range(0, patients)
            .mapToObj(i -> i + ",2020-01-01,2020-02-01\n")
            .collect(Collectors.joining("", "id,entered,ended\n", ""));
    try (Writers writers = new Writers(here, there)) {
      writers.awaitProgress();
      String job =
          here.upload("imports", file, MAPPING, "Prefer", "respond-async").header("Location");
      // The import stops at this lock once its events are written, so the kill finds it half-way.
      try (Connection owner = site.connect("owner")) {
        owner.setAutoCommit(false);
        owner.createStatement().execute("lock table import in share mode");
        Patience.until(
            "the other node sees it write",
            () ->
                there.read(job).get("state").asText().equals("writing")
                    && there.read(job).get("done").asInt() > patients / 4);
        first.kill();
      }
      writers.finishAndCheck(there);
      assertThat(there.read("imports").get("imports")).isEmpty();
      there.get("patients/0").refused(404, "no patient");

      EmbeddedPostgresTest.ask(
          site.database("owner"), "update import_job set updated_at = now() - interval '1 minute'");
      Matching.check(there.read(job), "{'state': 'interrupted'}");
      Matching.check(
          there.upload("imports", file, MAPPING).json(200), "{'enrolled': " + patients + "}");
    } finally {
      first = site.node(first.port).ready();
    }
  }

  @Test
  void aFeedRunsOnceAndSurvivesAKillInTheMiddleOfAFile() throws Exception {
    for (int file = 1; file <= 3; file++) {
      String prefix = "f" + file + "-";
      Files.writeString(
          site.inbox().resolve(file + ".csv"),
          IntStream.range(0, 200)
              .mapToObj(i -> prefix + i + ",2020-01-01,2020-02-01\n")
              .collect(Collectors.joining("", "id,entered,ended\n", "")));
    }
    here.post("feeds", "{'source': 'inbox', 'schedule': '0 0 29 2 *', 'mapping': " + MAPPING + "}")
        .json(201);
    boolean firstRunsIt = killWhileStoringTheSecondFile();
    Product killed = firstRunsIt ? first : second;
    Client survivor = firstRunsIt ? there : here;
    try {
      Matching.check(survivor.read("imports"), "{'imports': [{'file': '1.csv'}]}");
      assertThat(scratchFolders(killed)).hasSize(1);
      EmbeddedPostgresTest.ask(
          site.database("owner"), "update feed_run set renewed_at = now() - interval '2 minutes'");
      Patience.until(
          "the other node finishes the work",
          () -> survivor.read("feeds/inbox").at("/lastRun/state").asText().equals("done"));
    } finally {
      Product again = site.node(killed.port).ready();
      first = firstRunsIt ? again : first;
      second = firstRunsIt ? second : again;
    }
    assertThat(scratchFolders(killed)).isEmpty();
    Matching.check(
        here.read("feeds/inbox/runs"),
        "{'runs': [{'attempt': 2, 'totals': {'files': 2}}, {'state': 'interrupted', 'totals': {'files': 1}}]}");
    Matching.check(
        there.read("imports"),
        "{'position': 1201, 'imports': [{'file': '1.csv'}, {'file': '2.csv'}, {'file': '3.csv'}]}");
    here.verify();
  }

  /**
   * Makes the feed due, and kills its node after the second file's events are written and before
   * they commit. Returns whether that was the first node.
   */
  private static boolean killWhileStoringTheSecondFile() throws Exception {
    try (Connection owner = site.connect("owner");
        Statement sql = owner.createStatement()) {
      sql.execute(
          """
          select pg_advisory_lock(22);
          create function hold() returns trigger language plpgsql as $$ begin
            while not pg_try_advisory_xact_lock(22) loop perform pg_sleep(0.02); end loop;
            return new;
          end $$;
          create trigger hold after insert on feed_file for each row when (new.name = '2.csv')
            execute function hold();
          update feed set next_due = now()
          """);
      Patience.until(
          "the second file is held",
          () ->
              sql.executeQuery(
                      "select from pg_locks where relation = 'feed_file'::regclass and mode = 'RowExclusiveLock' and (select count(*) from feed_file) = 1")
                  .next());
      boolean firstRunsIt = !scratchFolders(first).isEmpty();
      assertThat(scratchFolders(firstRunsIt ? second : first)).isEmpty();
      (firstRunsIt ? first : second).kill();
      return firstRunsIt;
    }
  }

  private static List<Path> scratchFolders(Product node) throws IOException {
    try (Stream<Path> uploads =
        Files.list(site.folder.resolve("node-" + node.port + "/uploads.tmp"))) {
      return uploads.filter(path -> path.toString().contains("/feed-")).toList();
    }
  }

  @Test
  void cutConnectionsGive503AndHeal() throws Exception {
    Client viewer = here.grant("viewer");
    Surfer nurse = new Surfer(here);
    nurse.signIn(here.addPerson("recorder"), Surfer.PASSWORD);
    try (Writers writers = new Writers(here, there)) {
      for (int cut = 0; cut < 5; cut++) {
        writers.awaitProgress();
        site.relay.cut();
      }
      site.relay.leadTo(0);
      site.relay.cut();
      try {
        writers.await503();
        assertThat(first.isReady()).isFalse();
        assertThat(first.admin().get("/q/health/live").status()).isEqualTo(200);
        for (String path :
            List.of("", "analyses/kaplan-meier", "reports", "/api/v1/cohorts", "/api/v1/users")) {
          here.get(path).refused(503, "database");
        }
        viewer.get("analyses/kaplan-meier").refused(503, "database");
        Client.Reply page = nurse.get("/cohorts/" + here.id());
        assertThat(page.status()).isEqualTo(503);
        assertThat(page.text()).contains("<html", "database is not available");
        assertThat(new Surfer(here).signIn("admin", Surfer.PASSWORD).status()).isEqualTo(503);
      } finally {
        site.relay.leadTo(site.port());
      }
      writers.awaitProgress();
      settle();
      writers.finishAndCheck(there);
    }
  }

  @Test
  void aDatabaseThatFallsSilentIsGivenUp() throws Exception {
    try (Writers writers = new Writers(here, there)) {
      writers.awaitProgress();
      site.relay.silence();
      writers.await503();
      writers.awaitProgress();
      site.relay.cut();
      settle();
      writers.finishAndCheck(here);
    }
  }

  @Test
  void anAppendWaitsForALockLongerThanForASilentDatabase() throws Exception {
    CompletableFuture<Long> append;
    try (Connection owner = site.connect("owner")) {
      owner.setAutoCommit(false);
      owner.createStatement().execute("select from cohort for no key update");
      append = CompletableFuture.supplyAsync(() -> here.append(Events.entry("p", 0)));
      owner.createStatement().execute("select pg_sleep(6)");
      assertThat(append).isNotDone();
    }
    assertThat(append.get()).isEqualTo(2);
  }

  @Test
  void aNodeDropsItsMemoryWhenTheDatabaseGoesBack() throws Exception {
    here.append(Events.entry("kept", 0), Events.death("kept", 9));
    Path copy = site.folder.resolve("copy");
    site.whileStopped(
        cluster ->
            assertThat(
                    ProgramRun.run(List.of("cp", "-a", cluster.toString(), copy.toString()))
                        .succeeded())
                .isTrue());
    settle();
    here.append(Events.entry("lost", 0), Events.death("lost", 3));
    String question = "analyses/kaplan-meier?times=5";
    Client.Reply before = here.get(question);
    Matching.check(before.json(200), "{'position': 5, 'groups': [{'table': [{'estimate': 0.5}]}]}");
    there.read(question);

    site.whileStopped(
        cluster -> {
          PrivateFiles.delete(cluster);
          Files.move(copy, cluster);
        });
    settle();
    // The same position, with another history.
    there.append(Events.entry("other", 0), Events.death("other", 7));
    Matching.check(
        here.get(question, "If-None-Match", before.header("ETag")).json(200),
        "{'position': 5, 'groups': [{'table': [{'estimate': 1}]}]}");
    Patience.until(
        "the node that nobody asks notices", () -> second.metric("riskset_log_rewinds_total") > 0);
    assertThat(second.output()).contains("drops its memory");
    here.verify();
    there.verify();
  }

  @Test
  void aNewerDatabaseIsRefused() throws Exception {
    Database owner = site.database("owner");
    EmbeddedPostgresTest.ask(
        owner,
        "insert into flyway_schema_history values (999, '999', 'later', 'SQL', 'V999__later.sql', 0, 'owner', now(), 0, true)");
    try {
      assertThat(site.node(Product.freePort()).ends(1))
          .hasLineCount(1)
          .contains("version 999", "newer Riskset");
      assertThat(site.run("owner", "rebuild").ends(1)).contains("newer Riskset");
    } finally {
      EmbeddedPostgresTest.ask(owner, "delete from flyway_schema_history where version = '999'");
    }
  }

  private static void settle() throws Exception {
    first.settle();
    second.settle();
  }
}
