package org.riskset.ward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.app.TestDatabase;

/** Renaming, merging and transfer. */
@QuarkusTest
class MendingTest {
  private final Client cohort = Clinic.create();

  private Client.Reply rename(String id, String to) {
    return cohort.post(
        "patients/" + id + "/renaming", "{'to': '" + to + "', 'reason': 'mistyped'}");
  }

  private Client.Reply merge(String id, String into) {
    return cohort.post(
        "patients/" + id + "/merger", "{'into': '" + into + "', 'reason': 'same person'}");
  }

  private Client.Reply separate(String id) {
    return cohort.post("patients/" + id + "/separation", "{'reason': 'two people'}");
  }

  private static String entry(String id, int day, String drug, String more) {
    return Events.event("entry", id, day, "'covariates': {'drug': '" + drug + "'}" + more);
  }

  @Test
  void anOldIdFindsThePatientUntilAnotherIsGivenIt() {
    cohort.append(
        entry("a", 0, "A", ", 'born': '1950-01-01'"),
        entry("b", 0, "B", ""),
        Events.contact("b", 3));
    rename("a", "b").refused(409, "merge");
    rename("a", "erased-4").refused(409, "erased");
    Matching.check(
        rename("a", "c").json(200),
        "{'type': 'renaming', 'patient': 'c', 'from': 'a', 'to': 'c', 'reason': 'mistyped'}");
    rename("a", "d").json(200);
    Matching.check(
        cohort
            .post("events", "[" + Events.contact("a", 5) + "," + Events.contact("c", 8) + "]")
            .json(201),
        "{'events': [{'patient': 'd'}, {'patient': 'd'}]}");
    Matching.check(cohort.read("patients/a"), "{'patient': 'd', 'formerIds': ['a', 'c']}");
    assertThat(Clinic.found(cohort, "c")).containsExactly("d");
    cohort.verify();

    rename("b", "a").json(200);
    cohort.append(Events.death("a", 4));
    assertThat(cohort.rows("", "drug")).containsExactly("d 0-8 0 A", "a 0-4 1 B");
    cohort.verify();
  }

  @Test
  void verificationFindsAnIdThatWasChangedWithoutARenaming() throws SQLException {
    cohort.append(entry("a", 0, "A", ""));
    rename("a", "b").json(200);
    try (Connection owner = TestDatabase.asOwner();
        Statement sql = owner.createStatement()) {
      String own = " where cohort = (select key from cohort where id = '" + cohort.id() + "')";
      sql.execute("update patient_alias set id = 'z'" + own);
      Matching.check(cohort.read("verification"), "{'ok': false}");
      sql.execute("update patient_alias set id = 'a'" + own);
      sql.execute("update patient set id = 'z'" + own);
      Matching.check(cohort.read("verification"), "{'ok': false}");
      sql.execute("update patient set id = 'b'" + own);
    }
    cohort.verify();
  }

  @ParameterizedTest
  @CsvSource({"again, first", "first, again"})
  void theEarlierEntryStandsWhicheverRecordIsKept(String duplicate, String kept) {
    long before =
        cohort.append(
            entry("first", 0, "A", ", 'identifiers': {'fullName': 'Ana Exemplo'}"),
            Events.contact("first", 10),
            entry(
                "again",
                30,
                "B",
                ", 'born': '1950-01-01', 'identifiers': {'cpf': '123.456.789-09'}"),
            Events.death("again", 50));
    List<String> apart = cohort.rows("", "drug");
    merge(duplicate, kept).json(200);
    assertThat(cohort.rows("", "drug")).containsExactly(kept + " 0-30 0 A", kept + " 30-50 1 B");
    assertThat(cohort.rows("asOf=" + before, "drug")).isEqualTo(apart);
    Matching.check(cohort.read("analyses/kaplan-meier?scale=age"), "{'patients': 1, 'events': 1}");
    Matching.check(
        cohort.read("patients/" + duplicate),
        "{'patient': '%s', 'identifiers': {'fullName': 'Ana Exemplo', 'cpf': '123.456.789-09'}}"
            .formatted(kept));
    Matching.check(
        cohort.read("patients/" + duplicate + "?asOf=" + before),
        "{'patient': '%s'}".formatted(duplicate));
    assertThat(Clinic.found(cohort, duplicate)).containsExactly(kept);
    merge(duplicate, kept).refused(409, "already");
    cohort.verify();

    separate(kept).refused(409, "not been merged");
    separate(duplicate).json(200);
    assertThat(cohort.rows("", "drug")).isEqualTo(apart);
    assertThat(cohort.read("patients/first").get("identifiers").toString())
        .isEqualTo("{\"fullName\":\"Ana Exemplo\"}");
    assertThat(cohort.read("patients/again").get("identifiers").toString())
        .isEqualTo("{\"cpf\":\"123.456.789-09\"}");
    cohort.verify();
  }

  @Test
  void recordsThatContradictEachOtherAreNotJoinedAndNothingChanges() {
    cohort.append(
        entry("a", 0, "A", ", 'born': '1950-01-01', 'identifiers': {'cpf': '123.456.789-09'}"),
        Events.death("a", 20),
        entry("later", 30, "A", ""),
        entry("drug", 0, "B", ""),
        entry("born", 1, "A", ", 'born': '1951-01-01'"),
        entry("cpf", 1, "A", ", 'identifiers': {'cpf': '529.982.247-25'}"),
        entry("died", 1, "A", ""),
        Events.death("died", 19));
    long position = cohort.position();
    Map.of(
            "later",
            "ends follow-up",
            "drug",
            "values of drug",
            "born",
            "birth dates",
            "cpf",
            "differ in cpf",
            "died",
            "ends follow-up")
        .forEach((id, why) -> merge(id, "a").refused(409, why));
    assertThat(cohort.position()).isEqualTo(position);
  }

  @Test
  void whatBothRecordsHaveCountsOnceAndAGapStaysAGap() {
    cohort.append(
        entry("a", 0, "A", ""), Events.event("exit", "a", 10, "'reason': 'moved'"),
        entry("b", 20, "B", ""), Events.death("b", 40),
        entry("c", 25, "B", ""), Events.death("c", 40));
    List<String> apart = cohort.rows("", "drug");
    merge("c", "b").json(200);
    merge("b", "a").json(200);
    assertThat(cohort.rows("", "drug")).containsExactly("a 0-10 0 A", "a 20-40 1 B");
    Matching.check(cohort.read("patients/c"), "{'patient': 'a'}");
    separate("c").refused(409, "Take that merger back first");
    separate("b").json(200);
    separate("c").json(200);
    assertThat(cohort.rows("", "drug")).isEqualTo(apart);
    cohort.verify();
  }

  @Test
  void aSeparationKeepsWhatWasCorrectedOrRecordedSince() {
    cohort.append(
        entry("a", 0, "A", ""),
        entry("b", 5, "B", ""),
        Events.event("outcome", "b", 9, "'outcome': 'relapse'"));
    cohort.post("patients/b/notes", "{'kind': 'query', 'text': 'Which drug?'}").json(201);
    merge("b", "a").json(200);
    Matching.check(
        cohort.read("queries"),
        "{'queries': [{'patient': 'a', 'notes': [{'text': 'Which drug?'}]}]}");
    long copy = cohort.read("patients/a").at("/events/2/position").asLong();
    cohort.append(
        Events.event(
            "outcome",
            "a",
            12,
            "'outcome': 'relapse', 'replaces': %s, 'reason': 'date'".formatted(copy)),
        Events.contact("b", 20));
    separate("b").json(200);
    assertThat(cohort.rows("event=relapse", "drug")).containsExactly("a 0-20 0 A", "b 0-7 1 B");
    cohort.verify();
  }

  @Test
  void aRecorderMendsOnlyTheirOwnSitesPatients() {
    cohort.append(
        Clinic.named("a", 0, "north", "Ana", ""), Clinic.named("b", 5, "south", "Ana", ""));
    Client north = cohort.grant("recorder", "north");
    north.post("patients/a/merger", "{'into': 'b', 'reason': 'same'}").refused(404, "no patient");
    north.post("patients/b/renaming", "{'to': 'c', 'reason': 'typo'}").refused(404, "no patient");
  }

  @Test
  void aTransferSplitsTheRowsAndHandsThePatientOver() {
    cohort.append(Clinic.named("a", 0, "north", "Ana", ""));
    Client north = cohort.grant("recorder", "north");
    Client south = cohort.grant("recorder", "south");
    south.post("events", Events.event("change", "a", 12, "'site': 'south'")).refused(403, "sites");
    north.append(Events.event("change", "a", 12, "'site': 'south'"));
    south.append(Events.contact("a", 20));
    assertThat(cohort.read("rows").get("rows").findValuesAsText("site"))
        .containsExactly("north", "south");
    Matching.check(
        cohort.read("analyses/rates?by=site"),
        "{'groups': [{'personTime': 12}, {'personTime': 8}]}");
    assertThat(north.read("schedule").get("visits")).isEmpty();
    assertThat(south.read("schedule").get("visits")).isNotEmpty();
    cohort.verify();
  }

  @Test
  void aRepeatedRequestActsOnce() {
    cohort.append(entry("a", 0, "A", ""), entry("b", 5, "A", ""));
    String body = "{'into': 'a', 'reason': 'same person'}";
    JsonNode first = cohort.post("patients/b/merger", body, "Idempotency-Key", "k").json(200);
    long position = cohort.position();
    assertThat(cohort.post("patients/b/merger", body, "Idempotency-Key", "k").json(200))
        .isEqualTo(first);
    assertThat(cohort.position()).isEqualTo(position);
  }

  @Test
  void anEditionCountsAMergerAsACorrection() {
    cohort.append(
        entry("a", 0, "A", ""),
        Events.contact("a", 3),
        entry("b", 5, "A", ""),
        Events.death("b", 9));
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'R', 'sections': [{'title': 'S', 'analysis': 'kaplan-meier'}]}")
        .json(201);
    cohort.post("reports/r/editions", "").json(201);
    merge("b", "a").json(200);
    cohort.post("reports/r/editions", "").json(201);
    JsonNode changes = cohort.read("reports/r/editions/2").at("/since/changes");
    Matching.check(
        changes.get(0), "{'previous': 2, 'value': 1, 'corrections': -1, 'late': 0, 'followUp': 0}");
    Matching.check(
        changes.get(1), "{'previous': 1, 'value': 1, 'corrections': 0, 'late': 0, 'followUp': 0}");
  }
}
