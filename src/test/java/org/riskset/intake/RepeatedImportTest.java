package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.ImportTest.INTERVALS;
import static org.riskset.intake.ImportTest.PATIENTS;

import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

@QuarkusTest
class RepeatedImportTest {
  private static final String HEADER = "id,in,out,state,age\n";
  private static final String FIRST =
      HEADER + "a,2020-01-01,2020-01-09,alive,50\nb,2020-01-01,2020-01-05,dead,\n";

  private Client cohort;

  @BeforeEach
  void importOnce() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.upload("imports", FIRST, PATIENTS).json(200);
  }

  @Test
  void aLaterExtractAppendsWhatIsNewAndAnEarlierOneNothing() {
    String next =
        HEADER
            + "a,2020-01-01,2020-01-12,dead,50\nb,2020-01-01,2020-01-05,dead,70\nc,2020-01-08,2020-01-12,lost,\n";
    Matching.check(
        cohort.upload("imports", next, PATIENTS).json(200),
        "{'import': 2, 'appended': 4, 'enrolled': 1}");
    assertThat(cohort.rows("", "age")).containsExactly("a 0-11 1 50", "b 0-4 1 70", "c 0-4 0 null");
    Matching.check(
        cohort.upload("imports", FIRST, PATIENTS).json(200), "{'import': null, 'appended': 0}");
    Matching.check(
        cohort.read("patients/a"), "{'events': [{'import': 1}, {'import': 1}, {'import': 2}]}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,2020-01-02,2020-01-09,alive,50 | a 0-7 0 50
          a,2020-01-01,2020-01-09,alive,51 | a 0-8 0 51
          a,2020-01-01,2020-01-07,alive,50 | a 0-6 0 50
          a,2020-01-01,2020-01-07,dead,50  | a 0-6 1 50
          b,2020-01-01,2020-01-06,dead,    | b 0-5 1 null
          b,2020-01-01,2020-01-05,alive,   | b 0-4 0 null
          b,2020-01-01,2020-01-20,lost,    | b 0-19 0 null
          """)
  void aContradictionIsAProblemOrACorrectionThatCanBeTakenBack(String row, String corrected) {
    List<String> before = cohort.rows("", "age");
    Matching.check(
        cohort.upload("imports", HEADER + row, PATIENTS).json(422).at("/problems/0"),
        "{'row': 2, 'reason': 'conflict'}");
    cohort.upload("imports?onConflict=correct", HEADER + row, PATIENTS).json(200);
    assertThat(cohort.rows("patient=" + row.charAt(0), "age")).containsExactly(corrected);
    assertThat(cohort.read("events").findValuesAsText("reason"))
        .contains("Corrected by the import of extract.csv");
    Matching.check(cohort.upload("imports", HEADER + row, PATIENTS).json(200), "{'appended': 0}");
    cohort.post("imports/2/retraction", "{'reason': 'wrong file'}").json(200);
    assertThat(cohort.rows("", "age")).isEqualTo(before);
    cohort.verify();
  }

  @Test
  void whatSomeoneRetractedDoesNotComeBackUnlessItsWholeImportWent() {
    cohort.append(Events.retraction(cohort.position()));
    cohort.upload("imports", FIRST, PATIENTS).refused(422, "was retracted or corrected");
    long later = cohort.append(Events.contact("a", 20));
    cohort
        .post("imports/1/retraction", "{'reason': 'wrong cohort'}")
        .refused(409, "depends on this import");
    cohort.append(Events.retraction(later));
    cohort.post("imports/1/retraction", "{'reason': 'wrong cohort'}").json(200);
    Matching.check(cohort.read(""), "{'patients': 0}");
    Matching.check(cohort.upload("imports", FIRST, PATIENTS).json(200), "{'appended': 4}");
    Matching.check(
        cohort.read("imports"),
        "{'imports': [{'retracted': true, 'file': 'extract.csv'}, {'retracted': false}]}");
  }

  @Test
  void aSecondSourceAddsToKnownPatientsAndListsTheRest() {
    String register = "{'layout': 'patients', 'patient': 'id', 'outcomeDates': {'death': 'died'}}";
    String laboratory =
        "{'layout': 'visits', 'patient': 'id', 'at': 'taken', 'covariates': {'age': 'value'}}";
    String unlinked =
        "{'appended': 1, 'enrolled': 0, 'problems': [{'value': 'z', 'reason': 'not-linked'}]}";
    Matching.check(
        cohort
            .upload(
                "imports?onProblem=skip",
                "id,died\na,2020-01-15\nb,2020-01-05\nz,2020-01-03\n",
                register)
            .json(200),
        unlinked);
    Matching.check(
        cohort
            .upload(
                "imports?onProblem=skip",
                "id,taken,value\na,2020-01-04,55\nz,2020-01-03,9\n",
                laboratory)
            .json(200),
        unlinked);
    assertThat(cohort.rows("patient=a", "age")).containsExactly("a 0-3 0 50", "a 3-14 1 55");
  }

  @Test
  void aMovedBoundaryOrSwitchIsAConflictAndLaterIntervalsCarryOn() {
    String rows =
        "id,in,out,drug,state\ni,2020-01-01,2020-01-04,A,alive\ni,2020-01-04,2020-01-08,B,alive\n";
    cohort.upload("imports", rows, INTERVALS).json(200);
    cohort
        .upload("imports", rows.replace("01-04", "01-06"), INTERVALS)
        .refused(422, "contradicts the change on 2020-01-04");
    cohort
        .upload("imports?onConflict=correct", rows.replace("01-04", "01-02"), INTERVALS)
        .json(200);
    cohort
        .upload("imports", "id,in,out,drug,state\ni,2020-01-10,2020-01-12,A,dead\n", INTERVALS)
        .json(200);
    assertThat(cohort.rows("patient=i", "drug"))
        .containsExactly("i 0-1 0 A", "i 1-7 0 B", "i 9-11 1 A");

    String switched =
        "{'layout': 'patients', 'patient': 'id', 'switchDates': [{'column': 'on', 'covariate': 'drug', 'from': 'A', 'to': 'B'}]}";
    cohort.upload("imports", "id,on\na,2020-01-05\n", switched).json(200);
    cohort.upload("imports", "id,on\na,2020-01-03\n", switched).refused(422, "contradicts");
    cohort.upload("imports?onConflict=correct", "id,on\na,2020-01-07\n", switched).json(200);
    assertThat(cohort.rows("patient=a", "drug")).containsExactly("a 0-6 0 A", "a 6-8 0 B");
  }

  @Test
  void numberedRowsAreNotTakenForOtherPatients() {
    cohort
        .upload("imports", FIRST, PATIENTS.replace("'patient': 'id',", ""))
        .refused(422, "Map a column to patient");
  }

  @Test
  @Timeout(60)
  void aBackgroundImportReportsItsEndAndGivesItsProblemsAsAFile() throws InterruptedException {
    Client.Reply started =
        cohort.upload(
            "imports?onProblem=skip",
            FIRST + "c,2020-01-01,=cmd,dead,5\nd,2020-01-01,2020-01-02,dead,5\n",
            PATIENTS,
            "Prefer",
            "respond-async");
    started.json(202);
    String job = started.header("Location");
    while (!cohort.read(job).has("problems")) {
      Thread.sleep(50);
    }
    Matching.check(cohort.read(job), "{'state': 'done', 'done': 4, 'total': 4, 'appended': 2}");
    assertThat(cohort.get(job + "?format=csv").text())
        .startsWith("row,column,value,patient,reason,message\r\n4,out,'=cmd,c,bad-value,");
  }
}
