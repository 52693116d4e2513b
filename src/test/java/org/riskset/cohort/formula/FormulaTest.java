package org.riskset.cohort.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

class FormulaTest {
  private static Definition definition(String... formulas) {
    ObjectNode json =
        (ObjectNode)
            Json.parse(
                """
        {"id": "f", "outcomes": [{"name": "death", "terminal": true}], "covariates": [
          {"name": "a", "type": "number"}, {"name": "2nd", "type": "number"}, {"name": "unknown", "type": "number"},
          {"name": "sex", "type": "category", "levels": ["F", "M"]}, {"name": "remarks", "type": "text"}]}
        """);
    for (int i = 0; i < formulas.length; i++) {
      json.withArrayProperty("covariates")
          .addObject()
          .put("name", "f" + i)
          .put("type", "formula")
          .put("expression", formulas[i]);
    }
    Definition definition = DefinitionJson.read(json);
    DefinitionRules.check(definition);
    return definition;
  }

  /** The values are R's, with a = 4 and `2nd` = 3. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + a * 2nd - 8 / a       | 11
          a - 2nd - 1               | 0
          -a ^ 2                    | -16
          2 ^ 2nd ^ 2               | 512
          a ^ -0.5                  | 0.5
          1e-1 * a + .5             | 0.9
          log(exp(a)) + sqrt(a)     | 6
          min(a, 2nd, 7) * max(a, 9)| 27
          if(sex = "F", a, 2nd)     | 4
          if(sex != "F", a, 2nd)    | 3
          if(a >= 2nd + 1, 1, 0)    | 1
          if(a < 2nd, 1, 0)         | 0
          a / 0                     | NaN
          1 / (1 / (a - 4))         | NaN
          log(-a) ^ 0               | NaN
          if(a > 0, 1, unknown)     | NaN
          """)
  void itCalculatesAsRDoesAndIsUnknownWhereThereIsNoNumber(String formula, double expected) {
    Definition definition = definition(formula);
    Timeline timeline =
        Ward.history(
                new Fact.Entry(
                    0,
                    null,
                    null,
                    null,
                    Map.of(
                        "a",
                        new Value.Amount(4),
                        "2nd",
                        new Value.Amount(3),
                        "sex",
                        new Value.Level("F"))))
            .timeline(definition);
    assertThat(Variable.covariate(definition, "f0").value(timeline, 0))
        .isCloseTo(expected, Offset.offset(1e-12));
  }

  private static void refused(String words, String... formulas) {
    assertThatThrownBy(() -> definition(formulas))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(words));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a +                 | ends too soon
          (a                  | ends too soon
          a 2                 | at character 3
          a; 2                | at character 2
          girth * 2           | no covariate
          system(1)           | no function
          min(a)              | at character 6
          f0 + 1              | from itself
          sex * 2             | is a category
          if(a = "F", 1, 0)   | is a number
          if(sex = "X", 1, 0) | no level
          remarks + 1         | cannot be analysed
          """)
  void aMistakeIsNamed(String formula, String words) {
    refused(words, formula);
  }

  @Test
  void lengthDepthAndWorkAreLimited() {
    refused("500 characters", "1+".repeat(250) + "1");
    refused("20 deep", "(".repeat(21) + "1" + ")".repeat(21));
    refused("20 deep", "-".repeat(400) + "1");
    refused("from itself", "f1", "f0");
    refused(
        "more than 1000 times",
        IntStream.range(0, 60)
            .mapToObj(i -> i == 0 ? "a" : "f%d + f%1$d".formatted(i - 1))
            .toArray(String[]::new));
    assertThat(
            definition("(".repeat(20) + "1" + ")".repeat(20), "1+".repeat(249) + "1")
                .covariates()
                .names())
        .contains("f1");
  }
}
