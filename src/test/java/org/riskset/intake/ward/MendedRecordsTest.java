package org.riskset.intake.ward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.ward.ClinicFiles.notes;
import static org.riskset.intake.ward.ClinicFiles.patients;
import static org.riskset.intake.ward.ClinicFiles.problems;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.ward.Clinic;

/** Files about patients who have been renamed, merged or transferred. */
@QuarkusTest
class MendedRecordsTest {
  private static final String PATIENTS =
      patients(
          "'site': 'site', 'covariates': {'weight': 'kg'}, 'identifiers': {'fullName': 'name'}, 'status': {'column': 'state', 'outcomes': {'1': 'death', '2': 'relapse'}, 'censored': ['0']}");
  private static final String HEADER = "id,in,out,state,kg,site,name\n";
  private static final String A = "a,2020-01-01,2020-01-21,0,60,north,Ana Exemplo\n";
  private static final String B = "b,2020-01-06,2020-01-11,2,62,south,Ana M. Exemplo\n";
  private static final String VISITS =
      "{'layout': 'visits', 'patient': 'id', 'at': 'at', 'site': 'site', 'covariates': {'weight': 'kg'}}";
  private static final String ROWS = "id,at,kg,site\n";

  private final ClinicFiles files = new ClinicFiles();

  @Test
  void aFormerIdFindsThePatientAndBothIdsAreOnePatient() {
    files.store(ROWS + "a,2020-01-01,60,north\n", VISITS);
    files.rename("a", "z");
    String file =
        ROWS
            + "z,2020-01-11,62,north\na,2020-01-01,60,north\na,2020-01-06,61,north\nz,2020-01-06,61,north\n";
    JsonNode report = files.store(file, VISITS);
    Matching.check(report, "{'appended': 2, 'enrolled': 0, 'summary': {'patients': 1}}");
    assertThat(notes(report)).contains("merged record: 1.");
    assertThat(files.cohort.rows("", "weight")).containsExactly("z 0-5 0 60", "z 5-10 0 61");
    assertThat(problems(files.send("", HEADER + A + A.replaceFirst("a", "z"), PATIENTS, 422)))
        .containsExactly("3 id repeated-id");
  }

  @ParameterizedTest
  @CsvSource({"a, b", "b, a"})
  void afterAMergerTheOriginalAddsNothingAndALaterExtractWhatIsNew(String duplicate, String kept) {
    files.store(HEADER + A + B, PATIENTS);
    files.merge(duplicate, kept);
    for (String rows : List.of(A + B, B + A, A, B)) {
      Matching.check(
          files.store(HEADER + rows, PATIENTS), "{'appended': 0, 'summary': {'patients': 1}}");
    }
    String later = HEADER + A.replace("01-21,0", "01-31,1") + B.replace("01-11,2", "01-16,0");
    Matching.check(files.store(later, PATIENTS), "{'appended': 2, 'corrected': 0}");
    Matching.check(files.store(later, PATIENTS), "{'appended': 0}");
    assertThat(files.cohort.rows("event=death", "weight"))
        .startsWith(kept + " 0-5 0 60")
        .last()
        .asString()
        .endsWith("-30 1 62");
    String disagreeing = HEADER + A.replace("01-21,0", "01-31,1") + B.replace("01-11,2", "01-30,1");
    assertThat(problems(files.send("?onConflict=correct", disagreeing, PATIENTS, 422)))
        .containsExactly("2 id inconsistent-rows");
    assertThat(files.retract(1, 409).toString()).containsAnyOf("merger", "depends");
    files.cohort.verify();
  }

  @Test
  void aDeathInTheRowsOfBothRecordsCountsOnce() {
    files.store(HEADER + A + B, PATIENTS);
    files.merge("b", "a");
    Matching.check(
        files.store(
            HEADER + A.replace("01-21,0", "01-31,1") + B.replace("01-11,2", "01-31,1"), PATIENTS),
        "{'appended': 1}");
  }

  @Test
  void aSiteThatChangesBetweenRowsIsATransfer() {
    String file = ROWS + "a,2020-01-01,60,north\na,2020-01-11,60,south\na,2020-01-21,60,\n";
    assertThat(notes(files.store(file, VISITS))).contains("at the new site: 1.");
    Matching.check(files.store(file, VISITS), "{'appended': 0}");
    files.store(ROWS + "a,2020-01-26,60,east\na,2020-01-31,60,east\n", VISITS);
    assertThat(files.sites()).containsExactly("a 0-10 north", "a 10-25 south", "a 25-30 east");
    Matching.check(files.store(file, VISITS), "{'appended': 0}");
    assertThat(problems(files.send("", ROWS + "a,2020-02-05,60,north\n", VISITS, 422)))
        .containsExactly("2 site conflict");
  }

  @Test
  void aDoubtfulChangeOfSiteIsAProblem() {
    String file =
        ROWS
            + "a,2020-01-01,60,north\na,2020-01-11,60,North\nb,2020-01-01,60,north\nb,2020-01-01,60,south\n";
    assertThat(problems(files.send("", file, VISITS, 422)))
        .containsExactly("3 site inconsistent-rows", "5 site inconsistent-rows");
    files.store(ROWS + "a,2020-01-01,60,north\na,2020-01-11,60,north\n", VISITS);
    Matching.check(
        files.send("", ROWS + "a,2020-01-06,60,south\n", VISITS, 422).at("/problems/0"),
        "{'reason': 'conflict'}");
  }

  @Test
  void aPatientsRowMayNameEitherSiteOfATransfer() {
    files.store(HEADER + A, PATIENTS);
    files.cohort.append(Events.event("change", "a", 10, "'site': 'south'"));
    Matching.check(files.store(HEADER + A, PATIENTS), "{'appended': 0}");
    JsonNode report = files.store(HEADER + A.replace("north", "south"), PATIENTS);
    assertThat(notes(report)).contains("stay as recorded: 1.");
    assertThat(files.sites()).containsExactly("a 0-10 north", "a 10-20 south");
  }

  @Test
  void aCorrectionKeepsWhatTheFileDoesNotSpeakOf() {
    files.cohort.append(
        Clinic.named("a", 0, "north", "Ana Exemplo", ""),
        Events.event(
            "change", "a", 5, "'site': 'south', 'visit': 'month1', 'covariates': {'weight': 60}"),
        Events.event(
            "outcome",
            "a",
            10,
            "'outcome': 'death', 'visit': 'yearly', 'covariates': {'remarks': 'stroke'}"));
    files.send("?onConflict=correct", ROWS + "a,2020-01-06,61,\n", VISITS, 200);
    files.send("?onConflict=correct", HEADER + "a,2020-01-01,2020-01-12,1,,,\n", PATIENTS, 200);
    files.retract(2, 200);
    JsonNode events = files.cohort.read("patients/a").get("events");
    Matching.check(
        events.get(3), "{'site': 'south', 'visit': 'month1', 'covariates': {'weight': 61}}");
    Matching.check(
        events.get(4),
        "{'at': '2020-01-12', 'visit': 'yearly', 'covariates': {'remarks': 'stroke'}}");
    Matching.check(
        events.get(5),
        "{'at': '2020-01-11', 'visit': 'yearly', 'covariates': {'remarks': 'stroke'}}");
  }
}
