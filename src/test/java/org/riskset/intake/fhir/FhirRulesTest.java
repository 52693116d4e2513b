package org.riskset.intake.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.riskset.intake.fhir.Fhir.MAPPING;
import static org.riskset.intake.fhir.Fhir.concept;
import static org.riskset.intake.fhir.Fhir.condition;
import static org.riskset.intake.fhir.Fhir.encounter;
import static org.riskset.intake.fhir.Fhir.observation;
import static org.riskset.intake.fhir.Fhir.patient;
import static org.riskset.intake.fhir.Fhir.statin;
import static org.riskset.intake.fhir.Fhir.systolic;
import static org.riskset.intake.fhir.Fhir.with;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Ticks;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.TrialImport;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

/** How resources are read, in dry runs that need no database. */
class FhirRulesTest {
  private static final Definition DEFINITION =
      DefinitionJson.read(Json.parse(with(Fhir.DEFINITION, "'id': 'fhir'")));
  private static final String A = patient("a", "");
  private static final String DIAGNOSIS = condition("a", "E11", "2020-01-01");
  private static final String ENTRY = "entry 2020-01-01 statin=no";
  private static final String BY_REFERENCE =
      "'medicationCodeableConcept': null, 'medicationReference': {'reference': '%s'}";
  private static final String MEDICATION =
      "{'resourceType': 'Medication', 'id': 'm', 'code': " + concept("atc", "C10AA05") + "}";

  @TempDir Path folder;

  private ImportReport run(byte[] content, String keys) throws IOException {
    ImportMapping mapping = ImportMapping.read(Json.parse(with(MAPPING, keys)));
    return TrialImport.run(
        Files.write(folder.resolve("file"), content), "export", mapping, DEFINITION);
  }

  /** Reads some resources with patient a, who is diagnosed on 1 January 2020. */
  private ImportReport run(String... more) throws IOException {
    return run(Fhir.ndjson(Stream.concat(Stream.of(more), Stream.of(A, DIAGNOSIS)).toList()), "");
  }

  private static List<String> facts(ImportReport report) {
    assertThat(report.problems().listed()).isEmpty();
    return report.readBack().examples().stream()
        .flatMap(example -> example.facts().stream())
        .map(FhirRulesTest::describe)
        .toList();
  }

  private static String describe(Fact fact) {
    String kind = fact instanceof Fact.Outcome outcome ? outcome.outcome() : Words.of(fact.type());
    return kind
        + " "
        + Ticks.toDate(fact.at())
        + new TreeMap<>(fact.covariates())
            .entrySet().stream()
                .map(
                    value ->
                        " "
                            + value.getKey()
                            + "="
                            + (value.getValue() instanceof Value.Level level
                                ? level.name()
                                : Numbers.text(((Value.Amount) value.getValue()).value())))
                .collect(Collectors.joining());
  }

  private static String notes(ImportReport report) {
    return report.notes().toString();
  }

  static Stream<Arguments> problems() {
    String pressure = systolic("a", "2020-01-05", 120);
    return Stream.of(
        Arguments.of(with(encounter("a", ""), "'period': {'end': '2020-02-01'}"), "has no date"),
        Arguments.of(encounter("a", "2020-02"), "has no day"),
        Arguments.of(encounter("a", "2020-02-30"), "not a date"),
        Arguments.of(condition("a", "E11", "2019"), "has no day"),
        Arguments.of(condition("a", "E11", "1900-01-01"), "unknown date"),
        Arguments.of(condition("a", "I64", "2999-01-01"), "in the future"),
        Arguments.of(statin("a", "2020"), "has no day"),
        Arguments.of(
            with(pressure, "'valueQuantity': {'value': 16, 'code': 'kPa'}"), "Its unit is \"kPa\""),
        Arguments.of(with(pressure, "'valueQuantity': {'value': 120}"), "Its unit is \"\""),
        Arguments.of(
            with(pressure, "'valueQuantity': {'value': 60, 'comparator': '<', 'code': 'mm[Hg]'}"),
            "detection limit"),
        Arguments.of(
            with(pressure, "'valueQuantity': null, 'valueString': 'high'"), "not a number"),
        Arguments.of(
            with(pressure, "'valueQuantity': null, 'valueRange': {'low': {'value': 1}}"),
            "cannot be read"),
        Arguments.of(
            with(pressure, "'valueQuantity': null, 'component': [{'valueInteger': 1}]"),
            "cannot be read"),
        Arguments.of(
            observation(
                "a", "72166-2", "2020-01-05", "'valueCodeableConcept': " + concept("sct", "1")),
            "not a level of smoker"),
        Arguments.of(
            with(pressure, "'modifierExtension': [{'url': 'negated'}]"),
            "modifierExtension \"negated\""),
        Arguments.of(with(pressure, "'code': '8480-6'"), "not a CodeableConcept"),
        Arguments.of(with(pressure, "'subject': null"), "does not refer to a Patient"),
        Arguments.of(
            with(pressure, "'subject': {'reference': 'Patient?name=Ana'}"),
            "does not refer to a Patient"),
        Arguments.of(with(pressure, "'resourceType': null"), "no resourceType"),
        Arguments.of(
            with(statin("a", "2020-01-05"), BY_REFERENCE.formatted("Medication/gone")),
            "Export the Medication"),
        Arguments.of(
            with(statin("a", "2020-01-05"), BY_REFERENCE.formatted("#gone")),
            "Export the Medication"),
        Arguments.of(
            pressure.replace("\"status\"", "\"status\":\"cancelled\",\"status\""),
            "not valid JSON"),
        Arguments.of(
            "{'resourceType': 'Basic', 'x': " + "[".repeat(101) + "]".repeat(101) + "}",
            "nested more than 100"));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void aDoubtfulResourceIsAProblemThatNamesItsFileAndLine(String resource, String words)
      throws IOException {
    assertThat(run(encounter("a", "2020-03-01"), resource).problems().listed())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.message().toString()).contains(words);
              assertThat(problem.place()).hasToString("2 of \"export\"");
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'deceasedBoolean': true | deceasedBoolean",
        "'deceasedDateTime': '2020-03' | no day",
        "'birthDate': '1950' | no day",
        "'gender': 'other' | not a level of sex",
        "'link': [{'type': 'replaced-by', 'other': {'reference': 'Patient/z'}}] | not in the file"
      })
  void aDoubtfulPatientIsAProblemOnlyIfTheyEnter(String fields, String words) throws IOException {
    ImportReport report =
        run(Fhir.ndjson(List.of(patient("a", fields), patient("b", fields), DIAGNOSIS)), "");
    assertThat(report.problems().listed())
        .singleElement()
        .satisfies(
            problem ->
                assertThat(problem.patient() + problem.message()).startsWith("a").contains(words));
    assertThat(notes(report)).contains("who were not enrolled: 1.");
  }

  @Test
  void aPartialDateThatIsNotNeededIsNoProblem() throws IOException {
    assertThat(
            facts(
                run(
                    encounter("a", "2019"),
                    condition("a", "E11", "2020"),
                    statin("a", "2019-12"),
                    systolic("a", "2018", 99),
                    systolic("a", "2019-05-01", 130))))
        .containsExactly("entry 2020-01-01 statin=yes systolic=130");
  }

  @Test
  void theMappingCanCompleteDatesAndLimits() throws IOException {
    String low =
        observation(
            "a",
            "8480-6",
            "2020-02",
            "'valueQuantity': {'value': 60, 'comparator': '<=', 'unit': 'mmHg'}");
    String keys =
        "'format': {'partialDates': 'middle'}, 'covariates': {'systolic': {'resource': 'Observation', 'codes': ['http://loinc.org|8480-6'], 'limits': 'half'}}";
    ImportReport report = run(Fhir.ndjson(List.of(A, condition("a", "E11", "2019"), low)), keys);
    assertThat(facts(report)).containsExactly("entry 2019-07-01", "change 2020-02-15 systolic=30");
    assertThat(notes(report)).contains("format.partialDates: 2.", "are in \"mmHg\"");
    assertThat(
            run(
                    Fhir.ndjson(
                        List.of(
                            A,
                            DIAGNOSIS,
                            low,
                            low,
                            systolic("a", "2020-03-01", 1).replace("mmHg", "kPa"))),
                    keys)
                .problems()
                .count())
        .isOne();
  }

  @Test
  void whatDidNotHappenOrIsOutsideFollowUpIsCounted() throws IOException {
    ImportReport report =
        run(
            Fhir.ndjson(
                List.of(
                    patient("a", "'deceasedDateTime': '2020-06-01T02:00:00Z'"),
                    DIAGNOSIS,
                    with(encounter("a", "2020-02-01"), "'status': 'planned'"),
                    with(statin("a", "2020-02-01"), "'doNotPerform': true"),
                    with(statin("a", "2020-02-01"), "'intent': 'proposal'"),
                    encounter("a", "2999-01-01"),
                    encounter("a", "2019-01-01"),
                    condition("a", "I64", "2019-01-01"),
                    encounter("a", "2020-06-01"),
                    systolic("a", "2020-06-02", 0),
                    encounter("z", "2020-02-01"),
                    with(encounter("a", "2020-02-01"), "'subject': {'reference': 'Group/a'}"),
                    observation(
                        "a",
                        "8480-6",
                        "2020-02-01",
                        "'dataAbsentReason': " + concept("why", "error")),
                    patient("late", "'deceasedDateTime': '2019-01-01'"),
                    condition("late", "E11", "2019-01-05"))),
            "");
    assertThat(facts(report)).containsExactly(ENTRY, "death 2020-05-31");
    assertThat(notes(report))
        .contains(
            "only planned: 3.",
            "in the future, which were passed over: 1.",
            "before the entry, which were passed over: 2.",
            "ends follow-up, which were passed over: 2.",
            "not in the file, which were passed over: 1.",
            "a place, which were passed over: 1.",
            "previous value in place: 1.",
            "first match of the entry, and were not enrolled: 1.",
            "Nothing in the file matches covariates.smoker.");
  }

  @Test
  void eachTypeHasItsOwnTime() throws IOException {
    String keys =
        "'contacts': [{'resource': 'Procedure'}, {'resource': 'Immunization'}, {'resource': 'MedicationAdministration'}, {'resource': 'Observation'}, {'resource': 'Encounter', 'codes': ['act|IMP']}]";
    List<String> file =
        List.of(
            A,
            with(
                DIAGNOSIS,
                "'onsetDateTime': null, 'onsetPeriod': {'start': '2020-01-01'}, 'recordedDate': '2020-01-09'"),
            with(
                condition("a", "I64", ""),
                "'onsetDateTime': null, 'onsetAge': {'value': 60}, 'recordedDate': '2020-01-02'"),
            Fhir.of("a", "Procedure", "'performedPeriod': {'start': '2020-01-03T23:59:60-03:00'}"),
            Fhir.of(
                "a",
                "Immunization",
                "'subject': null, 'patient': {'reference': 'Patient/a'}, 'occurrenceDateTime': '2020-01-04'"),
            Fhir.of("a", "MedicationAdministration", "'effectiveDateTime': '2020-01-05'"),
            Fhir.of("a", "Observation", "'effectiveInstant': '2020-01-07T01:00:00.123Z'"),
            with(encounter("a", "2020-01-07"), "'class': {'system': 'act', 'code': 'IMP'}"),
            with(encounter("a", "2020-01-08"), "'class': {'system': 'act', 'code': 'AMB'}"));
    assertThat(facts(run(Fhir.ndjson(file), keys)))
        .containsExactly(
            ENTRY,
            "stroke 2020-01-02",
            "contact 2020-01-03",
            "contact 2020-01-04",
            "contact 2020-01-05",
            "contact 2020-01-06",
            "contact 2020-01-07");
  }

  @Test
  void theLaterOfTwoValuesOnADayCounts() throws IOException {
    ImportReport report =
        run(
            systolic("a", "2020-01-05T14:00:00-03:00", 150),
                systolic("a", "2020-01-05T15:00:00Z", 120),
            with(systolic("a", "2020-01-06", 111), "'id': '10'"),
                with(systolic("a", "2020-01-06", 112), "'id': '9'"));
    assertThat(facts(report))
        .containsExactly(ENTRY, "change 2020-01-05 systolic=150", "change 2020-01-06 systolic=111");
    assertThat(notes(report)).contains("later value of the same day: 1.", "later id was kept: 1.");
  }

  @Test
  void valuesMayBeCodesBooleansOrComponents() throws IOException {
    String panel =
        "'component': [{'code': %s, 'valueQuantity': {'value': 80, 'code': 'mm[Hg]'}}, {'code': %s, 'valueQuantity': {'value': 1.35e2, 'code': 'mm[Hg]'}}]"
            .formatted(concept(Fhir.LOINC, "8462-4"), concept(Fhir.LOINC, "8480-6"));
    assertThat(
            facts(
                run(
                    observation(
                        "a",
                        "72166-2",
                        "2020-01-02",
                        "'valueCodeableConcept': " + concept("sct", "8517006")),
                    observation(
                        "a",
                        "72166-2",
                        "2020-01-03",
                        "'valueCodeableConcept': " + concept("other", "449868002")),
                    observation("a", "72166-2", "2020-01-04", "'valueBoolean': false"),
                    observation("a", "85354-9", "2020-01-05", panel))))
        .containsExactly(
            ENTRY,
            "change 2020-01-02 smoker=no",
            "change 2020-01-03 smoker=yes",
            "change 2020-01-04 smoker=no",
            "change 2020-01-05 systolic=135");
  }

  @Test
  void containedResourcesAreRead() throws IOException {
    String stroke = with(condition("a", "I64", "2020-01-09"), "'subject': null");
    assertThat(
            facts(
                run(
                    with(
                        statin("a", "2020-01-05"),
                        BY_REFERENCE.formatted("#m") + ", 'contained': [" + MEDICATION + "]"),
                    Fhir.of("a", "DiagnosticReport", "'contained': [" + stroke + "]"),
                    Fhir.of(
                        "a",
                        "DiagnosticReport",
                        "'status': 'entered-in-error', 'contained': ["
                            + systolic("a", "2020-01-07", 1)
                            + "]"))))
        .containsExactly(ENTRY, "change 2020-01-05 statin=yes", "stroke 2020-01-09");
  }

  @Test
  void theLatestVersionCountsAndCopiesThatDifferAreAProblem() throws IOException {
    String first =
        with(condition("a", "I64", "2020-01-09"), "'id': 'c', 'meta': {'versionId': '9'}");
    String second = "'meta': {'versionId': '10'}, ";
    assertThat(facts(run(with(first, second + "'onsetDateTime': '2020-01-10'"), first)))
        .containsExactly(ENTRY, "stroke 2020-01-10");
    assertThat(facts(run(first, with(first, second + "'code': " + concept(Fhir.ICD, "G45")))))
        .containsExactly(ENTRY);
    assertThat(run(first, with(first, "'onsetDateTime': '2020-01-10'")).problems().listed())
        .hasSize(2)
        .allMatch(problem -> problem.reason() == Problem.Reason.INCONSISTENT_ROWS);
  }

  @Test
  void aReplacedPatientsResourcesGoToTheEndOfTheChain() throws IOException {
    String link = "'link': [{'type': 'replaced-by', 'other': {'reference': 'Patient/%s'}}]";
    assertThat(
            facts(
                run(
                    patient("c", link.formatted("b") + ", 'deceasedDateTime': '2020-03-01'"),
                    patient("b", link.formatted("a")),
                    condition("c", "E11", "2019-01-01"),
                    encounter("b", "2020-02-01"))))
        .containsExactly("entry 2019-01-01 statin=no", "contact 2020-02-01", "death 2020-03-01");
  }

  @Test
  void aReferenceFindsAPatientByItsFullUrlThoughItsIdDiffers() throws IOException {
    String bundle =
        "{'resourceType': 'Bundle', 'entry': [{'resource': %s}, {'fullUrl': 'https://one.example/Patient/17', 'resource': %s}]}"
            .formatted(condition("17", "E11", "2020-01-01"), A);
    assertThat(facts(run(Fhir.ndjson(List.of(bundle)), ""))).containsExactly(ENTRY);
  }

  @Test
  void aReferenceThatFitsTwoPatientsOrAnotherServerIsAProblem() throws IOException {
    String number = "'identifier': [{'system': 'mrn', 'value': '1'}]";
    String shared =
        with(encounter("a", "2020-02-01"), "'subject': {'reference': 'Patient?identifier=mrn|1'}");
    assertThat(
            run(
                    Fhir.ndjson(
                        List.of(patient("a", number), patient("b", number), DIAGNOSIS, shared)),
                    "")
                .problems()
                .listed()
                .toString())
        .contains("fits more than one");
    String bundle =
        "{'resourceType': 'Bundle', 'entry': [{'resource': %s, 'fullUrl': 'https://one.example/Patient/a'}, {'fullUrl': 'https://two.example/Condition/1', 'resource': %s}]}";
    assertThat(
            run(Fhir.ndjson(List.of(bundle.formatted(A, DIAGNOSIS))), "")
                .problems()
                .listed()
                .toString())
        .contains("two.example");
    assertThat(
            facts(
                run(
                    Fhir.ndjson(List.of(bundle.formatted(A, DIAGNOSIS).replace("two.", "one."))),
                    "")))
        .containsExactly(ENTRY);
  }

  @Test
  void aZipMayHoldBundlesGzipsAManifestAndTheServersErrors() throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.writeBytes(Fhir.gzip(Fhir.ndjson(List.of(DIAGNOSIS))));
    members.writeBytes(
        Fhir.gzip(Fhir.ndjson(List.of("\uFEFF" + encounter("a", "2020-02-01") + "\r"))));
    ImportReport report =
        run(
            Fhir.zip(
                Map.of(
                    "a.json", Json.parse(Fhir.bundle(List.of(A))).toPrettyString().getBytes(UTF_8),
                    "rest.ndjson.gz", members.toByteArray(),
                    "manifest.json", "{\n\"output\": []\n}".getBytes(UTF_8),
                    "README.txt", "Synthetic".getBytes(UTF_8),
                    "errors.ndjson",
                        Fhir.ndjson(
                            List.of(
                                "{'resourceType': 'OperationOutcome', 'issue': [{'severity': 'error'}]}")))),
            "");
    assertThat(facts(report)).containsExactly(ENTRY, "contact 2020-02-01");
    assertThat(notes(report)).contains("\"README.txt\", \"manifest.json\"", "OperationOutcome: 1.");
  }

  @Test
  void aLineOfAnyLengthIsReadButWhatIsKeptOfItIsLimited() throws IOException {
    String large = "'" + "x".repeat(3_000_000) + "'";
    String seen = encounter("a", "2020-02-01");
    assertThat(facts(run(seen, with(encounter("a", "2020-03-01"), "'text': " + large))))
        .containsExactly(ENTRY, "contact 2020-02-01", "contact 2020-03-01");
    assertThat(run(seen, with(seen, "'type': " + large), "x").problems().listed())
        .extracting(Problem::row)
        .containsExactly(2, 3);
  }

  @Test
  void aFileThatIsCutShortIsRefusedWhole() throws IOException {
    List<String> all = List.of(A, DIAGNOSIS, encounter("a", "2020-02-01"));
    String bundle = Fhir.bundle(all);
    for (byte[] whole :
        List.of(
            Fhir.bulk(all),
            Fhir.gzip(Fhir.ndjson(all)),
            bundle.getBytes(UTF_8),
            Json.parse(bundle).toPrettyString().getBytes(UTF_8))) {
      assertThat(run(Arrays.copyOf(whole, whole.length - 5), "").problems().listed())
          .singleElement()
          .satisfies(
              problem ->
                  assertThat(problem.reason() + " " + problem.message())
                      .startsWith("FILE")
                      .contains("cut short"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "'entry': null; needs entry",
        "'entry': {'resource': 'Patient'}; cannot select Patient",
        "'entry': {'resource': 'Conditon'}; Did you mean \"Condition\"",
        "'entry': {'resource': 'Condition', 'codes': ['E11']}; Write system|code",
        "'outcomes': {'relapse': {'resource': 'Condition'}}; relapse",
        "'covariates': {'statin': {'resource': 'Procedure'}}; needs from and to",
        "'covariates': {'statin': {'resource': 'Procedure', 'from': 'no', 'to': 'maybe'}}; maybe",
        "'identifiers': {'nhs': {'system': 'nhs'}}; nhs"
      })
  void aMappingIsCheckedWithoutAFile(String keys, String words) {
    assertThatThrownBy(() -> ImportMapping.read(Json.parse(with(MAPPING, keys))).check(DEFINITION))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(words));
  }

  @Test
  void aMappingNamesTheTypesThatItReads() {
    assertThat(ImportMapping.read(Json.parse(with(MAPPING, ""))).resourceTypes())
        .containsExactly(
            "Patient", "Condition", "Encounter", "Observation", "MedicationRequest", "Medication");
  }
}
