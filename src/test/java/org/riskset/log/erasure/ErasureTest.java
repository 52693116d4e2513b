package org.riskset.log.erasure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.riskset.app.TestDatabase.tablesWith;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Squares;
import org.riskset.Surfer;
import org.riskset.api.Events;
import org.riskset.app.Patience;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;

@QuarkusTest
class ErasureTest {
  private static final String MAPPING =
      "{'layout': 'patients', 'patient': 'id', 'entry': 'in', 'born': 'born'}";

  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.append(Events.entry("other", 0), Events.entry("twin", 0));
  }

  @CanIgnoreReturnValue
  private JsonNode erase(String id, String reason) {
    return cohort
        .post("erasures", "{'patient': '%s', 'reason': '%s'}".formatted(id, reason))
        .json(200);
  }

  private void retractAContact(String reason) {
    long seen = cohort.append(Events.contact("other", 2));
    cohort.append("{'type': 'retraction', 'target': %s, 'reason': '%s'}".formatted(seen, reason));
  }

  private static Path dataFolder() {
    return Path.of(ConfigProvider.getConfig().getValue("test.data-folder", String.class));
  }

  /** But for PostgreSQL's own files, which keep dead rows until they are reused. */
  private static List<Path> filesWith(String text) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> tree = Files.walk(dataFolder())) {
      for (Path file :
          tree.filter(path -> !path.toString().matches(".*/cluster/(base|global|pg_\\w+)/.*"))
              .filter(Files::isRegularFile)
              .toList()) {
        if (new String(Files.readAllBytes(file), java.nio.charset.StandardCharsets.ISO_8859_1)
            .contains(text)) {
          files.add(file);
        }
      }
    }
    return files;
  }

  @Test
  void aMarkerIdPlantedWhereverTextCanGoIsGone() throws Exception {
    String id = "ZQX-7731";
    String file = "id,in,born\n" + id + ",2020-01-01,1931-07-19\nthird,2020-01-01,1940-01-01\n";
    cohort.uploadAs("imports", "contacts of " + id + ".csv", file, MAPPING).json(200);
    cohort
        .uploadAs(
            "imports?onConflict=correct",
            "after_" + id + ".csv",
            "id,in,born\nthird,2020-01-02,1940-01-01\n",
            MAPPING)
        .json(200);
    cohort
        .uploadAs(
            "imports",
            "x.csv",
            "id,in,seen with " + id + "\nfourth,2020-01-01,1950-01-01\n",
            MAPPING.replace("'born'}", "'seen with " + id + "'}"))
        .json(200);
    cohort.post("imports/3/retraction", "{'reason': 'meant for " + id + "'}").json(200);
    String job =
        cohort
            .upload(
                "imports", file.replace("1931-07-19", "never"), MAPPING, "Prefer", "respond-async")
            .header("Location");
    Patience.until("the import is refused", () -> cohort.get(job).text().contains(id));
    retractAContact("this was " + id + " at the clinic");
    cohort
        .post(
            "events",
            Events.event("exit", id, 5, "'reason': 'niece phoned'"),
            "Idempotency-Key",
            id)
        .json(201);
    cohort.append(Events.event("exit", "other", 5, "'reason': 'moved with zqx-7731'"));
    erase("twin", "twin of " + id);
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'After %s', 'sections': [{'title': 'Like %1$s', 'analysis': 'summary'}]}"
                .formatted(id))
        .json(201);
    cohort.post("reports/r/editions", "").json(201);
    Surfer person = new Surfer(cohort);
    person.signIn(cohort.addPerson("admin"), Surfer.PASSWORD);
    assertThat(
            person
                .post("/cohorts/" + cohort.id() + "/panels", "q=summary&title=Since+" + id)
                .status())
        .isEqualTo(303);
    assertThat(
            person.post("/cohorts/" + cohort.id() + "/dashboards", "newTitle=Like+" + id).status())
        .isEqualTo(303);
    cohort.put("maps/site?property=name&source=Drawn+by+" + id, Squares.of("a")).json(200);
    cohort.grant("viewer").get("patients/" + id).refused(403, "viewer");
    assertThat(tablesWith(id))
        .containsExactlyInAnyOrder(
            "patient",
            "event_detail",
            "import",
            "import_job",
            "access_record",
            "dashboard",
            "panel",
            "area_map",
            "report",
            "edition");
    JsonNode figures = cohort.read("reports/r/editions/1").at("/sections/0/result");

    Matching.check(erase(id, "asked by " + id), "{'remaining': []}");

    assertThat(tablesWith(id)).isEmpty();
    assertThat(filesWith(id)).isEmpty();
    assertThat(cohort.get("events").text())
        .contains("this was [erased] at the clinic", "moved with [erased]");
    assertThat(cohort.read("reports/r/editions/1").at("/sections/0/result")).isEqualTo(figures);
    cohort.verify();
  }

  @Test
  void erasingPatientOneTouchesNoDate() {
    cohort.append(Events.entry("1", 0));
    retractAContact("seen on 2020-01-1 at 1:30, dose 1.5");
    cohort
        .uploadAs("imports", "2021-01-1.csv", "id,in,born\n11,2020-01-01,1940-01-01\n", MAPPING)
        .json(200);
    String before =
        cohort.read("patients/other").get("events")
            + cohort.read("imports").get("imports").toString();
    Matching.check(erase("1", "letter of 1/1/2021"), "{'redacted': 0}");
    assertThat(
            cohort.read("patients/other").get("events")
                + cohort.read("imports").get("imports").toString())
        .isEqualTo(before);
    Matching.check(
        cohort.read("/api/v1/access?action=erasure&cohort=" + cohort.id()),
        "{'entries': [{'detail': 'letter of 1/1/2021', 'patient': 'erased-2'}]}");
  }

  @Test
  void itSaysWhereTheLogItselfKeepsTheId() {
    long position =
        cohort.append(
            Events.entry("KWV-5512", 0),
            Events.event("entry", "lodger", 0, "'site': 'home of KWV-5512'"));
    Matching.check(erase("KWV-5512", "asked"), "{'remaining': [" + position + "]}");
  }

  @Test
  void aRedactedReasonVerifiesAndOneAlteredLaterDoesNot() throws SQLException {
    cohort.append(Events.entry("second", 0));
    retractAContact("was twin or second");
    erase("twin", "asked");
    erase("second", "asked");
    cohort.verify();
    asOwner(
        "update event_detail set reason = 'was [erased]' where reason = 'was [erased] or [erased]'");
    assertThat(cohort.read("verification").path("problem").asText()).contains("has been altered");
  }

  private static void asOwner(String command) throws SQLException {
    try (Connection connection = TestDatabase.asOwner()) {
      connection.createStatement().execute(command);
    }
  }

  @Test
  void theAccessRecordLosesWordsButTakesNoOtherChange() {
    erase("twin", "asked in writing");
    for (String change :
        List.of("detail = 'asked by telephone'", "detail = '%'", "who = 'another'")) {
      assertThatThrownBy(
              () ->
                  asOwner(
                      "update access_record set "
                          + change
                          + " where cohort = '"
                          + cohort.id()
                          + "'"))
          .hasMessageContaining("append-only");
    }
  }

  @Test
  void nothingIsErasedIfItsAuditEntryCannotBeWritten() throws SQLException {
    asOwner(
        "alter table access_record add constraint broken check (detail <> 'unwritable') not valid");
    try {
      assertThat(cohort.post("erasures", "{'patient': 'twin', 'reason': 'unwritable'}").status())
          .isEqualTo(500);
    } finally {
      asOwner("alter table access_record drop constraint broken");
    }
    Matching.check(cohort.read("patients/twin"), "{'patient': 'twin'}");
  }

  @Test
  void anErasedIdIsRefusedUntilAnAdminLiftsThat() {
    String lift = "{'patient': 'twin', 'reason': 'twin consents again'}";
    cohort.post("erasures/lifts", lift).refused(404, "not an erased id");
    erase("twin", "asked");
    cohort.post("events", Events.entry("twin", 0)).refused(409, "was erased");
    cohort.post("events", Events.entry("erased-1", 0)).refused(409, "kept for erased");
    assertThat(
            cohort
                .upload("imports", "id,in,born\nerased-1,2020-01-01,\n", MAPPING)
                .json(200)
                .toString())
        .contains("\"appended\":0");
    Surfer nurse = new Surfer(cohort);
    nurse.signIn(cohort.addPerson("recorder"), Surfer.PASSWORD);
    Client.Reply page =
        nurse.post(
            "/cohorts/" + cohort.id() + "/enrol",
            "id=twin&key=k&at=" + LocalDate.now(ZoneOffset.UTC));
    assertThat(page.status()).isEqualTo(409);
    assertThat(page.text()).contains("was erased");

    cohort.post("erasures/lifts", "{'patient': 'twin', 'reason': ' '}").refused(422, "reason");
    cohort.post("erasures/lifts", lift).json(200);
    cohort.append(Events.entry("twin", 3));
    assertThat(cohort.read("patients/twin").get("events")).hasSize(1);
    Matching.check(
        cohort.read("/api/v1/access?action=erasure-lifted&cohort=" + cohort.id()),
        "{'entries': [{'detail': '[erased] consents again', 'patient': null}]}");
    erase("twin", "asked again");
    cohort.post("events", Events.entry("twin", 0)).refused(409, "was erased");
    cohort.verify();
  }
}
