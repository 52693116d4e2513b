package org.riskset.intake.redcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Matching;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.preview.Preview;
import org.riskset.json.DefinitionJson;

/** The value labels of a synthetic SPSS file, which src/test/r/redcap.R writes. */
class CodeLabelsTest {
  private static final Path FILE = Read.fixture("labelled.sav");

  /** Patient 102 is a woman who died on day 137. Her ECOG has the code 2 and the label 1. */
  private static Read read(String levels, String keys) {
    Definition cohort =
        DefinitionJson.read(
            Read.json(
                "{'id': 'c', 'name': 'c', 'clock': 'number', 'outcomes': [{'name': 'death', 'terminal': true}], 'covariates': [{'name': 'x', 'type': 'category', 'levels': [%s]}]}"
                    .formatted(levels)));
    return Read.of(
        FILE,
        Read.json(
            "{'layout': 'patients', 'patient': 'id', 'end': 'v1', 'status': {'column': 'v2', 'outcomes': {'Dead': 'death'}, 'censored': ['2']}, %s}"
                .formatted(keys)),
        cohort);
  }

  @Test
  void labelsGiveLevelsTheStatusAndTheUnit() {
    assertThat(Read.questions(Read.preview(FILE, null))).containsExactly("value:v5:999");
    Preview preview = Read.preview(FILE, null, "value:v5:999", "missing");
    Matching.check(
        preview.json(),
        """
        {'definition': {'unit': 'days', 'covariates': [{'label': 'Sex', 'levels': ['Female', 'Male']},
           {'label': 'ECOG', 'levels': ['0', '1', '2']}, {'label': 'Mood', 'type': 'number'}]},
         'trial': {'problems': [], 'summary': {'patients': 40, 'outcomes': {'death': 21}}}}
        """);
    assertThat(Read.of(FILE, preview).of("102"))
        .containsExactly("0 entry @North v3=Female v4=1 v5=31", "137 death");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'female', 'male'|'v3'|female",
        "'1', '2'|'v3'|1",
        "'F', 'M'|{'column': 'v3', 'values': {'Female': 'F', '2': 'M'}}|F",
        "'low', 'high'|{'column': 'v4', 'values': {'0': 'low', '2=1': 'low', '3': 'high'}}|low"
      })
  void aCodeMatchesByItsValueOrItsLabel(String levels, String source, String level) {
    Read read = read(levels, "'covariates': {'x': " + source + "}");
    assertThat(read.problems()).isEmpty();
    assertThat(read.of("102")).containsExactly("0 entry x=" + level, "137 death");
  }

  @Test
  void rowsAreKeptByLabel() {
    assertThat(read("'a'", "'only': {'v3': 'Female'}").facts())
        .contains("102 137 death")
        .isEqualTo(read("'a'", "'only': {'v3': 1}").facts());
    assertThat(read("'a'", "'only': {'v3': 'Male'}").of("102")).isEmpty();
  }

  @Test
  void aCodeThatIsAlsoAnothersLabelIsNeverGuessed() {
    assertThatThrownBy(() -> read("'a'", "'only': {'v4': 1}"))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.detail().toString()).contains("\"1=0\" or \"2=1\""));
    Read read = read("'0', '1', '2'", "'covariates': {'x': 'v4'}");
    assertThat(read.problems())
        .isNotEmpty()
        .allMatch(problem -> problem.contains("Say which is meant"));
    assertThat(read.facts()).noneMatch(fact -> fact.contains("x="));
  }
}
