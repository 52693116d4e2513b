package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.cohort.Ward;

@QuarkusTest
class ImportTest {
  static final String STATUS =
      "'status': {'column': 'state', 'outcomes': {'dead': 'death'}, 'censored': ['alive'], 'lost': ['lost']}";
  static final String PATIENTS =
      "{'layout': 'patients', 'patient': 'id', 'entry': 'in', 'end': 'out', 'covariates': {'age': 'age'}, "
          + STATUS
          + "}";
  static final String VISITS =
      "{'layout': 'visits', 'patient': 'id', 'at': 'seen', 'end': 'out', 'covariates': {'age': 'age', 'drug': 'drug'}, "
          + STATUS
          + "}";
  static final String INTERVALS =
      "{'layout': 'intervals', 'patient': 'id', 'start': 'in', 'end': 'out', 'covariates': {'drug': 'drug'}, "
          + STATUS
          + "}";

  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  @Test
  void aBlankMeasurementLeavesTheLastOneInForce() {
    String file =
        """
        id;seen;age;drug;out;state
        a;2020-01-05;;b;2020-01-10;Dead
        b;2020-01-01;70;A;2020-01-03;alive
        a;2020-01-01;61,5;A;;
        """;
    Matching.check(
        cohort.upload("imports", file, VISITS).json(200),
        "{'rows': 3, 'enrolled': 2, 'appended': 5}");
    assertThat(cohort.rows("", "age", "drug"))
        .containsExactlyInAnyOrder("a 0-4 0 61.5 A", "a 4-9 1 61.5 B", "b 0-2 0 70 A");
    Matching.check(cohort.upload("imports", file, VISITS).json(200), "{'appended': 0}");
    cohort.verify();
  }

  @Test
  void aGapBetweenIntervalsIsAnExitAndABlankIsUnknown() {
    String file =
        """
        id,in,out,drug,state
        a,2020-01-08,2020-01-10,B,dead
        a,2020-01-01,2020-01-03,A,alive
        a,2020-01-03,2020-01-05,,alive
        """;
    cohort.upload("imports", file, INTERVALS).json(200);
    assertThat(cohort.rows("", "drug")).containsExactly("a 0-2 0 A", "a 2-4 0 null", "a 7-9 1 B");
    Matching.check(cohort.upload("imports", file, INTERVALS).json(200), "{'appended': 0}");
    cohort
        .upload("imports", file.replace("a,2020-01-03", "a,2020-01-02"), INTERVALS)
        .refused(422, "before the same patient's row 3 ends");
  }

  @Test
  void aBadFileStoresNothingAndNamesEveryFault() {
    String file =
        """
        id,in,out,state,age
        a,2020-01-01,2020-01-09,dead,50

        b,2020-02-30,2020-03-09,ded,500
        c,2020-01-05,2020-01-02,dead,50
        d,2020-01-01,,dead,50
        ,2020-01-01,2020-01-09,dead,50
        e,2020-01-01,2020-01-09,alive,50
        e,2020-01-01,2020-01-09,dead,50
        f,2020-01-01,2020-01-09,dead,50,5
        """;
    JsonNode refusal = cohort.upload("imports", file, PATIENTS).json(422);
    assertThat(
            refusal
                .get("problems")
                .valueStream()
                .map(
                    p ->
                        p.get("row")
                            + " "
                            + p.get("column").asText()
                            + " "
                            + p.get("value").asText()))
        .containsExactlyInAnyOrder(
            "4 in 2020-02-30",
            "4 state ded",
            "4 age 500",
            "5 out 2020-01-02",
            "6 out ",
            "7 id ",
            "9 id e",
            "10 null null");
    assertThat(refusal.toString()).contains("Did you mean \\\"dead\\\"");
    Matching.check(
        cohort.upload("imports?onProblem=skip&dryRun=true", file, PATIENTS).json(200),
        "{'position': 1, 'appended': 2}");
    assertThat(cohort.position()).isEqualTo(1);
    Matching.check(
        cohort.upload("imports?onProblem=skip", file, PATIENTS).json(200),
        "{'skipped': {'bad-value': 1, 'impossible-history': 1, 'missing-date': 1, 'blank-id': 1, 'repeated-id': 1, 'misshapen-row': 1}}");
    assertThat(cohort.rows("")).containsExactly("a 0-8 1");
  }

  @Test
  void aFaultAfterManyWrittenRowsStillStoresNothing() {
    String rows =
        IntStream.range(0, 6000)
            .mapToObj(i -> i + ",2020-01-01,2020-01-09,dead,50\n")
            .collect(Collectors.joining());
    cohort
        .upload("imports", "id,in,out,state,age\n" + rows + "x,2020-01-01,soon,dead,50\n", PATIENTS)
        .refused(422, "Row 6002");
    Matching.check(cohort.read(""), "{'position': 1, 'patients': 0}");
    Matching.check(
        cohort.upload("imports", "id,in,out,state,age\n" + rows, PATIENTS).json(200),
        "{'appended': 12000}");
    cohort.verify();
  }

  @Test
  void aFileThatCannotBeReadSaysWhy() {
    cohort
        .upload("imports", "id,in,out,stat,age\n", PATIENTS)
        .refused(422, "Did you mean \"stat\"");
    cohort
        .upload("imports", "id,in,out,state,age,age\n", PATIENTS)
        .refused(422, "2 columns called");
    cohort
        .upload("imports", "id,in,out,state,age\na,01/02/2020,03/04/2020,dead,5\n", PATIENTS)
        .refused(422, "format.dates");
    cohort
        .upload("imports", "id;in;out;state;age\na;2020-01-01;2020-01-02;dead;1.250\n", PATIENTS)
        .refused(422, "format.decimal");
    cohort
        .upload(
            "imports",
            "id,in,out,state,age,note\na,2020-01-01,2020-01-02,dead,5,\"x\nb,2020-01-01,2020-01-02,dead,5,y\n",
            PATIENTS)
        .refused(422, "Row 2: A quotation mark");
    cohort.upload("imports", "", PATIENTS).refused(422, "no rows");
    cohort
        .upload("imports", "id\n", PATIENTS.replace("'entry'", "'entri'"))
        .refused(400, "Did you mean \"entry\"");
    cohort.upload("imports", "id\n", null).refused(400, "mapping");
  }
}
