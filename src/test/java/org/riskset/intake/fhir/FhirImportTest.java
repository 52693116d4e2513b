package org.riskset.intake.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.fhir.Fhir.MAPPING;
import static org.riskset.intake.fhir.Fhir.concept;
import static org.riskset.intake.fhir.Fhir.condition;
import static org.riskset.intake.fhir.Fhir.encounter;
import static org.riskset.intake.fhir.Fhir.patient;
import static org.riskset.intake.fhir.Fhir.statin;
import static org.riskset.intake.fhir.Fhir.systolic;
import static org.riskset.intake.fhir.Fhir.with;

import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.json.Json;

/** FHIR imports into a real cohort. The expected rows were worked out on paper. */
@QuarkusTest
class FhirImportTest {
  private static final String IN_ERROR = "'status': 'entered-in-error'";
  private static final String REFUTED = "'verificationStatus': " + concept("ver", "refuted");
  private static final String A = patient("a", "'gender': 'female'");
  private static final String DIAGNOSIS = condition("a", "E11", "2020-01-01");
  private static final String LAST_SEEN = encounter("a", "2020-01-31");

  private Client cohort;

  @BeforeEach
  void create() {
    cohort = Client.admin().create(Fhir.DEFINITION);
  }

  private Client.Reply send(String query, String... resources) {
    return cohort.upload("imports" + query, Fhir.ndjson(List.of(resources)), MAPPING);
  }

  @Test
  void anyOrderAndAnyContainerGiveTheRowsOfTheFlatTwin() {
    Random random = new Random(22);
    RandomClinic clinic = RandomClinic.of(random, 60);
    cohort.upload("imports", clinic.table(), RandomClinic.TABLE_MAPPING).json(200);
    List<Function<List<String>, byte[]>> forms =
        List.of(
            Fhir::ndjson,
            Fhir::bulk,
            all -> Fhir.gzip(Fhir.ndjson(all)),
            all -> Fhir.bundle(all).getBytes(UTF_8),
            all -> ("\uFEFF" + Json.parse(Fhir.bundle(all)).toPrettyString()).getBytes(UTF_8));
    for (Function<List<String>, byte[]> form : forms) {
      Client twin = Client.admin().create(Fhir.DEFINITION);
      Matching.check(
          twin.upload("imports", form.apply(clinic.shuffled(random)), MAPPING).json(200),
          "{'enrolled': 60}");
      for (String query : List.of("scale=age", "event=stroke")) {
        assertThat(twin.rows(query, "sex", "systolic", "statin"))
            .containsExactlyInAnyOrderElementsOf(cohort.rows(query, "sex", "systolic", "statin"));
      }
      Matching.check(
          twin.upload("imports", form.apply(clinic.shuffled(random)), MAPPING).json(200),
          "{'appended': 0}");
    }
  }

  /** Imports a resource, and then the same one changed: a conflict, until it may correct. */
  private void retracts(String resource, String change, String covariate, String... rows) {
    send("", A, DIAGNOSIS, LAST_SEEN, resource).json(200);
    List<String> before = cohort.rows("event=stroke", covariate);
    String[] later = {A, DIAGNOSIS, LAST_SEEN, with(resource, change)};
    Matching.check(
        send("", later).json(422).at("/problems/0"), "{'reason': 'conflict', 'patient': 'a'}");
    send("?onConflict=correct", later).json(200);
    assertThat(cohort.rows("event=stroke", covariate)).containsExactly(rows).isNotEqualTo(before);
    Matching.check(send("", later).json(200), "{'appended': 0}");
    cohort.post("imports/2/retraction", "{'reason': 'The wrong export'}").json(200);
    assertThat(cohort.rows("event=stroke", covariate)).isEqualTo(before);
    cohort.verify();
  }

  @Test
  void aValueInErrorIsAConflict() {
    retracts(systolic("a", "2020-01-11", 300), IN_ERROR, "systolic", "a 0-30 0 null");
  }

  @Test
  void aValueAtEntryInErrorIsAConflictEvenIfItsValueIsGone() {
    retracts(
        systolic("a", "2019-12-01", 300),
        IN_ERROR + ", 'valueQuantity': null",
        "systolic",
        "a 0-30 0 null");
  }

  @Test
  void aCancelledEncounterIsAConflict() {
    retracts(encounter("a", "2020-03-01"), "'status': 'cancelled'", "sex", "a 0-30 0 F");
  }

  @Test
  void aRefutedOutcomeIsAConflict() {
    retracts(condition("a", "I64", "2020-01-11"), REFUTED, "sex", "a 0-30 0 F");
  }

  @Test
  void anOutcomeWithAnotherDateIsAConflictAndNotASecondOutcome() {
    send("", A, DIAGNOSIS, condition("a", "I64", "2020-01-11")).json(200);
    send("", A, DIAGNOSIS, condition("a", "I64", "2020-01-21"))
        .refused(422, "contradicts the stroke on 2020-01-11");
    send("?onConflict=correct", A, DIAGNOSIS, condition("a", "I64", "2020-01-21")).json(200);
    assertThat(cohort.rows("event=stroke")).containsExactly("a 0-20 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2019-06-01", "2020-01-11"})
  void aCancelledPrescriptionIsAConflict(String at) {
    retracts(statin("a", at), "'status': 'cancelled'", "statin", "a 0-30 0 no");
  }

  @Test
  void aRefutedEntryTakesThePatientOutOrMovesTheirEntry() {
    String other = condition("b", "E11", "2020-01-01");
    String[] both = {
      A,
      patient("b", ""),
      LAST_SEEN,
      encounter("b", "2020-01-31"),
      encounter("b", "2020-01-05"),
      condition("b", "E11.9", "2020-01-21"),
      systolic("b", "2020-01-11", 140)
    };
    send("", Stream.concat(Stream.of(both), Stream.of(DIAGNOSIS, other)).toArray(String[]::new))
        .json(200);
    String[] later =
        Stream.concat(Stream.of(both), Stream.of(with(DIAGNOSIS, REFUTED), with(other, REFUTED)))
            .toArray(String[]::new);
    assertThat(send("", later).json(422).get("problems").findValuesAsText("patient"))
        .contains("a", "b");
    send("?onConflict=correct", later).json(200);
    assertThat(cohort.rows("", "systolic")).containsExactly("b 0-10 0 140");
    Matching.check(send("", later).json(200), "{'appended': 0}");
    cohort.verify();
  }

  @Test
  void anEntryThatMovesBackLeavesItsValuesAtTheirOwnDates() {
    String value = systolic("a", "2019-12-27", 140);
    send("", A, DIAGNOSIS, LAST_SEEN, value).json(200);
    send("?onConflict=correct", A, DIAGNOSIS, LAST_SEEN, value, condition("a", "E11", "2019-12-22"))
        .json(200);
    assertThat(cohort.rows("", "systolic")).containsExactly("a 0-5 0 null", "a 5-40 0 140");
  }

  @Test
  void whatNeverCountedLeavesOtherRecordsOfItsDayAlone() {
    send("", A, DIAGNOSIS, LAST_SEEN).json(200);
    cohort.append("{'patient': 'a', 'type': 'contact', 'at': '2020-02-10'}");
    String cancelled = "'status': 'cancelled'";
    Matching.check(
        send(
                "",
                A,
                DIAGNOSIS,
                LAST_SEEN,
                with(LAST_SEEN, cancelled),
                with(encounter("a", "2020-02-10"), cancelled))
            .json(200),
        "{'appended': 0}");
  }

  @Test
  void aDeathIsDeniedOnlyByAPatientThatIsNewerThanIt() {
    send("", with(A, "'deceasedDateTime': '2020-02-10'"), DIAGNOSIS).json(200);
    Matching.check(send("", A, DIAGNOSIS).json(200), "{'appended': 0}");
    Matching.check(
        send("", with(A, "'meta': {'lastUpdated': '2020-02-01T00:00:00Z'}"), DIAGNOSIS).json(200),
        "{'appended': 0}");
    String[] alive = {
      with(A, "'meta': {'lastUpdated': '2020-04-01T00:00:00Z'}"),
      DIAGNOSIS,
      encounter("a", "2020-03-01")
    };
    send("", alive).refused(422, "contradicts the death");
    send("?onConflict=correct", alive).json(200);
    assertThat(cohort.rows("")).containsExactly("a 0-60 0");
  }

  @Test
  void aFileOfOnlyWhatIsNewAddsToKnownPatients() {
    send("", A, DIAGNOSIS, statin("a", "2020-01-06")).json(200);
    send(
            "",
            LAST_SEEN,
            statin("a", "2020-01-21"),
            condition("a", "E11", "2020-01-25"),
            encounter("b", "2020-01-31"))
        .json(200);
    send("", with(A, "'deceasedDateTime': '2020-02-10'")).json(200);
    assertThat(send("", encounter("a", "2020-02-15")).text())
        .contains("ends follow-up, which were passed over: 1.");
    assertThat(cohort.rows("", "statin")).containsExactly("a 0-5 0 no", "a 5-40 1 yes");
  }

  @Test
  void aSecondSourceEnrolsNobody() {
    cohort.append("{'patient': 'a', 'type': 'entry', 'at': '2020-01-11'}");
    byte[] file =
        Fhir.ndjson(
            List.of(
                A,
                DIAGNOSIS,
                LAST_SEEN,
                statin("a", "2020-01-21"),
                patient("b", ""),
                condition("b", "E11", "2020-01-01")));
    assertThat(cohort.upload("imports", file, with(MAPPING, "'entry': null, 'link': true")).text())
        .contains("not in the cohort, and were passed over: 1.");
    assertThat(cohort.rows("", "statin")).containsExactly("a 0-10 0 no", "a 10-20 0 yes");
  }

  @Test
  void aBrokenLineIsNamedAndItsPatientIsLeftOut() {
    String cut = systolic("b", "2020-01-05", 120);
    byte[] zip =
        Fhir.zip(
            Map.of(
                "Patient.ndjson", Fhir.ndjson(List.of(A, patient("b", ""))),
                "more.ndjson",
                    Fhir.ndjson(
                        List.of(
                            DIAGNOSIS,
                            "not JSON",
                            "",
                            condition("b", "E11", "2020-01-01"),
                            cut.substring(0, cut.length() - 9),
                            LAST_SEEN))));
    Client.Reply refused = cohort.upload("imports", zip, MAPPING);
    refused.refused(422, "Line 2 of \"more.ndjson\"");
    Matching.check(
        refused.json(422),
        "{'problems': [{'file': 'more.ndjson', 'row': 2, 'patient': null}, {'row': 5, 'patient': 'b'}]}");
    assertThat(cohort.upload("imports?format=csv", zip, MAPPING).text())
        .contains("message,file,resource", "more.ndjson");
    cohort.upload("imports?onProblem=skip", zip, MAPPING).json(200);
    assertThat(cohort.rows("")).containsExactly("a 0-30 0");
  }

  @Test
  void anIdentifierCanBeTheIdAndOnlyMappedIdentifiersAndSitesAreStored() {
    String details =
        """
        'identifier': [{'system': 'mrn', 'value': '%s'}, {'system': 'cpf', 'value': '%s'}], 'managingOrganization': {'reference': 'Organization/1'},
        'name': [{'use': 'maiden', 'family': 'Antiga'}, {'given': ['Ana', 'Maria'], 'family': 'Sintética'}], 'address': [{'city': 'Recife'}]
        """;
    String mapping =
        with(
            MAPPING,
            """
            'patient': {'system': 'mrn'}, 'site': {'resource': 'Patient', 'field': 'managingOrganization', 'values': {'Organization/1': 'North'}},
            'identifiers': {'fullName': {'field': 'name'}, 'cpf': {'system': 'cpf'}}
            """);
    List<String> file =
        new ArrayList<>(
            List.of(
                patient("a", details.formatted("007", "52998224725")), patient("no-number", "")));
    Stream.of("b", "c").forEach(id -> file.add(patient(id, details.formatted(id, "11144477735"))));
    Stream.of("a", "b", "c").forEach(id -> file.add(condition(id, "E11", "2020-01-01")));
    Matching.check(
        cohort.upload("imports?onProblem=skip", Fhir.ndjson(file), mapping).json(200),
        "{'enrolled': 1, 'problemCount': 2, 'skipped': {'repeated-identifier': 2}}");
    assertThat(cohort.get("patients/007").text())
        .contains("Ana Maria Sintética", "52998224725", "North")
        .doesNotContain("Recife", "Antiga");
  }

  @Test
  void anErasedPatientStaysOutAndAnEnrolledOneWhoIsReplacedIsAProblem() {
    String[] file = {
      A, DIAGNOSIS, LAST_SEEN, patient("e", ""), condition("e", "E11", "2020-01-01")
    };
    send("", file).json(200);
    cohort.post("erasures", "{'patient': 'e', 'reason': 'Asked to be forgotten'}").json(200);
    assertThat(send("", file).text()).contains("erased, and were skipped: 1.");
    send(
            "",
            with(A, "'link': [{'type': 'replaced-by', 'other': {'reference': 'Patient/b'}}]"),
            patient("b", ""),
            DIAGNOSIS)
        .refused(422, "has been replaced by \"b\"");
  }

  @Test
  void mergedRecordsTakeLaterExportsWhetherOrNotTheServerHasLinkedThem() {
    String b = patient("b", "");
    String second = condition("b", "E11", "2020-01-11");
    String seen = encounter("b", "2020-02-10");
    send("", A, DIAGNOSIS, LAST_SEEN, b, second, seen).json(200);
    assertThat(cohort.post("patients/b/merger", "{'into': 'a', 'reason': 'One person'}").status())
        .isBetween(200, 201);
    Matching.check(send("", A, DIAGNOSIS, LAST_SEEN, b, second, seen).json(200), "{'appended': 0}");
    send("", A, DIAGNOSIS, LAST_SEEN, b, second, seen, encounter("b", "2020-02-20")).json(200);
    assertThat(cohort.rows("")).containsExactly("a 0-50 0");
    String linked =
        with(b, "'link': [{'type': 'replaced-by', 'other': {'reference': 'Patient/a'}}]");
    send("", A, DIAGNOSIS, linked, second, encounter("b", "2020-03-01")).json(200);
    assertThat(cohort.rows("")).containsExactly("a 0-60 0");
  }

  @Test
  void aFileOfTheOtherKindIsRefusedInWords() {
    cohort.upload("imports", "id,at\n1,2020-01-01\n", MAPPING).refused(422, "no FHIR resources");
    cohort
        .upload("imports", Fhir.bulk(List.of(A, DIAGNOSIS)), RandomClinic.TABLE_MAPPING)
        .refused(422, "mapping is for a table");
  }
}
