package org.riskset.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.app.Patience;
import org.riskset.source.FhirStandIn;
import org.riskset.source.RedcapStandIn;
import org.riskset.source.StandIn;

/** Feeds from stand-ins for REDCap and a FHIR server, whose every export has all the records. */
@QuarkusTest
class ExportFeedsTest extends WithFeed {
  private static final String FHIR_MAPPING =
      "{'layout': 'fhir', 'entry': {'resource': 'Encounter'}, 'outcomes': {'death': {'resource': 'Patient'}}}";

  RedcapStandIn redcap;
  FhirStandIn fhir;

  @AfterEach
  void behave() {
    redcap.behave();
  }

  private Client.Reply define(String source, String mapping, String schedule) {
    return cohort.post(
        "feeds",
        "{'id': 'inbox', 'source': '%s', 'mapping': %s, 'schedule': '%s'}"
            .formatted(source, mapping, schedule));
  }

  @Test
  void anExportWithNothingNewLeavesNoImportAndALaterOneClosesARefusal() throws Exception {
    define("study", MAPPING, "*/5 * * * *").refused(422, "15 minutes");
    define("study", "{'format': {'decimal': ','}, " + MAPPING.substring(1), "0 0 29 2 *")
        .refused(422, "decimal points");
    define("study", FHIR_MAPPING, "0 0 29 2 *").refused(422, "sends a table");
    define("study", MAPPING, "0 0 29 2 *").json(201);
    redcap.hold(HEADER + row("a", 1));
    for (int run = 0; run < 3; run++) {
      runOnSchedule();
    }
    assertThat(cohort.read("imports").get("imports")).hasSize(1);
    Matching.check(cohort.read("feeds/inbox/runs"), "{'runs': [{'run': 3}, {'run': 1}]}");

    redcap.hold(HEADER + row("a", 1) + row("b", "none"));
    run("");
    run("");
    assertThat(cohort.read("feeds/inbox/files").get("files")).hasSize(1);
    redcap.hold(HEADER + row("a", 1) + row("b", 2));
    run("");
    assertThat(troubles()).isEmpty();
    assertThat(patients()).containsExactly("a 1", "b 2");

    redcap.always(request -> true, reply -> StandIn.Reply.of(403, "{}"));
    assertThat(run("").get("failure").asText())
        .doesNotContain(RedcapStandIn.TOKEN)
        .contains("refuses the token");
    assertThat(troubles()).containsExactly("failing");
  }

  @Test
  void aSlowSourceHoldsUpNoAppendAndAChangeOrAPauseStopsItsRun() throws Exception {
    define("study", MAPPING, "0 0 29 2 *").json(201);
    redcap.hold(HEADER + row("a", 1));
    redcap.always(request -> true, reply -> reply.ending(StandIn.Ending.STALLED));
    int asked = redcap.requests().size();
    cohort.post("feeds/inbox/runs", "").json(202);
    Patience.until("the source is asked", () -> redcap.requests().size() > asked);
    cohort.append("{'type': 'entry', 'patient': 'walk-in', 'at': '2020-01-01'}");

    cohort.put("feeds/inbox", "{'onProblem': 'skip'}").json(200);
    Matching.check(
        cohort.read("feeds/inbox/runs"), "{'runs': [{'endedAt': null}, {'state': 'interrupted'}]}");
    cohort.put("feeds/inbox", "{'paused': true}").json(200);
    scheduler.look();
    Matching.check(
        cohort.read("feeds/inbox"),
        "{'troubles': ['paused'], 'lastRun': {'state': 'interrupted'}}");
    Patience.until("its scratch folder is gone", () -> scratchFolders().isEmpty());
  }

  @Test
  void aFhirExportIsImportedAndStaysOutOnceRetracted() throws Exception {
    define("ehr", MAPPING, "0 0 29 2 *").refused(422, "sends FHIR");
    define("ehr", FHIR_MAPPING.replace("death", "stroke"), "0 0 29 2 *").refused(422, "stroke");
    define("ehr", FHIR_MAPPING, "0 0 29 2 *").json(201);
    fhir.hold(
        """
        {"resourceType": "Patient", "id": "a", "deceasedDateTime": "2020-01-25"}
        {"resourceType": "Encounter", "id": "e", "status": "finished", "subject": {"reference": "Patient/a"}, "period": {"start": "2020-01-15"}}
        """);
    Matching.check(run(""), "{'failure': null, 'files': [{'state': 'imported'}]}");
    assertThat(cohort.rows("")).containsExactly("a 0-10 1");
    cohort.post("imports/1/retraction", "{'reason': 'wrong group'}").json(200);
    scheduler.look();
    Matching.check(cohort.read(""), "{'feedWarnings': [{'trouble': 'retracted'}]}");
    cohort.post("feeds/inbox/runs", "").refused(409, "paused");
    assertThat(cohort.rows("")).isEmpty();
  }
}
