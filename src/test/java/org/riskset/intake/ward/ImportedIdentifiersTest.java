package org.riskset.intake.ward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.ward.ClinicFiles.CPF;
import static org.riskset.intake.ward.ClinicFiles.OTHER_CPF;
import static org.riskset.intake.ward.ClinicFiles.notes;
import static org.riskset.intake.ward.ClinicFiles.patients;
import static org.riskset.intake.ward.ClinicFiles.problems;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;
import org.riskset.intake.Xlsx;

@QuarkusTest
class ImportedIdentifiersTest {
  private static final String MAPPING =
      patients("'identifiers': {'fullName': 'name', 'cpf': 'cpf', 'phone': 'tel'}");
  private static final String HEADER = "id,in,out,name,cpf,tel\n";

  private final ClinicFiles files = new ClinicFiles();

  private static String row(String id, String identifiers) {
    return id + ",2020-01-01,2020-01-11," + identifiers + "\n";
  }

  @Test
  void missingOnesAreAddedAndAnotherSpellingChangesNothing() {
    Matching.check(
        files.store(HEADER + row("a", "\"Inês \nExemplo\",,"), MAPPING), "{'appended': 2}");
    String later = HEADER + row("a", "INES EXEMPLO," + CPF + ",");
    Matching.check(files.store(later, MAPPING), "{'appended': 1, 'corrected': 0}");
    Matching.check(files.store(later, MAPPING), "{'appended': 0}");
    Matching.check(files.store(HEADER + row("a", ",12345678909,"), MAPPING), "{'appended': 0}");
    assertThat(files.identifiers("a")).isEqualTo("cpf=" + CPF + ", fullName=Inês Exemplo");
    files.cohort.verify();
  }

  @Test
  void aDifferentOneIsAConflictOrACorrectionThatCanBeTakenBack() {
    files.store(HEADER + row("a", "Ana Exemplo,,"), MAPPING);
    String other = HEADER + row("a", "Eva Exemplo,,555 0100");
    assertThat(problems(files.send("", other, MAPPING, 422))).containsExactly("2 name conflict");
    Matching.check(files.send("?onConflict=correct", other, MAPPING, 200), "{'corrected': 1}");
    assertThat(files.identifiers("a")).isEqualTo("fullName=Eva Exemplo, phone=555 0100");
    files
        .cohort
        .put("patients/a/identifiers", "{'phone': '555 0199', 'reason': 'moved'}")
        .json(200);
    Matching.check(files.retract(2, 200), "{'appended': 1, 'eventsLeft': 0, 'identifiersLeft': 1}");
    assertThat(files.identifiers("a")).isEqualTo("fullName=Ana Exemplo, phone=555 0199");
    files.cohort.verify();
  }

  @Test
  void aRetractedImportLeavesNothingToTheNextHolderOfAnId() {
    files.store(HEADER + row("a", "Ana Exemplo," + CPF + ",555 0100"), MAPPING);
    Matching.check(files.retract(1, 200), "{'appended': 3, 'identifiersLeft': 0}");
    files.store(HEADER + row("a", "Ana Exemplo,,") + row("b", "Eva Amostra," + CPF + ","), MAPPING);
    assertThat(files.identifiers("a")).isEqualTo("fullName=Ana Exemplo");
    files.cohort.verify();
  }

  @Test
  void oneThatTheStaffRemovedIsNotRestoredInSilence() {
    String file = HEADER + row("a", "Ana Exemplo,,555 0100");
    files.store(file, MAPPING);
    files.cohort.put("patients/a/identifiers", "{'phone': null, 'reason': 'not hers'}").json(200);
    assertThat(problems(files.send("", file, MAPPING, 422))).containsExactly("2 tel conflict");
  }

  @Test
  void aBadOrRepeatedNumberIsAProblemOnItsRow() {
    files.store(HEADER + row("a", "," + CPF + ",") + row("b", ",,"), MAPPING);
    String file =
        HEADER
            + "b,2020-01-01,2020-01-21,,12345678909,\n"
            + row("c", ",123.456.789-00,")
            + row("d", "," + OTHER_CPF + ",")
            + row("e", ",01234567890,")
            + row("f", ",1234567890,")
            + row("g", ",,1.23E+10")
            + row("h", "Ana Exemplo,,");
    for (String query : List.of("?dryRun=true&onProblem=skip", "?onProblem=skip")) {
      JsonNode report = files.send(query, file, MAPPING, 200);
      assertThat(problems(report))
          .containsExactly(
              "2 cpf repeated-identifier",
              "3 cpf bad-value",
              "4 cpf repeated-identifier",
              "5 cpf repeated-identifier",
              "6 cpf bad-value",
              "7 tel bad-value");
      Matching.check(report, "{'appended': 2, 'enrolled': 1}");
    }
    assertThat(files.cohort.rows("")).containsExactly("a 0-10 0", "b 0-10 0", "h 0-10 0");
    files.cohort.verify();
  }

  @Test
  void lostZerosAreRefusedWhereTheyShowAndCountedWhereTheyMightNot() {
    files.store(HEADER + row("a", ",,0205550100"), MAPPING);
    assertThat(
            problems(
                files.send("?onConflict=correct", HEADER + row("a", ",,205550100"), MAPPING, 422)))
        .containsExactly("2 tel bad-value");
    byte[] book =
        new Xlsx()
            .sheet(
                "s",
                List.of(
                    Xlsx.row("id", "in", "out", "name", "cpf", "tel"),
                    Xlsx.row("b", "2020-01-01", "2020-01-11", null, 12345678909L, 205550101)))
            .bytes();
    assertThat(notes(files.cohort.upload("imports", book, MAPPING).json(200)))
        .contains("have lost any leading zeros: 1.");
    assertThat(files.identifiers("b")).isEqualTo("cpf=12345678909, phone=205550101");
  }

  @Test
  void theRowsOfOnePatientMustAgree() {
    String mapping =
        "{'layout': 'visits', 'patient': 'id', 'at': 'at', 'identifiers': {'fullName': 'name'}}";
    String file = "id,at,name\na,2020-01-01,\na,2020-01-05,Ana Exemplo\na,2020-01-09,ana exemplo\n";
    assertThat(problems(files.send("", file + "a,2020-01-10,Eva Exemplo\n", mapping, 422)))
        .containsExactly("5 name inconsistent-rows");
    files.store(file, mapping);
    assertThat(files.identifiers("a")).isEqualTo("fullName=Ana Exemplo");
  }
}
