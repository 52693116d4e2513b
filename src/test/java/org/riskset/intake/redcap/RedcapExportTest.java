package org.riskset.intake.redcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.Matching;
import org.riskset.base.Refusal;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.result.ImportReport;
import org.riskset.json.Json;

/** The synthetic project of src/test/r/redcap.R: longitudinal, with a repeating instrument. */
class RedcapExportTest {
  private static final Path RAW = Read.fixture("raw.csv");
  private static final Path LABELLED = Read.fixture("labelled.csv");
  private static final Path DICTIONARY = Read.fixture("dictionary.csv");
  private static final Preview PROPOSED = Read.preview(RAW, DICTIONARY);

  @TempDir Path folder;

  private Path edited(Path file, UnaryOperator<String> edit) throws IOException {
    return Read.save(folder, edit.apply(Files.readString(file)));
  }

  private static void hasTheCurveOfR(Preview preview) throws IOException {
    JsonNode answers = Json.parse(Files.readString(Read.fixture("answers.json")));
    ImportReport trial = preview.trial().orElseThrow();
    assertThat(trial.problems().causes()).isEmpty();
    for (int i = 0; i < answers.get("times").size(); i++) {
      double time = answers.get("times").get(i).asDouble();
      assertThat(
              trial.readBack().curve().stream()
                  .filter(point -> point.time() <= time)
                  .reduce((earlier, later) -> later)
                  .orElseThrow()
                  .estimate())
          .isCloseTo(answers.get("survival").get(i).asDouble(), within(1e-9));
    }
  }

  @Test
  void theDictionaryGivesFieldsIdentifiersAndForms() throws IOException {
    Matching.check(
        PROPOSED.json(),
        """
        {'questions': [], 'mapping': {'site': 'redcap_data_access_group', 'born': 'dob', 'entry': 'date_enrolled'},
         'definition': {
          'identifiers': [{'name': 'pt_nm', 'kind': 'name', 'label': 'Full name'}],
          'covariates': [
           {'name': 'comorb', 'type': 'choices', 'label': 'Comorbidities', 'labels': {'diabetes_type_2': 'Diabetes, type 2', 'copd': 'COPD'}},
           {'name': 'sex', 'label': 'Sex of', 'levels': ['Female', 'Male']},
           {'name': 'ecog', 'levels': ['0', '1', '2', '3']},
           {'name': 'smoker', 'levels': ['No', 'Yes']},
           {'name': 'mood', 'type': 'number', 'min': 0, 'max': 100},
           {'name': 'weight', 'label': 'Weight [kg]', 'min': 30, 'max': 200, 'help': 'Without shoes'},
           {'name': 'creatinine', 'usual': [0.6, 1.2]}],
          'forms': [{'name': 'enrolment', 'fields': ['sex', 'ecog', 'smoker'], 'required': ['sex']},
           {'name': 'history', 'fields': ['comorb', 'mood']}, {'fields': ['weight']}, {'label': 'Labs', 'fields': ['creatinine']}]}}
        """);
    assertThat(PROPOSED.json().get("unused").findValuesAsText("column"))
        .contains(
            "autopsy", "history_timestamp", "labs_complete", "redcap_event_name", "comorb___unk");
    hasTheCurveOfR(PROPOSED);
  }

  @Test
  void whatNobodyAnsweredIsUnknown() {
    Read read = Read.of(RAW, PROPOSED);
    assertThat(read.of("102"))
        .containsExactly(
            "2020-06-14 change creatinine=1.46",
            "2020-06-15 entry @north_clinic ecog=1 mood=31 sex=Female smoker=No weight=85.4",
            "2020-10-30 death");
    assertThat(read.of("101"))
        .contains("2020-08-07 entry @st_marys_universit ecog=1 sex=Female smoker=Yes weight=66.3");
    assertThat(read.of("103"))
        .contains(
            "2020-05-08 entry @st_marys_universit comorb=(none) ecog=1 mood=82 sex=Female weight=74");
  }

  @Test
  void eitherExportGivesTheSameCohortAndAMappingThatReadsBoth() throws IOException {
    Preview labelled = Read.preview(LABELLED, DICTIONARY);
    assertThat(labelled.definition()).isEqualTo(PROPOSED.definition());
    assertThat(labelled.mapping()).isEqualTo(PROPOSED.mapping());
    String names = Files.readAllLines(RAW).get(0);
    Path labelsUnderNames = edited(LABELLED, text -> names + text.substring(text.indexOf('\n')));
    for (Path file : List.of(LABELLED, labelsUnderNames)) {
      assertThat(Read.of(file, labelled).facts()).isEqualTo(Read.of(RAW, PROPOSED).facts());
    }
  }

  @Test
  void theApisDictionaryAndOneThatExcelHasSavedReadAlike() throws IOException {
    String api =
        "field_name,form_name,section_header,field_type,field_label,select_choices_or_calculations,field_note,"
            + "text_validation_type_or_show_slider_number,text_validation_min,text_validation_max,identifier,branching_logic,"
            + "required_field,custom_alignment,question_number,matrix_group_name,matrix_ranking,field_annotation";
    Path ofApi = edited(DICTIONARY, text -> api + text.substring(text.indexOf('\n')));
    Path ofExcel =
        edited(
            DICTIONARY,
            text ->
                "\uFEFF"
                    + text.replace("\",\"", "\";\"").replace("\n", "\r\n")
                    + ";".repeat(17)
                    + "\r\n");
    for (Path dictionary : List.of(ofApi, ofExcel)) {
      assertThat(Read.preview(RAW, dictionary).definition()).isEqualTo(PROPOSED.definition());
    }
  }

  @Test
  void withoutADictionaryTheCurveIsTheSame() throws IOException {
    Preview raw =
        Read.preview(
            RAW,
            null,
            "use:pt_nm",
            "identifier:name",
            "status",
            "column:vital",
            "code:vital:1",
            "outcome:death",
            "code:vital:2",
            "censored");
    hasTheCurveOfR(raw);
    Matching.check(
        raw.mapping(), "{'datedBy': {'visit_date': ['weight'], 'lab_date': ['creatinine']}}");
    assertThat(raw.mapping().get("covariates").has("autopsy")).isFalse();
    hasTheCurveOfR(
        Read.preview(
            LABELLED,
            null,
            "dated:form_2",
            "entry",
            "dated:form_3",
            "column:Date (2)",
            "dated:form_4",
            "column:Date (3)",
            "entry",
            "column:Date"));
  }

  @Test
  void deathsWithNoDateAreNotPutOnTheLastVisitUnasked() throws IOException {
    Path file = edited(RAW, text -> text.replaceAll("(?m),[^,]*(,[^,\\n]*,[^,\\n]*)$", "$1"));
    assertThat(Read.questions(Read.preview(file, DICTIONARY))).containsExactly("end");
  }

  @Test
  void movedColumnsAndZerosWithAPointChangeNothing() throws IOException {
    Path moved = edited(RAW, text -> text.replaceAll("(?m)^(.*),([^,\\n]*,[^,\\n]*)$", "$2,$1"));
    Path decimals = edited(RAW, text -> text.replaceAll("(?<=,)0(?=,)", "0.0"));
    for (Path file : List.of(moved, decimals)) {
      assertThat(Read.of(file, Read.preview(file, DICTIONARY)).facts())
          .isEqualTo(Read.of(RAW, PROPOSED).facts());
    }
  }

  @Test
  void aVisitWithNoDateRaisesAQuestion() throws IOException {
    Path file = edited(RAW, text -> text.replace("2021-01-31,39,", ",39,"));
    assertThat(Read.questions(Read.preview(file, DICTIONARY))).containsExactly("undated");
    assertThat(Read.of(file, Read.preview(file, DICTIONARY, "undated", "skip")).of("101"))
        .isNotEmpty()
        .noneMatch(fact -> fact.contains("weight=39"));
  }

  @Test
  void aLabelThatRepeatsIsNotGuessedWhenTheColumnsWereMoved() throws IOException {
    Path moved = edited(LABELLED, text -> text.replaceFirst("ECOG,Smoker\\?", "Smoker?,ECOG"));
    assertThatThrownBy(() -> Read.of(moved, PROPOSED))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal ->
                assertThat(refusal.detail().toString()).contains("no column \"date_enrolled\""));
  }

  @Test
  void theWrongFilesAreRefused() throws IOException {
    Path other =
        edited(DICTIONARY, text -> text.replaceAll("(?m)^\"(?!Variable|record_id|sex)", "\"x_"));
    refuses(DICTIONARY, RAW, "may be swapped");
    refuses(DICTIONARY, null, "Send it as the dictionary");
    refuses(RAW, LABELLED, "The data dictionary: It has no column");
    refuses(RAW, other, "does not belong to this file");
    refuses(
        RAW,
        edited(DICTIONARY, text -> text.replace("record_id", "study_id")),
        "no column \"study_id\"");
    refuses(RAW, edited(DICTIONARY, text -> text.replace("\"ecog\"", "\"sex\"")), "Row 8");
    refuses(RAW, Read.save(folder, ""), "The data dictionary:");
  }

  private static void refuses(Path file, Path dictionary, String words) {
    assertThatThrownBy(() -> Read.preview(file, dictionary))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(words));
  }

  @Test
  void aNoteSaysWhenAnEarlierMappingLeavesTheDictionaryUnused() {
    CohortPlan.Existing cohort = new CohortPlan.Existing(PROPOSED.definition(), true, false);
    List<ObjectNode> earlier = List.of(PROPOSED.mapping());
    String note = "The data dictionary was not used";
    assertThat(notes(Preview.forCohort(RAW, "file", DICTIONARY, cohort, earlier, Map.of())))
        .contains(note + ", because the columns are matched as in an earlier import.");
    assertThat(notes(Preview.forCohort(RAW, "file", null, cohort, earlier, Map.of())))
        .doesNotContain(note);
    Map<String, String> afresh = Map.of("earlier", "false");
    assertThat(notes(Preview.forCohort(RAW, "file", DICTIONARY, cohort, earlier, afresh)))
        .doesNotContain(note);
  }

  @Test
  void aNoteSaysThatAFhirExportLeavesTheDictionaryUnused() {
    Path fhir = Read.save(folder, "{\"resourceType\": \"Patient\", \"id\": \"a\"}\n");
    assertThat(notes(Read.preview(fhir, DICTIONARY)))
        .contains("The data dictionary was not used, because the file is a FHIR export");
    assertThat(notes(Read.preview(fhir, null))).doesNotContain("dictionary");
  }

  private static String notes(Preview preview) {
    return preview.json().get("notes").toString();
  }

  @Test
  void aKnownCohortIsMatchedAfreshOrByItsEarlierMapping() {
    CohortPlan.Existing cohort = new CohortPlan.Existing(PROPOSED.definition(), true, false);
    for (Preview again :
        List.of(
            Preview.forCohort(LABELLED, "file", DICTIONARY, cohort, List.of(), Map.of()),
            Preview.forCohort(
                LABELLED, "file", null, cohort, List.of(PROPOSED.mapping()), Map.of()))) {
      Read read = Read.of(LABELLED, again);
      assertThat(read.problems()).isEmpty();
      assertThat(read.facts()).isEqualTo(Read.of(RAW, PROPOSED).facts());
    }
  }
}
