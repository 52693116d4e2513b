package org.riskset.access.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.api.Events;
import org.riskset.api.Routes;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;

@QuarkusTest
class AccessRecordTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        Events.event("entry", "ana", 0, "'site': 'north', 'covariates': {'drug': 'A', 'age': 50}"),
        Events.death("ana", 5),
        Events.event("entry", "rui", 0, "'site': 'south', 'covariates': {'drug': 'B'}"),
        Events.contact("rui", 9));
  }

  /** Oldest first. */
  private List<String> found(String query, String field) {
    List<String> values =
        new ArrayList<>(
            cohort
                .read("/api/v1/access?cohort=" + cohort.id() + "&" + query)
                .findValuesAsText(field));
    Collections.reverse(values);
    return values;
  }

  private Surfer signedIn(String role) {
    Surfer person = new Surfer(cohort);
    person.signIn(cohort.addPerson(role), Surfer.PASSWORD);
    return person;
  }

  @Test
  void aSearchByPatientFindsTheExportsAndListsThatHeldThemAndNoOthers() {
    cohort.get("rows?format=csv");
    cohort.grant("analyst").get("rows?where=drug=A");
    cohort.get("events?after=3");
    cohort.grant("recorder", "north").get("events?format=xlsx");
    Surfer nurse = signedIn("recorder");
    nurse.get("/cohorts/" + cohort.id() + "/worklist");
    nurse.get("/cohorts/" + cohort.id() + "/patients?q=an");
    // Today lists her among the patients last seen, and the search finds her.
    assertThat(found("patient=ana", "action"))
        .containsExactly("read-rows", "read-rows", "read-events", "read-patients", "read-patients");
    assertThat(found("patient=ana&action=read-events", "who")).containsExactly("recorder token");
    assertThat(found("patient=rui", "detail"))
        .containsExactly("at position 5", "up to 1000 after position 3", "worklist");
  }

  @Test
  void refusalsAreRecordedWithoutTheRequestsText() {
    Client north = cohort.grant("recorder", "north");
    cohort.grant("viewer").get("patients/ana").refused(403, "viewer");
    north.get("patients/rui").refused(404, "no patient");
    north.post("events", Events.contact("rui", 20)).refused(403, "sites");
    cohort.grant("recorder").get("analyses/cox/residuals?terms=age").refused(403, "recorder");
    Client.admin()
        .create(Ward.JSON)
        .grant("analyst")
        .cohort(cohort.id())
        .get("rows")
        .refused(404, "no cohort");
    assertThat(signedIn("viewer").get("/cohorts/" + cohort.id() + "/patient?id=ana").status())
        .isEqualTo(403);
    assertThat(found("action=refused", "detail"))
        .containsExactly(
            "GET /api/v1/cohorts/{cohort}/patients/{patient}",
            "a patient of another site",
            "POST /api/v1/cohorts/{cohort}/events",
            "GET /api/v1/cohorts/{cohort}/analyses/{name}",
            "GET /api/v1/cohorts/{cohort}/rows",
            "GET /cohorts/{cohort}/patient");
    assertThat(found("action=refused", "patient"))
        .containsExactly("ana", "rui", "null", "null", "null", "ana");
  }

  @Test
  void aTokenThatAnEarlierReleaseGaveAPersonsNameSignsAsAToken() throws SQLException {
    String name = cohort.addPerson("recorder");
    JsonNode token =
        cohort
            .post(
                "/api/v1/tokens",
                "{'name': 'old', 'role': 'recorder', 'cohorts': ['" + cohort.id() + "']}")
            .json(201);
    try (Connection connection = TestDatabase.asOwner()) {
      connection
          .createStatement()
          .execute(
              "update account set name = '%s' where id = '%s'"
                  .formatted(name, token.get("id").asText()));
    }
    Matching.check(
        cohort.as(token.get("token").asText()).post("events", Events.contact("rui", 20)).json(201),
        "{'events': [{'recordedBy': '" + name + " (token)'}]}");
  }

  @Test
  void noFileIsWrittenForSomeoneWhoHasNotSignedIn() throws Exception {
    Path uploads =
        Path.of(
            ConfigProvider.getConfig()
                .getValue("quarkus.http.body.uploads-directory", String.class));
    String file = "id,in\n" + "p,2020-01-01\n".repeat(100);
    try (WatchService watch = uploads.getFileSystem().newWatchService()) {
      uploads.register(watch, StandardWatchEventKinds.ENTRY_CREATE);
      for (Routes.Route route : Routes.all()) {
        if (route.verb().equals("POST")) {
          String path = route.path().replace("{cohort}", cohort.id()).replaceAll("\\{\\w+}", "1");
          assertThat(cohort.as(null).upload(path, file, null).status())
              .as(path)
              .isIn(303, 400, 401);
        }
      }
      Path last = Files.createFile(uploads.resolve("last"));
      assertThat(watch.take().pollEvents().get(0).context()).isEqualTo(last.getFileName());
      Files.delete(last);
    }
  }
}
