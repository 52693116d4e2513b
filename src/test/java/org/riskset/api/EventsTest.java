package org.riskset.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.api.Events.contact;
import static org.riskset.api.Events.death;
import static org.riskset.api.Events.entry;
import static org.riskset.api.Events.event;
import static org.riskset.api.Events.retraction;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;
import org.riskset.json.Json;

@QuarkusTest
@QuarkusTestResource(TestDatabase.class)
class EventsTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  @Test
  void aCorrectionChangesThePresentAndNotThePast() {
    long wrong = cohort.append(entry("a", 0), contact("a", 4), death("a", 10));
    String then = cohort.read("events?after=" + (wrong - 1)).at("/events/0/recordedAt").asText();
    long right =
        cohort.append(
            event(
                "outcome", "a", 12, "'outcome': 'death', 'reason': 'typo', 'replaces': " + wrong));
    assertThat(cohort.rows("")).containsExactly("a 0-12 1");
    cohort.append(retraction(right));
    assertThat(cohort.rows("")).containsExactly("a 0-4 0");
    assertThat(cohort.rows("asOf=" + wrong)).containsExactly("a 0-10 1");
    assertThat(cohort.rows("asOf=" + then)).containsExactly("a 0-10 1");
    Matching.check(
        cohort.read("patients/a"),
        "{'events': [{'retractedBy': null}, {}, {'retractedBy': 5}, {'replaces': 4, 'reason': 'typo'}, {'target': 5}]}");
    cohort.post("events", retraction(right)).refused(409, "already retracted");
    cohort.get("rows?asOf=99").refused(422, "runs from 1 to 6");
    cohort.get("rows?asOf=2999-01-01T00:00:00Z").refused(422, "future");
    cohort.verify();
  }

  @Test
  void aRefusalNamesItsCauseAndChangesNothing() {
    long position = cohort.append(entry("a", 5), death("a", 9));
    cohort
        .post("events", "[" + entry("b", 0) + "," + contact("a", 10) + "]")
        .refused(409, "after the death on 2020-01-10");
    cohort.post("events", contact("nobody", 1)).refused(422, "no entry");
    cohort.post("events", entry("a", 6)).refused(409, "no exit between");
    cohort.post("events", entry("b", 90_000)).refused(422, "future");
    cohort.post("events", entry(" b", 0)).refused(422, "space");
    cohort.post("events", entry("b\\u0000", 0)).refused(422, "control character");
    cohort
        .post("events", event("change", "a", 6, "'covariates': {'age': 400}"))
        .refused(422, "maximum of 110");
    cohort
        .post("events", event("change", "a", 6, "'covariates': {'old': 'no'}"))
        .refused(422, "derived");
    cohort
        .post("events", event("change", "a", 6, "'covariats': {}"))
        .refused(400, "Did you mean \"covariates\"");
    cohort.post("events", retraction(position - 1)).refused(409, "no entry");
    cohort.post("events", retraction(1)).refused(422, "not a patient's event");
    cohort.post("events", "{'type': 'contact', 'type': 'exit'}").refused(400, "Duplicate");
    cohort.post("events", "[".repeat(9999)).refused(413, "nested");
    assertThat(cohort.position()).isEqualTo(position);
  }

  @Test
  void aRetryAppendsOnceAndAStaleEditNotAtAll() {
    JsonNode first = cohort.post("events", entry("a", 0), "Idempotency-Key", "k").json(201);
    cohort.append(event("contact", "a", 3, "'basedOn': 2"));
    assertThat(cohort.post("events", " " + entry("a", 0), "Idempotency-Key", "k").json(201))
        .isEqualTo(first);
    cohort.post("events", entry("b", 0), "Idempotency-Key", "k").refused(422, "another body");
    cohort.post("events", event("contact", "a", 4, "'basedOn': 2")).refused(409, "after basedOn");
    assertThat(cohort.position()).isEqualTo(3);
  }

  @Test
  void concurrentWritersLeaveNoGapAndOneDeath() throws Exception {
    cohort.append(entry("contested", 0));
    List<Callable<Integer>> writers = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      int writer = i;
      writers.add(
          () -> {
            for (int n = 0; n < 10; n++) {
              cohort.post("events", entry("shared-" + n, 0), "Idempotency-Key", "k" + n).json(201);
              long position = cohort.append(entry(writer + "-" + n, 0), death(writer + "-" + n, 3));
              assertThat(cohort.read("analyses/kaplan-meier").get("position").asLong())
                  .isGreaterThanOrEqualTo(position);
            }
            return cohort.post("events", death("contested", 1 + writer)).status();
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(8);
    List<Integer> statuses = new ArrayList<>();
    for (Future<Integer> status : pool.invokeAll(writers)) {
      statuses.add(status.get());
    }
    pool.shutdown();
    assertThat(statuses).containsOnly(201, 409).containsOnlyOnce(201);
    Matching.check(cohort.read(""), "{'position': 173, 'patients': 91}");
    cohort.verify();
  }

  @Test
  void idsAreText() {
    for (String id : List.of("0042", "42", "2020/7;x", "=1+1", "João")) {
      cohort.append(entry(id, 0), death(id, 2));
      assertThat(cohort.read("patients/" + URLEncoder.encode(id, UTF_8)).get("events")).hasSize(2);
    }
    assertThat(cohort.get("rows", "Accept", "text/csv").text())
        .contains("\r\n0042,0,2,1,1,death,A,60,", "\r\n'=1+1,");
    assertThat(cohort.get("events?format=csv&after=7&limit=1").text())
        .hasLineCount(2)
        .contains("8,entry,'=1+1,2020-01-01");
    cohort.get("patients/%00").refused(404, "no patient");
  }

  @Test
  void anAmendmentMayAddAndNotReinterpret() {
    cohort.append(entry("a", 0), death("a", 2));
    ObjectNode definition = (ObjectNode) cohort.read("");
    definition
        .withArray("covariates")
        .add(Json.parse("{\"name\": \"firstAge\", \"type\": \"baseline\", \"of\": \"age\"}"));
    definition.withArray("/covariates/0/levels").insert(0, "none");
    assertThat(cohort.rows("", "drug")).containsExactly("a 0-2 1 A");
    definition.set("position", cohort.put("", definition.toString()).json(200).get("position"));
    assertThat(cohort.rows("", "drug", "firstAge")).containsExactly("a 0-2 1 A 60");
    cohort.get("rows?asOf=3&where=firstAge>1").refused(422, "no covariate");
    cohort.put("", definition.toString().replace("[60]", "[65]")).refused(409, "meaning of old");
    cohort.put("", definition.toString().replace("active", "passive")).refused(409, "followUp");
    cohort.verify();
  }

  @Test
  @Timeout(30)
  void theStreamTellsEachNewPosition() {
    try (Stream<String> lines =
        Client.send(cohort.request("stream"), HttpResponse.BodyHandlers.ofLines()).body()) {
      Iterator<String> data = lines.filter(line -> line.startsWith("data:")).iterator();
      assertThat(data.next()).isEqualTo("data:{\"position\":1}");
      cohort.append(entry("a", 0), death("a", 2));
      assertThat(data.next()).isEqualTo("data:{\"position\":3}");
    }
  }
}
