package org.riskset.intake.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.fhir.Fhir.ICD;
import static org.riskset.intake.fhir.Fhir.LOINC;
import static org.riskset.intake.fhir.Fhir.concept;
import static org.riskset.intake.fhir.Fhir.condition;
import static org.riskset.intake.fhir.Fhir.patient;
import static org.riskset.intake.fhir.Fhir.with;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.Matching;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.fhir.propose.CodeCount;
import org.riskset.intake.fhir.propose.CodeSurvey;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

class FhirPreviewTest {
  private static final String DIABETES = "Condition:" + ICD + "|E11.9";
  private static final String SYSTOLIC = "Observation:" + LOINC + "|8480-6";
  private static final List<String> RESOURCES =
      List.of(
          patient(
              "a",
              "'gender': 'female', 'name': [{'text': 'Ana Sintética'}], 'deceasedDateTime': '2020-02-10'"),
          patient("b", "'gender': 'other'"),
          condition("a", "E11.9", "2020-01-01"),
          condition("b", "E11.9", "2020-01-01"),
          condition("a", "I63.0", "2020-01-11"),
          condition("b", "I64", "2020-01-21"),
          Fhir.encounter("b", "2020-03-01"),
          Fhir.systolic("a", "2020-01-01", 130),
          Fhir.observation(
              "a", "72166-2", "2020-01-01", "'valueCodeableConcept': " + concept("sct", "8517006")),
          with(
              Fhir.statin("a", "2020-01-05"),
              "'medicationCodeableConcept': null, 'medicationReference': {'reference': 'Medication/m'}"),
          with(
              "{'resourceType': 'Medication', 'id': 'm'}", "'code': " + concept("atc", "C10AA05")));

  @TempDir Path folder;

  private JsonNode ofNew(List<String> resources, Map<String, String> answers) throws IOException {
    Preview preview =
        Preview.forNewCohort(
            Files.write(folder.resolve("file"), Fhir.bulk(resources)),
            "export.zip",
            null,
            new CohortPlan("export.zip"),
            Json.object(),
            answers);
    preview.interview().checkAnswers();
    return preview.json();
  }

  private Preview ofExisting(byte[] content, List<String> earlier, Map<String, String> answers)
      throws IOException {
    Definition definition =
        DefinitionJson.read(
            Json.parse(
                with(
                    Fhir.DEFINITION.replace("'number'", "'number', 'unit': 'kPa'"),
                    "'id': 'fhir'")));
    return Preview.forCohort(
        Files.write(folder.resolve("file"), content),
        "export",
        null,
        new CohortPlan.Existing(definition, true, true),
        earlier.stream().map(mapping -> (ObjectNode) Json.parse(with(mapping, ""))).toList(),
        answers);
  }

  @Test
  void itListsTheCommonestCodesAndAsksForTheEntry() throws IOException {
    JsonNode preview = ofNew(RESOURCES, Map.of());
    Matching.check(preview, "{'rowCount': 11, 'questions': [{'id': 'entry'}], 'trial': null}");
    Matching.check(
        preview.at("/resources/0"),
        "{'resource': 'Condition', 'count': 4, 'codes': [{'code': '%s|E11.9', 'display': 'Name of E11.9', 'count': 2}, {'count': 1}, {'count': 1}]}"
            .formatted(ICD));
    assertThat(preview.at("/questions/0/choices").findValuesAsText("value"))
        .contains("Encounter", DIABETES, "MedicationRequest:atc|C10AA05");
    assertThat(preview.toString()).doesNotContain("Ana");
  }

  @Test
  void theAnswersDefineACohort() throws IOException {
    String strokes = "Condition:%1$s|I63*,%1$s|I64".formatted(ICD);
    assertThat(
            ofNew(RESOURCES, Map.of("codes", "I63* I64"))
                .at("/questions/0/choices/0/value")
                .asText())
        .isEqualTo(strokes);
    JsonNode preview =
        ofNew(
            RESOURCES,
            Map.of(
                "entry",
                DIABETES,
                "outcome:1",
                strokes,
                "covariate:2",
                SYSTOLIC,
                "covariate:3",
                "Observation:" + LOINC + "|72166-2",
                "covariate:4",
                "MedicationRequest:atc|C10AA05",
                "identifier:name",
                "true"));
    Matching.check(
        preview,
        """
        {'questions': [], 'definition': {'identifiers': [{'kind': 'name'}],
           'outcomes': [{'name': 'i63_i64', 'label': 'I63*, I64', 'terminal': false}, {'name': 'death', 'terminal': true}],
           'covariates': [{'name': 'sex', 'levels': ['female', 'male', 'other']}, {'name': 'name_of_8480_6', 'type': 'number', 'unit': 'mmHg'},
                          {'levels': ['Name of 8517006']}, {'label': 'Name of C10AA05', 'levels': ['no', 'yes']}]},
         'trial': {'problemCount': 0, 'summary': {'patients': 2, 'outcomes': {'i63_i64': 2, 'death': 1}, 'followUp': {'min': 40, 'max': 60}}}}
        """);
  }

  @Test
  void problemsRaiseQuestionsWhoseAnswersFixThem() throws IOException {
    List<String> resources = new ArrayList<>(RESOURCES);
    resources.add(Fhir.encounter("b", "2020-04"));
    resources.add(
        Fhir.observation(
            "a",
            "8480-6",
            "2020-01-09",
            "'valueQuantity': {'value': 250, 'comparator': '>', 'code': 'mm[Hg]'}"));
    Map<String, String> answers = new HashMap<>(Map.of("entry", DIABETES, "covariate:2", SYSTOLIC));
    assertThat(ofNew(resources, answers).get("questions").findValuesAsText("id"))
        .containsExactlyInAnyOrder("partialDates", "limits:name_of_8480_6");
    answers.putAll(Map.of("partialDates", "first", "limits:name_of_8480_6", "value"));
    Matching.check(
        ofNew(resources, answers),
        "{'questions': [], 'trial': {'problemCount': 0, 'summary': {'followUp': {'max': 91}}}}");
  }

  @Test
  void anExistingCohortIsAskedAboutItsOwnOutcomesAndCovariates() throws IOException {
    Preview preview =
        ofExisting(
            Fhir.ndjson(RESOURCES),
            List.of(RandomClinic.TABLE_MAPPING),
            Map.of(
                "entry",
                DIABETES,
                "covariate:systolic",
                SYSTOLIC,
                "covariate:statin",
                "MedicationRequest:atc|C10AA05",
                "value:sex:other",
                "missing"));
    assertThat(preview.json().get("questions").findValuesAsText("id"))
        .containsExactly("outcome:stroke", "units:systolic");
    Matching.check(
        preview.mapping(),
        """
        {'outcomes': {'death': {'resource': 'Patient'}},
         'covariates': {'sex': {'values': {'female': 'F', 'male': 'M', 'other': null}}, 'systolic': {'unit': 'kPa'}, 'statin': {'from': 'no', 'to': 'yes'}}}
        """);
  }

  @Test
  void anEarlierMappingIsOfferedOnlyForItsOwnKindOfFile() throws IOException {
    List<String> earlier = List.of(RandomClinic.TABLE_MAPPING, Fhir.MAPPING);
    Preview again = ofExisting(Fhir.ndjson(RESOURCES), earlier, Map.of());
    assertThat(again.interview().hasOpen()).isFalse();
    assertThat(again.mapping()).hasToString(with(Fhir.MAPPING, ""));
    byte[] table =
        RandomClinic.of(new Random(1), 3).table().getBytes(java.nio.charset.StandardCharsets.UTF_8);
    Matching.check(
        ofExisting(table, earlier, Map.of()).mapping(), "{'layout': 'visits', 'at': 'at'}");
  }

  @Test
  void aCommonCodeOutlastsVeryManyRareOnes() throws IOException {
    String rare = condition("a", "CODE", "2020-01-01");
    Path file =
        Files.write(
            folder.resolve("many"),
            Fhir.ndjson(
                IntStream.range(0, 80_000)
                    .mapToObj(n -> rare.replace("CODE", n % 100 < 2 ? "E11" : "X" + n))
                    .toList()));
    List<CodeCount> codes = new CodeSurvey(file, "many").codes("Condition");
    assertThat(codes).hasSizeLessThan(60_000);
    assertThat(codes.get(0).count()).isEqualTo(1600);
  }
}
