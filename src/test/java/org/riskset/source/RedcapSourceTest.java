package org.riskset.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.base.Refusal;
import org.riskset.source.StandIn.Ending;
import org.riskset.source.StandIn.Reply;
import org.riskset.source.StandIn.Request;

class RedcapSourceTest {
  /** Synthetic. */
  private static final String PROJECT =
      """
      study_id,redcap_repeat_instance,redcap_data_access_group,note,visit_complete
      1,,porto,"Maria said ""no"",
      and left",2
      1,1,porto,ran out of server memory,2
      a&b=ç,,recife,,0
      3,,recife,<html>,1
      3,1,recife,,2
      4,,porto,,2
      """;

  private static final Predicate<Request> ANY = asking(RedcapStandIn.TOKEN);
  private static final Predicate<Request> BATCH = asking("csv");
  private static final Predicate<Request> IDS = asking("study_id");
  private static final String NO_MEMORY =
      "<b>Fatal error</b>{\"error\":\"REDCap ran out of server memory. The request cannot be processed.\"}";

  private final TestTime time = new TestTime();
  @AutoClose private final RedcapStandIn redcap = new RedcapStandIn(PROJECT);
  private RecordingRun run;

  private static Predicate<Request> asking(String value) {
    return request -> request.form().containsValue(value);
  }

  @BeforeEach
  void makeRun(@TempDir Path scratch) {
    run = new RecordingRun(scratch);
  }

  private Sources source(String... more) {
    return time.declare(redcap.declaration("lab"), more);
  }

  private void assertWholeProjectArrives(String... settings) {
    assertThat(run.fetch(source(settings))).containsExactly(entry("lab.csv", PROJECT));
    assertThat(run.notes).isEmpty();
  }

  private List<List<String>> batches() {
    return redcap.requests().stream().filter(BATCH).map(RedcapStandIn::recordsOf).toList();
  }

  @Test
  void batchesAreJoinedIntoTheWholeExport() {
    assertWholeProjectArrives("batch-size", "3", "url", redcap.origin() + "/api");
    assertThat(batches()).containsExactly(List.of("1", "a&b=ç", "3"), List.of("4"));
    assertThat(redcap.requests().get(2).form())
        .contains(
            entry("type", "flat"),
            entry("rawOrLabel", "raw"),
            entry("exportDataAccessGroups", "true"));
    assertThat(time.pauses).hasSize(2);
  }

  @Test
  void byteOrderMarksAndAMissingLastLineBreakDoNotSpoilTheJoin() {
    redcap.always(BATCH, reply -> reply.edited(text -> "\uFEFF" + text.strip()));
    assertThat(run.fetch(source("batch-size", "1"))).containsValue("\uFEFF" + PROJECT);
  }

  @Test
  void anEmptyProjectDeliversNothingAndSaysSo() {
    redcap.hold("study_id,visit_complete\n");
    assertThat(run.fetch(source())).isEmpty();
    assertThat(run.notes).singleElement().asString().contains("no records");
  }

  @Test
  void aChangeOfColumnsBetweenBatchesIsRefused() {
    redcap.misbehave(
        BATCH,
        1,
        reply -> {
          redcap.hold(PROJECT.replace("note,", "remark,"));
          return reply;
        });
    assertThat(run.failure(source("batch-size", "2"))).contains("fields changed");
    assertThat(run.files).isEmpty();
  }

  @Test
  void aRecordThatIsDeletedMeanwhileIsCounted() {
    String rest = PROJECT.replace("4,,porto,,2\n", "");
    time.meanwhile = () -> redcap.hold(rest);
    assertThat(run.fetch(source("batch-size", "3"))).containsValue(rest);
    assertThat(run.notes).singleElement().asString().endsWith("during the export: 1.");
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 500})
  void batchesShrinkWhenRedcapRunsOutOfMemory(int status) {
    redcap.always(
        BATCH.and(request -> RedcapStandIn.recordsOf(request).size() > 1),
        reply -> Reply.of(status, reply.text() + NO_MEMORY));
    assertWholeProjectArrives();
    assertThat(batches()).extracting(List::size).containsExactly(4, 2, 1, 1, 1, 1);
    redcap.always(BATCH, reply -> Reply.of(status, NO_MEMORY));
    assertThat(run.failure(source())).contains("ran out of memory");
  }

  /** Only the last value of all can be lost unnoticed, and that is a form's status. */
  @Test
  void aReplyThatIsCutOffAnywhereIsFetchedAgain() {
    for (int length = 0; length < PROJECT.length() - 2; length += 5) {
      int kept = length;
      redcap.misbehave(BATCH, 1, reply -> reply.edited(text -> text.substring(0, kept)));
      assertWholeProjectArrives();
    }
    redcap.misbehave(IDS, 1, reply -> reply.edited(text -> text.substring(0, text.indexOf(','))));
    redcap.misbehave(BATCH, 1, reply -> reply.ending(Ending.CUT));
    assertWholeProjectArrives();
  }

  @Test
  void aStalledReplyIsGivenUpAndFetchedAgain() {
    redcap.misbehave(BATCH, 1, reply -> reply.ending(Ending.STALLED));
    assertWholeProjectArrives("timeout", "500ms");
    assertThat(batches()).hasSizeGreaterThan(1);
  }

  @Test
  void recordsThatAreListedButNeverExportedOrNotAskedForAreRefused() {
    redcap.always(BATCH, reply -> Reply.of(200, "\n"));
    assertThat(run.failure(source())).contains("Full Data Set");
    redcap.behave();
    redcap.always(BATCH, reply -> Reply.of(200, PROJECT));
    assertThat(run.failure(source("batch-size", "2"))).contains("not the data that was asked for");
  }

  @Test
  void aRateLimitIsWaitedOut() {
    redcap.misbehave(ANY, 2, reply -> Reply.of(429, "").with("Retry-After", "45"));
    assertWholeProjectArrives();
    assertThat(time.seconds()).startsWith(45L, 45L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          403 | {"error":"Maria may not"}                              | refuses the token  | 1
          200 | ERROR: You do not have permissions to use the API      | refuses the token  | 1
          200 | {"error":"The record Maria is not valid"}              | sent an error      | 1
          200 | Your IP (::1) has been banned due to suspected abuse   | has banned         | 1
          400 | {"error":"The record Maria is not valid"}              | status 400         | 1
          200 | <!DOCTYPE html><h1>REDCap is offline, Maria</h1>       | sent a web page    | 5
          200 | The hostname (Maria) / username could not connect      | is not the data    | 5
          503 | <html>Maria</html>                                     | status 503         | 5
          """)
  void anErrorIsExplainedWithoutBeingQuoted(int status, String body, String cause, int attempts) {
    for (Predicate<Request> step : List.of(ANY, IDS, BATCH)) {
      redcap.behave();
      redcap.requests().clear();
      redcap.always(step, reply -> Reply.of(status, body));
      assertThat(run.failure(source())).contains(cause);
      assertThat(redcap.requests()).filteredOn(step).hasSize(attempts);
      assertThat(run.files).isEmpty();
    }
  }

  @Test
  void theTokenFollowsNoRedirect() {
    try (StandIn other = new StandIn()) {
      redcap.always(ANY, reply -> Reply.redirect(other.origin() + "/api/"));
      assertThat(run.failure(source())).contains("redirects");
      assertThat(other.requests()).isEmpty();
    }
  }

  @Test
  void theCheckTriesTheTokenOnceAndFetchesNoRecord() {
    assertThat(source().check("lab")).hasToString("REDCap 14.5.2 accepts the token.");
    assertThatThrownBy(() -> source("token", "F".repeat(32)).check("lab"))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.detail().toString()).contains("refuses the token"));
    assertThat(redcap.requests())
        .extracting(request -> request.form().get("content"))
        .containsExactly("version", "version");
  }
}
