package org.riskset.intake.ward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.Matching;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;
import org.riskset.ward.Clinic;

/** The preview reads REDCap's checkbox columns as one field. The data are synthetic. */
@QuarkusTest
class ProposedTicksTest {
  @TempDir Path folder;

  private Path file(String names, String... cells) throws IOException {
    StringBuilder text = new StringBuilder("record_id,entry,lastSeen,status," + names + "\n");
    for (int i = 0; i < cells.length; i++) {
      text.append(
          "p%s,2020-01-1%s,2020-06-2%s,%s,%s\n"
              .formatted(i, i, i, i == 0 ? "dead" : "alive", cells[i]));
    }
    return Files.writeString(folder.resolve("redcap.csv"), text);
  }

  private static JsonNode preview(Path file, Map<String, String> answers) {
    return Preview.forNewCohort(
            file, "file", null, new CohortPlan("redcap.csv"), Json.object(), answers)
        .json();
  }

  private static List<String> fields(JsonNode preview) {
    return preview
        .at("/definition/covariates")
        .valueStream()
        .map(field -> field.get("name").asText() + " " + field.get("type").asText())
        .toList();
  }

  @Test
  void ticksBecomeOneFieldUnlessTheUserSeparatesThem() throws IOException {
    Path file = file("symptom___1,symptom___2,symptom___99", "1,0,0", "1,1,0", "0,0,0", ",,");
    JsonNode preview = preview(file, Map.of());
    assertThat(fields(preview)).containsExactly("symptom choices");
    Matching.check(
        preview,
        "{'mapping': {'covariates': {'symptom': {'columns': {'1': 'symptom___1', '2': 'symptom___2', '99': 'symptom___99'}}}}, 'trial': {'enrolled': 4, 'problems': []}, 'unused': []}");
    assertThat(fields(preview(file, Map.of("ticks:symptom", "separate"))))
        .contains("symptom___1 category", "symptom___2 category");
  }

  @Test
  void columnsThatCouldNotBeReadAsTicksStayApart() throws IOException {
    for (String odd : List.of("2,1", ",1")) {
      assertThat(fields(preview(file("dose___1,dose___2", "1,0", odd, "1,0", "1,1"), Map.of())))
          .hasSize(2)
          .doesNotContain("dose choices");
    }
  }

  @Test
  void aTicksNumberIsNotAVisits() throws IOException {
    Path file =
        file(
            "date1,weight1,date2,weight2,symptom___1,symptom___2",
            "2020-02-01,70.5,2020-03-01,71.5,1,0",
            "2020-02-02,60.5,2020-03-02,62.5,1,1",
            "2020-02-03,80.5,2020-03-03,79.5,0,0");
    JsonNode preview = preview(file, Map.of());
    assertThat(fields(preview)).containsExactly("weight number", "symptom choices");
  }

  @Test
  void aCohortsFieldIsMatchedOnlyByAllItsLevels() throws IOException {
    Definition clinic =
        DefinitionJson.read(
            ((ObjectNode) Json.parse(Clinic.JSON.replace('\'', '"'))).put("id", "clinic"));
    CohortPlan.Existing existing = new CohortPlan.Existing(clinic, false, false);
    Path named = file("symptoms___cough,symptoms___fever", "1,0", "0,0", "1,1");
    Matching.check(
        Preview.forCohort(named, "file", null, existing, List.of(), Map.of()).json().get("mapping"),
        "{'covariates': {'symptoms': {'columns': {'fever': 'symptoms___fever', 'cough': 'symptoms___cough'}}}}");
    Path numbered = file("symptoms___1,symptoms___2", "1,0", "0,0", "1,1");
    assertThat(
            Preview.forCohort(numbered, "file", null, existing, List.of(), Map.of())
                .json()
                .get("unused"))
        .hasSize(2);
  }
}
