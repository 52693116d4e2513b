package org.riskset.ward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.api.Events;
import org.riskset.api.Routes;
import org.riskset.app.TestDatabase;

/** Plants markers in every identifier and free text, and looks for them where they must not be. */
@QuarkusTest
class StaffOnlyDataTest {
  private static final List<String> MARKERS =
      List.of(
          "Zebedina",
          "529.982",
          "52998",
          "7771234",
          "QUOKKA",
          "1987-06-05",
          "OLDID",
          "NEWID",
          "TWINID");

  private final Client cohort = Clinic.create();

  @BeforeEach
  void plant() {
    cohort.append(
        Clinic.named("OLDID-1", 0, "north", "Zebedina Exemplo", ", 'cpf': '529.982.247-25'"),
        Clinic.change("OLDID-1", 3, "'remarks': 'QUOKKA', 'biopsied': '1987-06-05', 'weight': 170"),
        Clinic.named("TWINID-1", 5, "north", "Zebedina Amostra", ", 'phone': '917771234'"),
        Events.event(
            "outcome", "TWINID-1", 9, "'outcome': 'death', 'covariates': {'remarks': 'QUOKKA'}"),
        Clinic.named("other", 0, "north", "Outra Pessoa", ""),
        Clinic.change(
            "other", 4, "'remarks': 'Sister of Zebedina Exemplo (OLDID-1), on 917771234'"));
    cohort.post("patients/other/renaming", "{'to': 'another', 'reason': 'not OLDID-1'}").json(200);
    cohort
        .post(
            "patients/another/notes",
            "{'kind': 'attempt', 'text': 'Try zebedina amostra, 52998224725'}")
        .json(201);
    cohort
        .post(
            "patients/OLDID-1/renaming",
            "{'to': 'NEWID-1', 'reason': 'QUOKKA'}",
            "Idempotency-Key",
            "k")
        .json(200);
    cohort.post("patients/TWINID-1/notes", "{'kind': 'query', 'text': 'QUOKKA'}").json(201);
    cohort.post("patients/TWINID-1/merger", "{'into': 'NEWID-1', 'reason': 'QUOKKA'}").json(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"viewer", "analyst"})
  void noRouteShowsThemToThoseWhoMayNotReadPatients(String role) {
    cohort
        .post(
            "reports",
            "{'id': '1', 'title': 'R', 'sections': [{'title': 'S', 'analysis': 'summary'}, {'title': 'T', 'analysis': 'parametric/residuals'}]}")
        .json(201);
    cohort.post("reports/1/editions", "").json(201);
    Client program = cohort.grant(role);
    Surfer person = new Surfer(cohort);
    person.signIn(cohort.addPerson(role), Surfer.PASSWORD);
    StringBuilder seen = new StringBuilder();
    for (Routes.Route route : Routes.all()) {
      if (route.verb().equals("GET")
          && route.path().contains("{cohort}")
          && !route.path().endsWith("stream")) {
        String path =
            route
                .path()
                .replace("{cohort}", cohort.id())
                .replace("{name}", "summary")
                .replaceAll("\\{\\w+}", "1");
        seen.append((path.startsWith("/api") ? program.get(path) : person.get(path)).text());
      }
    }
    assertThat(seen.toString())
        .contains("symptoms_fever")
        .doesNotContainIgnoringCase(MARKERS.toArray(String[]::new));
  }

  @Test
  void theLogItselfNeverHoldsThem() throws SQLException {
    assertThat(dump(List.of("event", "patient_row", "access_record", "unique_identifier")))
        .contains("merger")
        .doesNotContainIgnoringCase(MARKERS.toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"OLDID-1", "NEWID-1", "TWINID-1"})
  void anErasureByAnyOfThePatientsIdsRemovesThemAll(String id) throws SQLException {
    List<String> tables =
        List.of(
            "event",
            "event_detail",
            "patient",
            "patient_alias",
            "patient_row",
            "access_record",
            "idempotency",
            "unique_identifier");
    assertThat(dump(tables)).contains(MARKERS);
    JsonNode curve = cohort.read("analyses/kaplan-meier").get("groups");
    cohort
        .post("erasures", "{'patient': '" + id + "', 'reason': 'asked by Zebedina Exemplo'}")
        .json(200);
    assertThat(
            dump(tables)
                + cohort.get("events").text()
                + cohort.get("queries").text()
                + cohort.get("schedule").text())
        .contains("Outra Pessoa", "Sister of [erased]")
        .doesNotContainIgnoringCase(MARKERS.toArray(String[]::new));
    assertThat(Clinic.found(cohort, "zebedina")).isEmpty();
    assertThat(cohort.read("analyses/kaplan-meier").get("groups")).isEqualTo(curve);
    for (String old : List.of("OLDID-1", "NEWID-1", "TWINID-1")) {
      cohort.post("events", Events.event("entry", old, 0, "")).refused(409, "erased");
    }
    cohort.verify();
  }

  private String dump(List<String> tables) throws SQLException {
    StringBuilder text = new StringBuilder();
    try (Connection owner = TestDatabase.asOwner();
        Statement sql = owner.createStatement()) {
      for (String table : tables) {
        String own =
            table.equals("access_record") ? "'%s'" : "(select key from cohort where id = '%s')";
        try (ResultSet rows =
            sql.executeQuery(
                "select regexp_replace(t::text, 'x[0-9a-f]{32,}', '', 'g') from "
                    + table
                    + " t where cohort = "
                    + own.formatted(cohort.id()))) {
          while (rows.next()) {
            text.append(rows.getString(1));
          }
        }
      }
    }
    return text.toString();
  }
}
