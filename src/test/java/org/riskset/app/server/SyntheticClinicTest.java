package org.riskset.app.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.ward.Clinic;

@QuarkusTest
class SyntheticClinicTest {
  private final LocalDate today = LocalDate.now(SyntheticClinic.ZONE);

  @Test
  void aMorningsWorkIsWaiting() {
    Client clinic = Client.admin().create(SyntheticClinic.definition().toString());
    clinic.post("events", SyntheticClinic.events(today).toString()).json(201);
    SyntheticClinic.NOTES.forEach(
        note ->
            clinic.post("patients/" + note.patient() + "/notes", note.json().toString()).json(201));

    Matching.check(clinic.read(""), "{'patients': 61}");
    assertThat(clinic.read("schedule?state=due&on=" + today).findValuesAsText("due"))
        .filteredOn(today.toString()::equals)
        .hasSize(8);
    assertThat(clinic.read("schedule?state=overdue&on=" + today).findValuesAsText("patient"))
        .containsExactly("C009", "C010", "C011", "C012", "C013", "C014");
    Matching.check(clinic.read("queries"), "{'queries': [{'patient': 'C002', 'state': 'open'}]}");
    assertThat(SyntheticClinic.events(today).findValuesAsText("care"))
        .filteredOn("ward"::equals)
        .hasSize(8);
    assertThat(Clinic.found(clinic, "Ana Exemplo")).startsWith("C001", "C061");
    clinic.post("patients/C061/merger", "{'into': 'C001', 'reason': 'Twice'}").json(200);
    clinic.verify();
  }

  /** A later start counts the events to learn whether the notes were posted. */
  @Test
  void theDayChangesOnlyTheDates() {
    JsonNode events = SyntheticClinic.events(today);
    List<String> names = events.findValuesAsText("fullName");
    assertThat(names).doesNotHaveDuplicates();
    assertThat(SyntheticClinic.events(LocalDate.of(2024, 2, 29)).findValuesAsText("patient"))
        .isEqualTo(events.findValuesAsText("patient"));
  }
}
