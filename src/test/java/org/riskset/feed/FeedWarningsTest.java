package org.riskset.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Postbox;
import org.riskset.Surfer;
import org.riskset.db.PrivateFiles;
import org.riskset.feed.run.FeedScheduler;
import org.riskset.notice.NoticeSender;

@QuarkusTest
class FeedWarningsTest extends WithFeed {
  @Inject NoticeSender sender;

  @Test
  void silenceShowsWhereverFiguresDoAndEndsWithNewData() throws Exception {
    define("'silentAfterHours': 24");
    drop("a.csv", row("a", 1));
    run("");
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'R', 'sections': [{'title': 'S', 'analysis': 'summary'}]}")
        .json(201);
    Client viewer = cohort.grant("viewer");
    String before = viewer.get("analyses/summary").header("ETag");

    sql("update feed set arrived_at = '2020-03-01 12:00Z'");
    run(""); // it succeeds, and brings nothing
    String words = "has fallen silent. It last brought data on 1 Mar 2020.";
    Client.Reply answer = viewer.get("analyses/summary", "If-None-Match", before);
    assertThat(answer.json(200).get("warnings").findValuesAsText("code")).contains("stale-data");
    assertThat(answer.header("Riskset-Stale-Feeds")).isEqualTo("inbox");
    assertThat(viewer.get("analyses/summary?asOf=2").text()).doesNotContain("stale-data");
    Matching.check(viewer.read(""), "{'feedWarnings': [{'feed': 'inbox', 'trouble': 'silent'}]}");
    cohort.put("", cohort.read("").toString()).json(200);
    scheduler.look();
    assertThat(cohort.get("/q/metrics").text())
        .contains("riskset_feeds_troubled{trouble=\"silent\"} 1");
    Surfer reader = new Surfer(cohort);
    reader.signIn(cohort.addPerson("viewer"), Surfer.PASSWORD);
    for (String page :
        List.of("", "/dashboards/main/wall", "/analyses/summary", "/feed-warnings")) {
      assertThat(reader.get("/cohorts/" + cohort.id() + page).text()).as(page).contains(words);
    }
    assertThat(reader.get("/").text()).contains("Data may be missing");
    cohort.post("reports/r/editions", "").json(201);

    drop("b.csv", row("b", 1));
    run("");
    assertThat(viewer.read("").get("feedWarnings")).isEmpty();
    assertThat(viewer.get("analyses/summary").header("Riskset-Stale-Feeds")).isNull();
    cohort.post("reports/r/editions", "").json(201);
    assertThat(viewer.get("reports/r/editions/1?format=html").text())
        .contains("Data may be missing", words);
    assertThat(viewer.read("reports/r/editions/1").at("/feedWarnings/0").asText()).endsWith(words);
    Matching.check(viewer.read("reports/r/editions/1/verification"), "{'ok': true}");
    assertThat(viewer.read("reports/r/editions/2").get("feedWarnings")).isEmpty();
  }

  @Test
  void theDefaultLimitFollowsTheSchedule() {
    Map.of("*/5 * * * *", 84, "0 7 * * MON-FRI", 108, "0 7,19 * * MON", 234, "0 7 1 * *", 1116)
        .forEach(
            (cron, hours) ->
                assertThat(
                        Duration.between(
                                Instant.now().minusSeconds(600),
                                Instant.parse(
                                    define("'schedule': '" + cron + "'").get("silentAt").asText()))
                            .toHours())
                    .as(cron)
                    .isEqualTo((long) hours));
  }

  @Test
  void aRunThatNoNodeStartsIsOverdue() throws Exception {
    define("'schedule': '0 7 * * *'");
    FeedScheduler held = scheduler;
    synchronized (held) {
      sql("update feed set next_due = now() - interval '14 minutes'");
      assertThat(troubles()).isEmpty();
      sql("update feed set next_due = now() - interval '16 minutes'");
      assertThat(troubles()).containsExactly("overdue");
    }
    scheduler.look();
    ended("feeds/inbox/runs/1");
    assertThat(troubles()).isEmpty();
  }

  @Test
  void eachEpisodeIsMailedOnceWithNoPatientData() throws Exception {
    int port = ConfigProvider.getConfig().getValue("quarkus.mailer.port", Integer.class);
    try (Postbox postbox = new Postbox(port)) {
      define("'recipients': ['ana@example.org']");
      drop("MRN-77.csv", row("MRN-77", "none"));
      runAndMail();
      runAndMail();
      assertThat(postbox.letters)
          .singleElement()
          .asString()
          .contains("has a file that is not imported", "/cohorts/" + cohort.id() + "/feeds/inbox")
          .doesNotContain("MRN");

      cohort.post("feeds/inbox/dismissals", "{'files': [1]}").json(200);
      for (int flap = 0; flap < 2; flap++) {
        PrivateFiles.delete(inbox);
        runAndMail();
        Matching.check(
            cohort.read("feeds/inbox"),
            "{'troubles': ['failing'], 'lastRun': {'state': 'failed'}}");
        Files.createDirectory(inbox);
        runAndMail();
      }
      assertThat(postbox.letters).hasSize(2).last().asString().contains("is failing");

      sql("update feed set calm_since = now() - interval '61 minutes'");
      scheduler.look();
      PrivateFiles.delete(inbox);
      runAndMail();
      assertThat(postbox.letters).hasSize(3);
      assertThat(
              postbox.letters.stream()
                  .map(text -> text.replaceFirst("(?s).*Message-ID: (\\S+).*", "$1")))
          .doesNotHaveDuplicates();
    }
  }

  private void runAndMail() throws Exception {
    run("");
    scheduler.look();
    sender.sendDue(Instant.now());
  }
}
