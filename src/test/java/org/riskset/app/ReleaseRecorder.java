package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.analysis.Analysis;
import org.riskset.api.Events;
import org.riskset.api.ReferenceTest;
import org.riskset.base.Words;
import org.riskset.cohort.Ward;
import org.riskset.cohort.event.Event;
import org.riskset.db.PrivateFiles;
import org.riskset.engine.Catalogue;
import org.riskset.json.Json;

/**
 * Writes the folder that {@link ReleasesIT} holds later versions to. docs/architecture.md has the
 * command. Its cohorts are synthetic.
 */
class ReleaseRecorder {
  static final String PERSON = "analyst";
  static final String PANEL = "Pinned survival";

  private static final List<String> OF_WARD =
      List.of(
          "",
          "events",
          "rows",
          "imports",
          "patients/Inês",
          "verification",
          "reports/r",
          "reports/r/editions/1",
          "reports/r/editions/2",
          "reports/r/editions/1/verification",
          "analyses/summary?by=drug",
          "analyses/surveillance",
          "analyses/kaplan-meier?asOf=9",
          "analyses/rates?scale=age&unit=years&breaks=0,70,120");

  private static final String MAPPING =
      "{'layout': 'patients', 'patient': 'id', 'entry': 'entered', 'end': 'ended'}";

  @Test
  void record() throws Exception {
    Release release =
        new Release(Files.createDirectory(Release.ALL.resolve(System.getProperty("release"))));
    Path folder = TestDatabase.temporaryFolder();
    // Nothing listens for the mail, so its notices stay waiting.
    Map<String, String> environment =
        Map.of(
            "RISKSET_ADMIN_TOKEN",
            TestDatabase.ADMIN_TOKEN,
            "RISKSET_PUBLIC_URL",
            "http://localhost",
            "QUARKUS_MAILER_FROM",
            "riskset@example.org",
            "QUARKUS_MAILER_HOST",
            "127.0.0.1",
            "QUARKUS_MAILER_PORT",
            "" + Product.freePort());
    try (Product node = Product.launch("serve", folder, Product.freePort(), environment).ready()) {
      Client admin = node.admin();
      ward(admin);
      admin
          .post(
              "cohorts",
              "{'id': 'trial', 'name': 'Synthetic trial'," + ReferenceTest.DEFINITION.substring(1))
          .json(201);
      admin
          .cohort("trial")
          .upload("imports", Client.resource("reference/trial.csv"), ReferenceTest.MAPPING)
          .json(200);
      Product.run(0, Map.of(), "backup", release.backup().toString(), "--data=" + folder).ends(0);

      List<String> questions = Client.resource("releases/questions.txt").lines().toList();
      assertThat(Catalogue.ALL)
          .extracting(Analysis::name)
          .isSubsetOf(
              Stream.concat(
                      Stream.of("surveillance"),
                      questions.stream().map(question -> question.split("\\?", -1)[0]))
                  .toList());
      Stream<String> paths =
          Stream.of(
                  Stream.of("users", "tokens", "access?action=erasure"),
                  OF_WARD.stream().map(path -> "cohorts/ward/" + path),
                  questions.stream().map(question -> "cohorts/trial/analyses/" + question))
              .flatMap(some -> some);
      Files.write(
          release.answers(),
          paths
              .map(
                  path ->
                      Json.object()
                          .put("get", path)
                          .set("expect", lasting(admin.read(path)))
                          .toString())
              .toList());
      Files.writeString(release.openApi(), admin.read("/q/openapi?format=json") + "\n");
      Files.write(release.surface(), Release.currentSurface());
    } finally {
      PrivateFiles.delete(folder);
    }
  }

  /** Without what depends on the day, the node's memory or the wording. */
  private static JsonNode lasting(JsonNode answer) {
    if (answer instanceof ObjectNode object) {
      object.remove(List.of("computed", "iterations", "message", "nextDue"));
    }
    answer.forEach(ReleaseRecorder::lasting);
    return answer;
  }

  /** Every type of event, and a record in every table that a backup holds. */
  private static void ward(Client admin) {
    String definition =
        Ward.JSON.replace("\"followUp\"", "\"name\": \"Synthetic ward\", \"followUp\"");
    admin.post("cohorts", definition).json(201);
    Client ward = admin.cohort("ward");
    ward.append(
        Events.event(
            "entry",
            "Inês",
            2,
            "'origin': '2020-01-01', 'born': '1951-02-03', 'site': 'Porto', 'covariates': {'drug': 'A', 'age': 68.5}"),
        Events.event("change", "Inês", 4, "'covariates': {'drug': 'B', 'age': null}"),
        Events.event("outcome", "Inês", 8, "'outcome': 'relapse', 'after': '2020-01-07'"),
        Events.event("exit", "Inês", 12, "'reason': 'mudou-se\\npara Évora'"),
        Events.entry("second", 0),
        Events.contact("second", 5),
        Events.death("second", 9),
        Events.entry("forgotten", 1),
        Events.death("forgotten", 20));
    ward.post(
            "reports",
            "{'id': 'r', 'title': 'Relatório', 'language': 'pt', 'schedule': '0 7 29 2 *', 'recipients': ['committee@example.org'], 'sections': [{'title': 'S', 'analysis': 'kaplan-meier'}]}")
        .json(201);
    ward.post("reports/r/editions", "").json(201);
    ward.append(
        Events.retraction(7),
        Events.event(
            "outcome", "second", 11, "'outcome': 'death', 'replaces': 8, 'reason': 'wrong day'"));
    ward.post("events", Events.entry("Inês", 15), "Idempotency-Key", "k").json(201);
    ward.put("", definition.replace("[\"A\", \"B\"]", "[\"A\", \"B\", \"C\"]")).json(200);
    ward.upload("imports", "id,entered,ended\nkept,2020-01-01,2020-02-01\n", MAPPING).json(200);
    ward.upload("imports", "id,entered,ended\nundone,2020-01-01,2020-02-01\n", MAPPING).json(200);
    ward.post("imports/2/retraction", "{'reason': 'wrong file'}").json(200);
    ward.post("erasures", "{'patient': 'forgotten', 'reason': 'on request'}").json(200);
    ward.post("reports/r/editions", "").json(201);
    assertThat(ward.read("events").get("events").findValuesAsText("type"))
        .contains("definition", "erasure")
        .containsAll(Stream.of(Event.Type.values()).map(Words::of).toList());

    assertThat(ward.grant("recorder", "Porto").position()).isPositive();
    admin
        .post(
            "users",
            "{'name': '%s', 'password': '%s', 'role': 'analyst', 'cohorts': ['ward']}"
                .formatted(PERSON, Surfer.PASSWORD))
        .json(201);
    Surfer browser = new Surfer(admin);
    browser.signIn(PERSON, Surfer.PASSWORD);
    assertThat(browser.post("/cohorts/ward/panels", "q=kaplan-meier&title=" + PANEL).status())
        .isEqualTo(303);
  }
}
