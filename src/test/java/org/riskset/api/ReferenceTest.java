package org.riskset.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.json.Json;

/**
 * Every analysis against R, on the synthetic cohorts that {@code src/test/r/reference.R} writes.
 */
@QuarkusTest
public class ReferenceTest {
  public static final String DEFINITION =
      """
      {'clock': 'number',
       'covariates': [{'name': 'age', 'type': 'number'}, {'name': 'marker', 'type': 'number'},
         {'name': 'sex', 'type': 'category', 'levels': ['F', 'M']},
         {'name': 'drug', 'type': 'category', 'levels': ['A', 'B']},
         {'name': 'stage', 'type': 'category', 'levels': ['I', 'II', 'III']}],
       'outcomes': [{'name': 'death', 'terminal': true}, {'name': 'discharge', 'terminal': true}]}
      """;
  public static final String MAPPING =
      """
      {'layout': 'intervals', 'patient': 'id', 'start': 'start', 'end': 'stop',
       'status': {'column': 'status', 'outcomes': {'1': 'death', '2': 'discharge'}, 'censored': ['0']},
       'covariates': {'age': 'age', 'marker': 'marker', 'sex': 'sex', 'drug': 'drug', 'stage': 'stage'}}
      """;
  private static final Map<String, Client> COHORTS = new HashMap<>();

  static Stream<String> checks() {
    return Stream.of("core", "curves", "incidence", "regression", "scores")
        .flatMap(part -> Client.resource("reference/" + part + ".jsonl").lines());
  }

  public static Client cohort(String name) {
    return COHORTS.computeIfAbsent(
        name,
        absent -> {
          Client cohort = Client.admin().create(DEFINITION);
          String file = Client.resource("reference/" + name + ".csv");
          String after =
              file.lines().findFirst().orElseThrow().contains("after")
                  ? "{'after': 'after', "
                  : "{";
          cohort.upload("imports", file, after + MAPPING.substring(1)).json(200);
          return cohort;
        });
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("checks")
  void equalsR(String line) {
    JsonNode check = Json.parse(line);
    String question = check.get("get").asText();
    JsonNode answer = cohort(check.get("cohort").asText()).read("analyses/" + question);
    Matching.check(answer, check.get("expect"), check.get("tolerance").asDouble(), question);
  }
}
