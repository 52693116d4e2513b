package org.riskset.feed;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;

@QuarkusTest
class FeedSettingsTest extends WithFeed {
  @Test
  void aFeedIsDefinedChangedAndDeletedOnTheRecord() {
    assertThat(cohort.read("/api/v1/sources").get("sources").toString())
        .contains("{\"name\":\"inbox\",\"kind\":\"folder\"}");
    JsonNode read = define("'schedule': '0 7 * * MON'");
    Matching.check(
        read, "{'id': 'inbox', 'owner': 'admin-token', 'onProblem': 'refuse', 'troubles': []}");
    Matching.check(define(""), "{'id': 'inbox-2', 'nextDue': null, 'silentAt': null}");
    cohort.put("feeds/inbox", read.toString()).json(200);
    Matching.check(
        cohort.put("feeds/inbox", "{'schedule': null}").json(200),
        "{'nextDue': null, 'mapping': {'patient': 'id'}}");
    cohort.put("feeds/inbox", read.toString()).refused(409, "has changed since");
    cohort.put("feeds/inbox", "{'source': 'other'}").refused(422, "cannot change");
    assertThat(cohort.send("DELETE", "feeds/inbox", new byte[0]).status()).isEqualTo(204);
    cohort.get("feeds/inbox").refused(404, "no feed");
    assertThat(
            cohort
                .read("/api/v1/access?action=feed&cohort=" + cohort.id())
                .findValuesAsText("detail"))
        .contains("inbox: defined, from the source inbox", "inbox: changed", "inbox: deleted");
  }

  @Test
  void whatCannotWorkIsRefusedWhenItIsSaved() {
    cohort
        .post("feeds", "{'source': 'inbx', 'mapping': " + MAPPING + "}")
        .refused(422, "Did you mean");
    cohort.post("feeds", "{'source': 'inbox'}").refused(400, "mapping is required");
    define(cohort, "'shedule': '0 7 * * *'").refused(400, "schedule");
    define(cohort, "'schedule': 'daily'").refused(422, "names no time");
    define(cohort, "'recipients': ['ana']").refused(422, "not an e-mail address");
    define(cohort, "'id': '../x'").refused(422, "lower-case");
    define(cohort, "'schedule': '0 7 * * MON-FRI', 'silentAfterHours': 48")
        .refused(422, "72 hours");
    withMapping("'x': 'x'", "'y': 'x'").refused(422, "y");
    withMapping("'death'", "'stroke'").refused(422, "stroke");
    withMapping("'x': 'x'", "'ward': {'column': 'w', 'values': {'1': 'Z'}}").refused(422, "Z");
    withMapping("'patient': 'id', ", "").refused(422, "ids");
    assertThat(cohort.read("feeds").get("feeds")).isEmpty();
    withMapping("'x': 'x'", "'x': ' Dose; \\\"mg\\\", 1,5'").json(201);
    cohort.post("feeds/inbox/runs", "{'dryRun': true}").refused(400, "dryRun");
  }

  private Client.Reply withMapping(String usual, String other) {
    return cohort.post(
        "feeds", "{'source': 'inbox', 'mapping': " + MAPPING.replace(usual, other) + "}");
  }

  @Test
  void feedsAndRequestedRunsAreLimited() throws Exception {
    for (int feed = 0; feed < 20; feed++) {
      define("");
    }
    define(cohort, "").refused(413, "at most 20 feeds");
    sql(
        "insert into feed_run (feed, number, state, requested_by, dry_run, retry, attempt, ended_at) select key, n, 'done', 'ana', true, false, 1, now() from feed, generate_series(1, 30) n");
    cohort.post("feeds/inbox/runs", "").refused(429, "30 times an hour");
  }

  @Test
  void aSourceIsOpenedToACohortOnlyByAnAdminOfTheServer() {
    Client own = cohort.grant("admin");
    define(own, "").refused(403, "whole server");
    define("");
    define(own, "").json(201);
  }

  @Test
  void aRecorderOfSomeSitesSeesHowAFeedStandsButNotItsRuns() throws Exception {
    define("");
    drop("a.csv", row("a", "none"));
    run("");
    Client local = cohort.grant("recorder", "Porto");
    Matching.check(local.read("feeds/inbox"), "{'troubles': ['refused'], 'lastRun': null}");
    for (String path : List.of("runs", "runs/1", "files", "files/1")) {
      local.get("feeds/inbox/" + path).refused(403, "any site");
    }
    local.post("feeds/inbox/runs", "").refused(403, "any site");
    cohort.grant("recorder").read("feeds/inbox/files/1");
    Matching.check(
        cohort.read("/api/v1/access?action=read-feed-report&cohort=" + cohort.id()),
        "{'entries': [{'who': 'recorder token', 'detail': 'inbox: file 1'}]}");
  }

  @Test
  void aFeedStopsWithItsOwnerUntilSomeoneTakesItOver() throws Exception {
    JsonNode token =
        cohort.post("/api/v1/tokens", "{'name': 'former-owner', 'role': 'admin'}").json(201);
    define(cohort.as(token.get("token").asText()), "'schedule': '0 7 * * *'").json(201);
    cohort.send("DELETE", "/api/v1/tokens/" + token.get("id").asText(), new byte[0]);
    drop("a.csv", row("a", 1));
    sql("update feed set next_due = now()");
    scheduler.look();
    Matching.check(
        cohort.read("feeds/inbox"),
        "{'owner': null, 'nextDue': null, 'lastRun': null, 'troubles': ['no-owner']}");
    cohort.post("feeds/inbox/runs", "").refused(409, "owner");

    Matching.check(cohort.put("feeds/inbox", "{}").json(200), "{'owner': 'admin-token'}");
    scheduler.look();
    assertThat(states(ended("feeds/inbox/runs/1"))).containsExactly("a.csv imported");
  }
}
