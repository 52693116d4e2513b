package org.riskset.intake.redcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Matching;
import org.riskset.format.redcap.RedcapText;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;

/** Small synthetic projects of other designs. The facts were worked out on paper. */
class ProjectShapesTest {
  @TempDir Path folder;

  /** Each field is name, instrument, type, label, choices, validation and identifier. */
  private Path dictionary(String fields) {
    return Read.save(
        folder,
        "field_name;form_name;field_type;field_label;select_choices_or_calculations;text_validation_type_or_show_slider_number;identifier;"
            + "field_note;text_validation_min;text_validation_max;branching_logic;required_field\n"
            + ("record_id;base;text;Record ID\nenrolled;base;text;Enrolled;;date_ymd\n" + fields)
                .lines()
                .map(line -> line + ";".repeat(12 - line.split(";", -1).length) + "\n")
                .collect(Collectors.joining()));
  }

  @Test
  void aClassicProjectWithOneInstrumentHasARowForEachPatient() {
    Path file =
        Read.save(
            folder,
            """
            record_id,enrolled,mrn,town,age,fit,last_seen,died,base_complete
            1,2020-01-01,A-1,1,61,1,2020-05-01,1,2
            2,2020-01-03,A-2,2,70,NI,2020-07-01,0,2
            3,2020-01-05,A-3,1,55,0,2020-09-01,0,2
            """);
    Preview preview =
        Read.preview(
            file,
            dictionary(
                """
                mrn;base;text;Record number;;;y
                town;base;dropdown;Town;1, Évora | 2, Belém;;y
                age;base;calc;Age;datediff([dob], 'today', 'y')
                fit;base;truefalse;Fit
                last_seen;base;text;Last seen;;date_mdy
                died;base;yesno;Died?
                """));
    Matching.check(
        preview.json(),
        "{'mapping': {'layout': 'patients'}, 'definition': {'identifiers': [{'name': 'mrn'}], 'covariates': [{'name': 'fit'}]}}");
    assertThat(Read.of(file, preview).facts())
        .containsExactly(
            "1 2020-01-01 entry fit=True",
            "1 2020-05-01 death",
            "2 2020-01-03 entry",
            "2 2020-07-01 contact",
            "3 2020-01-05 entry fit=False",
            "3 2020-09-01 contact");
  }

  @Test
  void aNoteNamesTheCheckboxFieldsThatBranchingLogicMayHide() {
    Path file =
        Read.save(
            folder,
            """
            record_id,enrolled,smokes,kind___1,kind___2,pain___1,pain___2,packs,last_seen,died,base_complete
            1,2020-01-01,1,1,0,0,1,2,2020-05-01,1,2
            2,2020-01-03,0,0,0,1,0,,2020-07-01,0,2
            3,2020-01-05,1,1,1,0,0,1,2020-09-01,0,2
            """);
    String fields =
        """
        smokes;base;yesno;Smokes
        kind;base;checkbox;Tobacco;1, Pipe | 2, Cigars;;;;;;[smokes] = '1'
        pain;base;checkbox;Pain;1, Head | 2, Back
        packs;base;text;Packs;;integer;;;;;[smokes] = '1'
        last_seen;base;text;Last seen;;date_ymd
        died;base;yesno;Died?
        """;
    Preview preview = Read.preview(file, dictionary(fields));
    CohortPlan.Existing cohort = new CohortPlan.Existing(preview.definition(), true, false);
    Preview again =
        Preview.forCohort(file, "file", dictionary(fields), cohort, List.of(), Map.of());
    String note = "Branching logic may hide these checkbox fields: \"kind\". ";
    assertThat(preview.notes().toString()).contains(note);
    assertThat(again.notes().toString()).contains(note);
    Path alwaysShown = dictionary(fields.replace("[smokes] = '1'", ""));
    assertThat(Read.preview(file, alwaysShown).notes().toString()).doesNotContain("Branching");
  }

  @Test
  void aClassicProjectsLaterInstrumentsAreNotValuesAtEntry() {
    Path file =
        Read.save(
            folder,
            """
            record_id,enrolled,kg,base_complete,visit6_date,kg6,month_6_complete,drug,treatment_complete,death_date,death_complete
            1,2020-01-01,70.5,2,2020-07-01,68.5,2,1,2,2020-08-01,2
            2,2020-01-03,80.5,2,2020-07-05,81.5,2,0,2,,0
            3,2020-01-05,60.5,2,,,0,0,2,2020-02-01,2
            4,2020-01-05,65.5,2,2020-07-09,,2,0,2,,0
            """);
    assertThat(Read.questions(Read.preview(file, null, "status", "none")))
        .containsExactly("dated:treatment");
    assertThat(
            Read.of(file, Read.preview(file, null, "status", "none", "dated:treatment", "leave"))
                .facts())
        .containsExactly(
            "1 2020-01-01 entry kg=70.5",
            "1 2020-07-01 change kg6=68.5",
            "1 2020-08-01 death",
            "2 2020-01-03 entry kg=80.5",
            "2 2020-07-05 change kg6=81.5",
            "3 2020-01-05 entry kg=60.5",
            "3 2020-02-01 death",
            "4 2020-01-05 entry kg=65.5",
            "4 2020-07-09 contact");
  }

  private static final String FOLLOW_UP =
      """
      kg;vitals;text;Weight;;number
      call_date;follow_up;text;Date of contact;;date_ymd
      vital;follow_up;radio;Vital status;0, Alive | 1, Dead
      dod;follow_up;text;Date of death;;date_ymd
      """;
  private static final String CALLS =
      """
      record_id,redcap_event_name,enrolled,base_complete,kg,vitals_complete,call_date,vital,dod,follow_up_complete
      1,start_arm_1,2020-01-01,2,70,2,,,,
      1,m3_arm_1,,,71,2,2020-04-01,0,,2
      2,start_arm_1,2020-01-02,2,80,2,,,,
      2,m3_arm_1,,,82,2,2020-04-02,0,,2
      2,m6_arm_1,,,,0,2020-07-02,0,,2
      3,start_arm_1,2020-01-03,2,60,2,,,,
      """;
  private static final String DEATH = "1,m6_arm_1,,,,0,2020-07-01,1,2020-06-10,2\n";

  @Test
  void anInstrumentWithNoDateTakesThatOfItsEvent() {
    Path file = Read.save(folder, CALLS + DEATH);
    Read read = Read.of(file, Read.preview(file, dictionary(FOLLOW_UP)));
    assertThat(read.problems()).isEmpty();
    assertThat(read.of("1"))
        .containsSubsequence("2020-01-01 entry kg=70", "2020-04-01 change kg=71")
        .endsWith("2020-06-10 death");
    assertThat(read.of("2")).endsWith("2020-07-02 contact");
  }

  @Test
  void aMappingFromBeforeTheFirstDeathReadsIt() {
    Preview early = Read.preview(Read.save(folder, CALLS), dictionary(FOLLOW_UP));
    Read later = Read.of(Read.save(folder, CALLS + DEATH), early);
    assertThat(later.problems()).isEmpty();
    assertThat(later.of("1")).endsWith("2020-06-10 death");
  }

  @Test
  void eventsWithoutVisitsGiveOnePatientEach() {
    Path file =
        Read.save(
            folder,
            """
            record_id,redcap_event_name,enrolled,arm,base_complete,status,end_date,outcome_complete
            1,start_arm_1,2020-01-01,A,2,,,
            1,end_arm_1,,,,dead,2020-03-01,2
            2,start_arm_1,2020-01-02,B,2,,,
            2,end_arm_1,,,,alive,2020-09-01,2
            """);
    assertThat(Read.of(file, Read.preview(file, null)).facts())
        .containsExactly(
            "1 2020-01-01 entry arm=A",
            "1 2020-03-01 death",
            "2 2020-01-02 entry arm=B",
            "2 2020-09-01 contact");
  }

  @Test
  void aRepeatingInstrumentCanBeARecurringOutcome() {
    Path file =
        Read.save(
            folder,
            """
            record_id,redcap_repeat_instrument,redcap_repeat_instance,enrolled,last_seen,base_complete,admitted,stay,ward_complete
            1,,,2020-01-01,2020-12-01,2,,,
            1,ward,1,,,,2020-02-01,12,2
            1,ward,2,,,,2020-05-01,30,2
            2,,,2020-01-02,2020-11-01,2,,,
            """);
    assertThat(Read.questions(Read.preview(file, null))).containsExactly("dated:ward");
    Preview preview =
        Read.preview(
            file,
            null,
            "dated:ward",
            "leave",
            "status",
            "none",
            "use:admitted",
            "outcome:admission");
    Read read = Read.of(file, preview);
    assertThat(read.problems()).isEmpty();
    assertThat(read.of("1"))
        .containsExactly(
            "2020-01-01 entry",
            "2020-02-01 admission",
            "2020-05-01 admission",
            "2020-12-01 contact");
  }

  @Test
  void groupsWhoseShortNamesWouldCollideStayApart() {
    Path file =
        Read.save(
            folder,
            """
            Record ID,Data Access Group,Enrolled,Last seen,Status,Complete?
            1,University Hospital of Braga,2020-01-01,2020-03-01,Dead,Complete
            2,University Hospital of Porto,2020-01-02,2020-04-01,Alive,Complete
            """);
    assertThat(Read.of(file, Read.preview(file, null)).facts())
        .contains(
            "1 2020-01-01 entry @University Hospital of Braga",
            "2 2020-01-02 entry @University Hospital of Porto");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<p>Press&atilde;o<br>arterial</p>|Pressão arterial",
        "<5 or >10|<5 or >10",
        "Dose [mg] for [visit_1_arm_1][first_name:value] {other_dose}|Dose [mg] for",
        "<span style=\"color: red\">A &lt;b&gt;</span>|A <b>"
      })
  void aLabelLosesItsMarkupAndNothingElse(String label, String plain) {
    assertThat(RedcapText.withoutPiping(RedcapText.plain(label), name -> name.contains("_")))
        .isEqualTo(plain);
  }
}
