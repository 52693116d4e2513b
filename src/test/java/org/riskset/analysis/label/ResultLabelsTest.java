package org.riskset.analysis.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.cohort.timeline.Condition;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;
import org.riskset.language.Language;

class ResultLabelsTest {
  private static final ResultLabels LABELS =
      new ResultLabels(
          DefinitionJson.read(
              Json.parse(
                  """
                  {"id": "c", "covariates": [
                     {"name": "age", "type": "number", "unit": "anos"},
                     {"name": "eGFR", "type": "number"},
                     {"name": "blood_group", "type": "category", "levels": ["A", "1:2, or more"]},
                     {"name": "sex", "label": "Sex at birth", "type": "category", "levels": ["F", "M"], "labels": {"M": "Male"}},
                     {"name": "firstSex", "type": "baseline", "of": "sex"},
                     {"name": "ageGroup", "type": "band", "of": "age", "cuts": [60, 80], "levels": ["0-60", "61-80", "81+"]}],
                   "outcomes": [{"name": "death", "terminal": true}, {"name": "relapse", "terminal": false}]}
                  """)),
          Language.EN);

  @Test
  void aNameWithoutALabelIsSpelledOut() {
    assertThat(LABELS.term("ageGroup=61-80")).isEqualTo("Age group: 61 to 80");
    assertThat(LABELS.term("ageGroup=81+")).isEqualTo("Age group: 81 or more");
    assertThat(LABELS.term("log(eGFR)")).isEqualTo("eGFR (logarithm)");
    assertThat(LABELS.term("firstSex=M")).isEqualTo("First sex: Male");
    assertThat(LABELS.outcomes(List.of("death", "relapse"))).isEqualTo("Death or Relapse");
  }

  @Test
  void anInteractionIsSplitEvenIfALevelHoldsAColon() {
    assertThat(LABELS.term("blood_group=1:2, or more:age:sex=M"))
        .isEqualTo("Blood group: 1:2, or more × Age × Sex at birth: Male");
    assertThat(LABELS.term("(intercept)")).isEqualTo("Intercept");
  }

  @Test
  void conditionsAndAmountsHaveTheirUnits() {
    assertThat(LABELS.condition(Condition.parse("age>=50.5"))).isEqualTo("Age ≥ 50.5 anos");
    assertThat(LABELS.condition(Condition.parse("sex!=F,M")))
        .isEqualTo("Sex at birth: other than F or Male");
    assertThat(LABELS.condition(Condition.parse("blood_group=1:2, or more")))
        .isEqualTo("Blood group: 1:2, or more");
    assertThat(LABELS.amount("age", 1)).isEqualTo("1 year");
    assertThat(LABELS.amount("eGFR", 10)).isEqualTo("10 units");
  }
}
