package org.riskset.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.source.StandIn.Request;

/** A Bulk Data server with three synthetic resources, and a feed that exports them. */
abstract class FhirFixture {
  static final String PATIENTS =
      """
      {"resourceType":"Patient","id":"Maria"}
      {"resourceType":"Patient","id":"João"}
      """;
  static final String ENCOUNTERS =
      """
      {"resourceType":"Encounter","subject":{"reference":"Patient/Maria"}}
      """;

  static final Predicate<Request> DISCOVERY = request -> request.path().contains(".well-known");
  static final Predicate<Request> TOKEN = request -> request.path().equals("/token");
  static final Predicate<Request> KICK_OFF = request -> request.path().endsWith("$export");
  static final Predicate<Request> STATUS = request -> request.toString().equals("GET /status");
  static final Predicate<Request> FILE = request -> request.path().equals("/files/Patient");

  final TestTime time = new TestTime();
  @AutoClose final FhirStandIn fhir = new FhirStandIn(PATIENTS + ENCOUNTERS, time::now);
  RecordingRun run;

  @BeforeEach
  void makeRun(@TempDir Path scratch) {
    run = new RecordingRun(scratch);
  }

  Sources source(String... more) {
    return time.declare(fhir.declaration("lab"), more);
  }

  void assertWholeExportArrives(String... settings) {
    assertThat(run.fetch(source(settings)))
        .containsOnly(entry("Encounter.1.ndjson", ENCOUNTERS), entry("Patient.1.ndjson", PATIENTS));
    assertThat(fhir.hasJob()).isFalse();
  }

  String failure(String... settings) {
    String cause = run.failure(source(settings));
    assertThat(run.files).isEmpty();
    return cause;
  }

  List<Request> requests(Predicate<Request> step) {
    return fhir.requests().stream().filter(step).toList();
  }

  void editManifest(String from, String to) {
    fhir.always(STATUS, reply -> reply.edited(text -> text.replace(from, to)));
  }
}
