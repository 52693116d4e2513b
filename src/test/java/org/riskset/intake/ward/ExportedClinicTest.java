package org.riskset.intake.ward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.ward.ClinicFiles.notes;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.ward.Clinic;

@QuarkusTest
class ExportedClinicTest {
  private static final String EVENTS = "{'layout': 'events'}";

  private final ClinicFiles files = new ClinicFiles();

  private static JsonNode schedule(Client cohort) {
    return cohort.read("schedule?on=2020-06-01").get("visits");
  }

  private static List<String> rows(Client cohort) {
    return cohort.rows("", "weight", "symptoms_fever");
  }

  @ParameterizedTest
  @ValueSource(strings = {"format=csv", "format=csv&locale=pt", "format=xlsx"})
  void anExportGivesTheSameRowsIdentifiersAndSchedule(String form) {
    Client cohort = files.cohort;
    cohort.append(
        Clinic.named("a", 0, "north", "Ana Exemplo", ", 'phone': '+55 11 5550 0100'"),
        Clinic.change("a", 5, "'weight': 60.5, 'symptoms': ['fever', 'cough'], 'remarks': '=1+1'"),
        Events.event(
            "change", "a", 5, "'visit': 'month1', 'covariates': {'weight': 61, 'remarks': '#N/A'}"),
        Events.event("change", "a", 9, "'site': 'south'"),
        Events.event(
            "outcome",
            "a",
            12,
            "'outcome': 'relapse', 'covariates': {'symptoms': [], 'biopsied': '2020-01-02'}"),
        Events.event("contact", "a", 90, "'visit': 'yearly'"),
        Clinic.named("b", 0, "north", "Eva Amostra", ", 'phone': '020 5550 0101'"),
        Clinic.named("c", 3, "north", "Eva Amostra", ", 'cpf': '01234567890'"),
        Clinic.change("c", 20, "'remarks': '007'"));
    cohort
        .put(
            "patients/a/identifiers",
            "{'fullName': 'Ana Modelo', 'phone': null, 'reason': 'married'}")
        .json(200);
    cohort.post("patients/a/notes", "{'kind': 'attempt', 'text': 'No answer'}").json(201);
    files.rename("a", "z");
    files.merge("c", "b");
    byte[] export = cohort.get("events?" + form).response().body();

    ClinicFiles copy = new ClinicFiles();
    assertThat(notes(copy.cohort.upload("imports", export, EVENTS).json(200)))
        .contains("were not imported: 1.", "these patients: 3.");
    assertThat(rows(copy.cohort)).containsExactlyInAnyOrderElementsOf(rows(cohort));
    assertThat(copy.sites())
        .containsExactlyInAnyOrderElementsOf(files.sites())
        .contains("z 12-90 south");
    assertThat(schedule(copy.cohort)).containsExactlyInAnyOrderElementsOf(schedule(cohort));
    assertThat(copy.identifiers("z")).isEqualTo("fullName=Ana Modelo");
    assertThat(copy.identifiers("b"))
        .isEqualTo("cpf=01234567890, fullName=Eva Amostra, phone=020 5550 0101");
    JsonNode log = copy.cohort.read("events");
    assertThat(log.get("events").findValuesAsText("remarks"))
        .containsExactlyInAnyOrder("=1+1", "#N/A", "007");
    assertThat(log.get("events").findValuesAsText("biopsied")).containsExactly("2020-01-02");
    for (Client again : List.of(cohort, copy.cohort)) {
      Matching.check(again.upload("imports", export, EVENTS).json(200), "{'appended': 0}");
    }
    copy.cohort.verify();
  }

  @Test
  void aChangeThatAnErasureEmptiedStillExtendsFollowUp() {
    files.cohort.append(
        Clinic.named("a", 0, "north", "Ana Exemplo", ""),
        Clinic.change("a", 20, "'remarks': 'lives alone'"));
    files.cohort.post("erasures", "{'patient': 'a', 'reason': 'asked'}").json(200);
    Client copy = Clinic.create();
    byte[] export = files.cohort.get("events?format=csv").response().body();
    copy.upload("imports", export, EVENTS).json(200);
    assertThat(copy.rows("")).singleElement().asString().endsWith(" 0-20 0");
    Matching.check(copy.upload("imports", export, EVENTS).json(200), "{'appended': 0}");
  }

  @Test
  void aPlainCohortKeepsItsColumnsAndStillShowsItsNotes() {
    Client plain = Client.admin().create("{'outcomes': [{'name': 'death', 'terminal': true}]}");
    plain.append(Events.event("entry", "a", 0, ""));
    plain.post("patients/a/notes", "{'kind': 'attempt', 'text': 'No answer'}").json(201);
    String export = plain.get("events?format=csv").text();
    assertThat(export.lines())
        .first()
        .isEqualTo(
            "position,type,patient,at,origin,born,site,outcome,after,target,replaces,reason,recordedAt,recordedBy,import,unknown");
    assertThat(export).contains("kind: attempt; text: No answer");
    Matching.check(plain.upload("imports", export, EVENTS).json(200), "{'appended': 0}");
  }
}
