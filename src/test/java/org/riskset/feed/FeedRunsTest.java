package org.riskset.feed;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.file.Files;
import java.sql.Connection;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;
import org.riskset.app.Patience;
import org.riskset.app.TestDatabase;

@QuarkusTest
class FeedRunsTest extends WithFeed {
  @Test
  void eachFileIsImportedOnceAndADryRunLeavesItWaiting() throws Exception {
    define("");
    drop("monday.csv", row("a", 1));
    drop("tuesday.csv", row("a", 1), row("b", 2));
    drop("same.csv", row("b", 2));
    assertThat(states(run("dryRun=true"))).hasSize(3);
    assertThat(patients()).isEmpty();

    JsonNode run = run("");
    assertThat(states(run))
        .containsExactly("monday.csv imported", "tuesday.csv imported", "same.csv unchanged");
    Matching.check(run, "{'state': 'done', 'totals': {'files': 3, 'appended': 4, 'enrolled': 2}}");
    assertThat(states(run(""))).isEmpty();
    assertThat(patients()).containsExactly("a 1", "b 2");
    Matching.check(
        cohort.read("imports"),
        "{'imports': [{'file': 'monday.csv', 'recordedBy': 'admin-token (feed inbox)'}, {'file': 'tuesday.csv'}]}");
    assertThat(troubles()).isEmpty();
    assertThat(scratchFolders()).isEmpty();
  }

  @Test
  void aRefusedFileBlocksNothingAndIsRetriedWithTheMendedMapping() throws Exception {
    define("");
    drop("bad.csv", row("a", "none"));
    Files.write(inbox.resolve("empty.csv"), new byte[0]);
    drop("good.csv", row("b", 2));
    assertThat(states(run("")))
        .containsExactly("bad.csv refused", "good.csv imported", "empty.csv refused");
    assertThat(states(run(""))).isEmpty();
    assertThat(troubles()).containsExactly("refused");
    Matching.check(
        cohort.read("feeds/inbox/files/1"),
        "{'open': true, 'report': {'problems': [{'row': 2, 'value': 'none', 'patient': 'a'}]}}");
    assertThat(cohort.get("feeds/inbox/files/1?format=csv").text())
        .contains("2,x,none,a,bad-value");

    cohort.post("feeds/inbox/dismissals", "{'files': [3]}").json(200);
    String mended = MAPPING.replace("'x'}", "{'column': 'x', 'missing': ['none']}}");
    cohort.put("feeds/inbox", "{'mapping': " + mended + "}").json(200);
    assertThat(states(run("retry=true"))).containsExactly("bad.csv imported");
    assertThat(patients()).containsExactlyInAnyOrder("a null", "b 2");
    assertThat(troubles()).isEmpty();
  }

  @Test
  void aMendedFileTakesThePlaceOfTheRefusedOne() throws Exception {
    define("");
    drop("week.csv", row("a", "none"));
    run("");
    Files.delete(inbox.resolve("week.csv"));
    assertThat(run("retry=true").get("notes").toString()).contains("did not deliver again: 1");
    assertThat(troubles()).containsExactly("refused");
    drop("week.csv", row("a", 1));
    assertThat(states(run(""))).containsExactly("week.csv imported");
    assertThat(troubles()).isEmpty();
  }

  @Test
  void anOlderFileNeverCorrectsWhatALaterOneRecorded() throws Exception {
    define("'onConflict': 'correct'");
    drop("1.csv", row("a", 1));
    drop("2.csv", row("a", 2), row("b", "none"));
    drop("3.csv", row("a", 3));
    run("");
    assertThat(patients()).containsExactly("a 3");
    cohort.put("feeds/inbox", "{'onProblem': 'skip'}").json(200);
    for (int again = 0; again < 2; again++) {
      assertThat(run("retry=true").get("notes").toString()).contains("corrects nothing");
    }
    drop("copy of 1.csv", row("a", 1));
    run("");
    assertThat(patients()).containsExactly("a 3");
  }

  @Test
  void patientsLeftOutAreATroubleUntilThoseSameProblemsAreDismissed() throws Exception {
    define("'onProblem': 'skip'");
    drop("all.csv", row("a", 1), row("b", "none"));
    Matching.check(run(""), "{'totals': {'enrolled': 1, 'skipped': 1}}");
    assertThat(troubles()).containsExactly("left-out");
    cohort.post("feeds/inbox/dismissals", "{'files': [1]}").json(200);
    drop("all.csv", row("a", 1), row("c", 3), row("b", "none"));
    Matching.check(run(""), "{'totals': {'enrolled': 1, 'skipped': 1}}");
    assertThat(troubles()).isEmpty();
    drop("all.csv", row("b", "none"), row("d", "none"));
    run("");
    assertThat(troubles()).containsExactly("left-out");
  }

  @Test
  void aRetractedImportPausesItsFeedAndComesBackOnlyOnRequest() throws Exception {
    define("'schedule': '0 7 * * *'");
    drop("wrong.csv", row("a", 1));
    run("");
    cohort.post("imports/1/retraction", "{'reason': 'another study'}").json(200);
    Matching.check(
        cohort.read("feeds/inbox"),
        "{'paused': true, 'nextDue': null, 'troubles': ['retracted', 'refused']}");
    cohort.post("feeds/inbox/runs", "").refused(409, "paused");

    assertThat(cohort.put("feeds/inbox", "{'paused': false}").json(200).get("nextDue").isTextual())
        .isTrue();
    assertThat(states(run(""))).isEmpty();
    drop("wrong.csv", row("a", 1));
    assertThat(states(run(""))).containsExactly("wrong.csv refused");
    assertThat(patients()).isEmpty();
    assertThat(states(run("retry=true"))).containsExactly("wrong.csv imported");
    assertThat(troubles()).isEmpty();
  }

  @Test
  void missedTimesMakeOneRunAndEmptyRunsAreNotKept() throws Exception {
    define("'schedule': '0 0 29 2 *'");
    drop("a.csv", row("a", 1));
    for (int run = 0; run < 4; run++) {
      runOnSchedule();
    }
    scheduler.look();
    Matching.check(
        cohort.read("feeds/inbox/runs"),
        "{'runs': [{'run': 4, 'requestedBy': null}, {'run': 1, 'totals': {'files': 1}}]}");
    assertThat(Instant.parse(cohort.read("feeds/inbox").get("nextDue").asText()))
        .isAfter(Instant.now());
  }

  @Test
  void oldRunsGoButNotTheirReceiptsOrOpenFiles() throws Exception {
    define("");
    drop("good.csv", row("a", 1));
    run("");
    drop("bad.csv", row("b", "none"));
    run("");
    sql("update feed_run set ended_at = now() - interval '91 days'");
    run("");
    Matching.check(cohort.read("feeds/inbox/runs"), "{'runs': [{'run': 3}, {'run': 2}]}");
    assertThat(states(run(""))).isEmpty();
  }

  /** The node is alive, but has been taken for dead while it waited for the cohort's lock. */
  @Test
  void aRunThatLostItsLeaseStoresNothing() throws Exception {
    define("");
    drop("a.csv", row("a", 1));
    try (Connection blocker = TestDatabase.asOwner()) {
      blocker.setAutoCommit(false);
      blocker.createStatement().execute("lock table import in share mode");
      cohort.post("feeds/inbox/runs", "").json(202);
      Patience.until(
          "the import waits",
          () ->
              blocker
                  .createStatement()
                  .executeQuery("select from pg_locks where not granted")
                  .next());
      cohort.post("feeds/inbox/runs", "").refused(409, "still under way");
      sql("update feed_run set lease = 'other', renewed_at = now() - interval '2 minutes'");
    }
    scheduler.look();
    Matching.check(ended("feeds/inbox/runs/2"), "{'attempt': 2, 'files': [{'state': 'imported'}]}");
    Matching.check(cohort.read("feeds/inbox/runs/1"), "{'state': 'interrupted', 'files': []}");
    assertThat(cohort.read("imports").get("imports")).hasSize(1);
  }

  @Test
  void aRunThatKeepsKillingItsNodeFails() throws Exception {
    define("");
    sql(
        "insert into feed_run (feed, number, state, dry_run, retry, attempt, started_at, renewed_at) select key, 1, 'running', false, false, 3, 'epoch', 'epoch' from feed");
    scheduler.look();
    Matching.check(cohort.read("feeds/inbox/runs"), "{'runs': [{'state': 'failed'}]}");
    assertThat(troubles()).containsExactly("failing");
  }

  @Test
  void anErasureReachesNamesNotesAndReportsAndLaterRunsKeepItSo() throws Exception {
    define("'onProblem': 'skip'");
    drop("first.csv", row("MRN-4471", 1), row("b", 1));
    drop("about MRN-4471.csv", row("MRN-4471", "none"));
    drop("other.csv", row("c", "none"));
    Files.createSymbolicLink(inbox.resolve("MRN-4471.csv"), inbox.resolve("missing"));
    assertThat(run("").get("notes").toString()).contains("MRN-4471");
    assertThat(TestDatabase.tablesWith("mrn-4471")).contains("feed_run", "feed_file");

    cohort.post("erasures", "{'patient': 'MRN-4471', 'reason': 'asked'}").json(200);
    Matching.check(
        cohort.read("feeds/inbox/files/2"), "{'name': 'about [erased].csv', 'report': null}");
    cohort.get("feeds/inbox/files/2?format=csv").refused(404, "erasure");
    assertThat(cohort.read("feeds/inbox/files/3").at("/report/problems")).hasSize(1);
    Files.delete(inbox.resolve("MRN-4471.csv"));
    drop("twice.csv", row("MRN-4471", 1), row("MRN-4471", 1));
    run("");
    assertThat(TestDatabase.tablesWith("mrn-4471")).isEmpty();
  }
}
