package org.riskset.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.riskset.source.FhirStandIn.gzip;
import static org.riskset.source.FhirStandIn.outcome;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.base.Refusal;
import org.riskset.outside.WebCall;
import org.riskset.source.StandIn.Ending;
import org.riskset.source.StandIn.Reply;
import org.riskset.source.StandIn.Request;

class FhirSourceTest extends FhirFixture {
  @Test
  void anExportIsAuthorisedStartedDownloadedAndDeleted() {
    assertWholeExportArrives();
    assertThat(fhir.requests())
        .map(Request::toString)
        .containsExactly(
            "GET /fhir/.well-known/smart-configuration",
            "POST /token",
            "GET /fhir/Patient/$export?_type=Encounter,Patient",
            "GET /status",
            "GET /files/Encounter?signature=signed",
            "GET /files/Patient?signature=signed",
            "DELETE /status");
    assertThat(requests(TOKEN).get(0).form())
        .containsEntry("scope", "system/Encounter.read system/Patient.read");
    assertThat(requests(KICK_OFF).get(0).header("Cache-Control")).isEqualTo("no-cache");
    assertThat(run.notes).isEmpty();
  }

  @Test
  void theLevelChoosesTheOperation() {
    assertWholeExportArrives("level", "system");
    assertWholeExportArrives("group", "stroke.1");
    assertThat(requests(KICK_OFF))
        .map(Request::path)
        .containsExactly("/fhir/$export", "/fhir/Group/stroke.1/$export");
  }

  @Test
  void pollingBacksOffUnlessTheServerSaysHowLongToWait() {
    fhir.misbehave(STATUS, 8, reply -> Reply.of(202, ""));
    for (String asked : List.of("120", "0", "Fri, 31 Dec 1999 23:59:59 GMT", "soon")) {
      fhir.misbehave(STATUS, 1, reply -> Reply.of(202, "").with("Retry-After", asked));
    }
    assertWholeExportArrives();
    assertThat(time.seconds())
        .containsExactly(1L, 2L, 4L, 8L, 16L, 32L, 60L, 60L, 120L, 1L, 1L, 60L);
  }

  @Test
  void aDateToRetryAfterIsTakenByTheServersClock() {
    Map<String, List<String>> headers =
        Map.of(
            "Date", List.of("Fri, 31 Dec 1999 23:58:29 GMT"),
            "Retry-After", List.of("Fri, 31 Dec 1999 23:59:59 GMT"));
    assertThat(
            new WebCall.Reply(202, HttpHeaders.of(headers, (name, value) -> true), "").retryAfter())
        .contains(Duration.ofSeconds(90));
  }

  @Test
  void anExportThatNeverEndsIsAbandonedAndDeleted() {
    fhir.always(STATUS, reply -> Reply.of(202, "").with("Retry-After", "1200"));
    assertThat(failure("time-limit", "1h")).contains("TIME_LIMIT");
    assertThat(time.seconds()).containsExactly(1200L, 1200L, 1200L);
    assertThat(fhir.hasJob()).isFalse();
  }

  @Test
  void throttlingIsWaitedOutWithinLimits() {
    fhir.misbehave(KICK_OFF, 7, reply -> Reply.of(429, "").with("Retry-After", "10"));
    assertWholeExportArrives();
    assertThat(time.seconds()).hasSize(7).containsOnly(10L);
    fhir.misbehave(KICK_OFF, 1, reply -> Reply.of(429, "").with("Retry-After", "999999999999"));
    assertThat(failure()).contains("status 429", "TIME_LIMIT");
    fhir.always(STATUS, reply -> Reply.of(429, "").with("Retry-After", "1"));
    assertThat(failure()).contains("Waiting for the export", "status 429");
  }

  @Test
  void passingFailuresAreRetriedAtEveryStep() {
    for (Predicate<Request> step : List.of(DISCOVERY, TOKEN, KICK_OFF, STATUS, FILE)) {
      fhir.misbehave(step, 1, reply -> Reply.of(502, "<html>Bad gateway</html>"));
    }
    fhir.misbehave(STATUS, 1, reply -> Reply.of(500, outcome("error", "transient")));
    fhir.misbehave(STATUS, 1, reply -> reply.edited(text -> text.substring(0, 90)));
    fhir.misbehave(FILE, 1, reply -> reply.ending(Ending.CUT));
    assertWholeExportArrives();
    assertThat(time.pauses).hasSize(8);
  }

  @ParameterizedTest
  @CsvSource({
    "500, processing, status 500 (processing), 1",
    "404, not-found, status 404 (not-found), 1",
    "403, Maria, status 403 (unknown), 1",
    "500, timeout, status 500 (timeout), 5"
  })
  void aFailedJobIsReportedByItsCodesAlone(int status, String code, String cause, int attempts) {
    fhir.always(STATUS, reply -> Reply.of(status, outcome("error", code)));
    assertThat(failure()).contains(cause);
    assertThat(requests(STATUS)).hasSize(attempts);
    assertThat(fhir.hasJob()).isFalse();
  }

  @Test
  void aKickOffThatIsNotAcceptedIsRefused() {
    fhir.misbehave(KICK_OFF, 1, reply -> Reply.of(200, "<html>Sign in</html>"));
    assertThat(failure()).contains("Starting the export", "status 200");
    fhir.misbehave(KICK_OFF, 1, reply -> Reply.of(404, outcome("error", "processing")));
    assertThat(failure()).contains("LEVEL and GROUP");
    fhir.misbehave(KICK_OFF, 1, reply -> Reply.of(202, ""));
    assertThat(failure()).contains("no Content-Location");
  }

  @Test
  void filesMayBeCompressedOnceOrTwice() {
    fhir.misbehave(
        FILE, 1, reply -> reply.withBody(gzip(reply.bytes())).with("Content-Encoding", "gzip"));
    assertWholeExportArrives();
    fhir.misbehave(FILE, 1, reply -> reply.withBody(gzip(gzip(reply.bytes()))));
    assertWholeExportArrives();
    assertThat(requests(FILE))
        .hasSize(2)
        .allMatch(file -> file.header("Accept-Encoding").equals("gzip"));
  }

  @Test
  void aFileThatIsNotWholeNeverArrives() {
    fhir.always(FILE, reply -> reply.edited(text -> text.lines().findFirst().orElseThrow()));
    assertThat(failure()).contains("has 1 resources, and the server's list says 2");
    List<UnaryOperator<Reply>> damages =
        List.of(
            reply -> reply.edited(text -> text.substring(0, text.length() - 5)),
            reply -> reply.withBody(Arrays.copyOf(gzip(reply.bytes()), 40)),
            reply -> Reply.of(200, "<html>\nMaria</html>"));
    for (UnaryOperator<Reply> damage : damages) {
      fhir.behave();
      editManifest("\"count\"", "\"other\"");
      fhir.always(FILE, damage);
      assertThat(failure()).contains("cut off, or is not NDJSON");
    }
  }

  @Test
  void aStalledDownloadIsGivenUpAndFetchedAgain() {
    fhir.misbehave(FILE, 1, reply -> reply.ending(Ending.STALLED));
    assertWholeExportArrives("timeout", "500ms");
    assertThat(requests(FILE)).hasSizeGreaterThan(1);
  }

  @Test
  void anOversizedReplyIsRefusedAtOnce() {
    fhir.always(TOKEN, reply -> reply.edited(text -> text + " ".repeat(1 << 20)));
    assertThat(failure()).contains("larger than 1 MB");
    assertThat(requests(TOKEN)).hasSize(1);
  }

  @Test
  void everyPageOfAManifestIsRead() {
    String page =
        """
        {"output":[{"type":"%s","url":"/files/%1$s"},{"type":"Encounter","url":"/files/Encounter"},
          {"type":"Binary","url":"/files/Binary"}], "link":[{"relation":"%s","url":"?page=2"}]}""";
    Predicate<Request> second = request -> request.toString().equals("GET /status?page=2");
    fhir.always(STATUS, reply -> Reply.of(200, page.formatted("Encounter", "next")));
    fhir.misbehave(second, 1, reply -> Reply.of(202, ""));
    fhir.misbehave(second, 1, reply -> Reply.of(200, page.formatted("Patient", "self")));
    assertWholeExportArrives();
    fhir.always(second, reply -> Reply.of(200, page.formatted("Patient", "next")));
    assertThat(failure()).contains("does not end");
  }

  private void report(String list, String lines) {
    fhir.behave();
    editManifest("\"error\":[]", "\"" + list + "\":[{\"url\":\"/issues\"}]");
    fhir.always(request -> request.path().equals("/issues"), reply -> Reply.of(200, lines));
  }

  @Test
  void aPartialExportIsRefusedUnlessTheOperatorAcceptsIt() {
    report("error", outcome("error", "forbidden") + "\n" + outcome("warning", "suppressed"));
    assertThat(failure()).contains("errors: 1, and warnings: 1 (forbidden, suppressed)");
    assertThat(requests(FILE)).isEmpty();
    assertWholeExportArrives("accept-partial", "true");
    assertThat(run.notes).singleElement().asString().contains("may be incomplete");
    report("outcome", "{\"message\":\"Maria failed\"}");
    assertThat(failure()).contains("errors: 1");
  }

  @Test
  void warningsAreNotedAndInformationIsNot() {
    report("error", outcome("warning", "suppressed"));
    assertWholeExportArrives();
    assertThat(run.notes)
        .singleElement()
        .asString()
        .contains("warnings: 1")
        .doesNotContain("Maria");
    report("error", outcome("information", "informational"));
    assertWholeExportArrives();
    assertThat(run.notes).isEmpty();
  }

  @Test
  void aTypeWithNoResourcesIsNoted() {
    fhir.hold(PATIENTS);
    assertThat(run.fetch(source())).containsOnlyKeys("Patient.1.ndjson");
    assertThat(run.notes).containsExactly("The export has no Encounter.");
    fhir.hold("");
    assertThat(run.fetch(source())).isEmpty();
    assertThat(run.notes).containsExactly("The export has no Encounter, Patient.");
  }

  @Test
  void anExpiredAddressOfAFileIsRenewedFromTheManifest() {
    fhir.misbehave(STATUS, 1, reply -> reply.edited(text -> text.replace("=signed", "=old")));
    fhir.always(request -> request.toString().endsWith("=old"), reply -> Reply.of(403, ""));
    assertWholeExportArrives();
    assertThat(requests(STATUS)).hasSize(2);
    fhir.always(FILE, reply -> Reply.of(410, ""));
    assertThat(failure()).contains("Downloading a file", "status 410");
  }

  @Test
  void anInterruptStopsADownloadAndStillDeletesTheJob() {
    Thread fetching = Thread.currentThread();
    fhir.always(
        FILE,
        reply -> {
          fetching.interrupt();
          return reply.ending(Ending.STALLED);
        });
    assertThatThrownBy(() -> run.fetch(source())).isInstanceOf(Refusal.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(requests(FILE)).hasSize(1);
    assertThat(fhir.hasJob()).isFalse();
  }

  @Test
  void aServerThatCannotDeleteStillDelivers() {
    fhir.always(request -> request.method().equals("DELETE"), reply -> Reply.of(405, "No"));
    assertWholeExportArrives();
  }
}
