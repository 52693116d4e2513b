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

/**
 * The preview never offers analysts a column that says who a patient is. The people are invented.
 */
@QuarkusTest
class PersonalColumnsTest {
  private static final List<String> PEOPLE =
      List.of(
          "Ana Exemplo,123.456.789-09,11955500100",
          "Eva Amostra,012.345.678-90,11955500237",
          "Rui Modelo,111.444.777-35,21955500999");

  @TempDir Path folder;

  private Path file(String names, String more) throws IOException {
    StringBuilder text = new StringBuilder("id,entry,lastSeen,status," + names + "\n");
    for (int i = 0; i < PEOPLE.size(); i++) {
      text.append(
          "p%s,2020-01-1%s,2020-03-2%s,%s,%s%s\n"
              .formatted(
                  i,
                  i,
                  i,
                  i == 0 ? "dead" : "alive",
                  PEOPLE.get(i),
                  more.replace("#", "" + (i + 1))));
    }
    return Files.writeString(folder.resolve("clinic.csv"), text);
  }

  private static JsonNode forNewCohort(Path file, Map<String, String> answers) {
    return Preview.forNewCohort(
            file, "file", null, new CohortPlan("clinic.csv"), Json.object(), answers)
        .json();
  }

  @Test
  void namedColumnsBecomeIdentifiersAndSentencesText() throws IOException {
    JsonNode preview =
        forNewCohort(
            file(
                "nome,cpf,telefone,story",
                ",Came in with a cough that had lasted for # weeks or so"),
            Map.of());
    Matching.check(
        preview.get("definition"),
        "{'identifiers': [{'name': 'nome', 'kind': 'name'}, {'kind': 'cpf', 'unique': true}, {'kind': 'phone'}], 'covariates': [{'name': 'story', 'type': 'text'}]}");
    Matching.check(preview.get("trial"), "{'enrolled': 3}");
    assertThat(preview.get("notes").valueStream().map(JsonNode::asText))
        .contains(
            "Kept as identifiers, which only the staff see: \"nome\", \"cpf\", \"telefone\".");
  }

  @Test
  void deathTakesTheLabelOfThePagesLanguage() throws IOException {
    CohortPlan cohort = new CohortPlan("clinic.csv");
    cohort.labelDeath("Óbito");
    Matching.check(
        Preview.forNewCohort(
                file("nome,cpf,telefone", ""), "file", null, cohort, Json.object(), Map.of())
            .json(),
        "{'definition': {'outcomes': [{'name': 'death', 'label': 'Óbito'}]}}");
  }

  @Test
  void unnamedOnesAreAskedAboutUnlessCheckDigitsSettleIt() throws IOException {
    Path file = file("who,doc,reach", "");
    JsonNode preview = forNewCohort(file, Map.of());
    assertThat(preview.get("questions").findValuesAsText("id"))
        .containsExactly("use:who", "use:reach");
    assertThat(preview.at("/definition/covariates")).isEmpty();
    Matching.check(
        forNewCohort(file, Map.of("use:who", "identifier:name", "use:reach", "leave"))
            .get("mapping"),
        "{'identifiers': {'who': 'who', 'doc': 'doc'}}");
  }

  @Test
  void aCohortsIdentifiersAndDatesAreFoundByNameOrKind() throws IOException {
    Definition clinic =
        DefinitionJson.read(
            ((ObjectNode) Json.parse(Clinic.JSON.replace('\'', '"'))).put("id", "clinic"));
    JsonNode preview =
        Preview.forCohort(
                file("Nome do paciente,CPF,Celular,biopsied", ",2020-02-1#"),
                "file",
                null,
                new CohortPlan.Existing(clinic, false, false),
                List.of(),
                Map.of())
            .json();
    assertThat(preview.get("questions")).isEmpty();
    Matching.check(
        preview.get("mapping"),
        "{'identifiers': {'fullName': 'Nome do paciente', 'cpf': 'CPF', 'phone': 'Celular'}, 'covariates': {'biopsied': 'biopsied'}}");
  }
}
