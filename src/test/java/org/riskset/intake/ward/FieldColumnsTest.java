package org.riskset.intake.ward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.ward.ClinicFiles.notes;
import static org.riskset.intake.ward.ClinicFiles.patients;
import static org.riskset.intake.ward.ClinicFiles.problems;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FieldColumnsTest {
  private final ClinicFiles files = new ClinicFiles();

  private static String file(String header, String... rows) {
    return IntStream.range(0, rows.length)
        .mapToObj(i -> "p" + i + ";15/01/2020;25/01/2020;" + rows[i] + "\n")
        .collect(Collectors.joining("", "id;in;out;" + header + "\n", ""));
  }

  private List<String> stored(String covariate) {
    return files
        .cohort
        .read("events")
        .get("events")
        .valueStream()
        .filter(event -> event.get("type").asText().equals("entry"))
        .map(event -> event.path("covariates").path(covariate).toString().replace("\"", ""))
        .toList();
  }

  @Test
  void aDateFollowsTheFilesOrderAndMayLieAhead() {
    int next = LocalDate.now(ZoneOffset.UTC).getYear() + 1;
    // Serial 43831 is 1 January 2020.
    files.store(
        file("x", "03/04/2020", "43831", "01/02/" + next % 100, "01/02/85", ""),
        patients("'covariates': {'biopsied': 'x'}"));
    assertThat(stored("biopsied"))
        .containsExactly("2020-04-03", "2020-01-01", next + "-02-01", "1985-02-01", "");
  }

  @Test
  void choicesAreCodesLevelsOrLabels() {
    String mapping =
        patients(
            "'covariates': {'sex': 's', 'symptoms': {'column': 'x', 'values': {'1': 'fever', '2': 'cough', '0': '(none)', '9': null}}}");
    assertThat(
            problems(files.send("", file("x;s", "1,0;F", "1.2;F", "1+9;F", "|;F"), mapping, 422)))
        .containsExactly("2 x bad-value", "3 x bad-value", "4 x bad-value", "5 x bad-value");
    files.store(file("x;s", "1,2;female", "Cough + 1;M", "0;Male", "9;"), mapping);
    assertThat(stored("symptoms")).containsExactly("[cough,fever]", "[cough,fever]", "[]", "");
    assertThat(stored("sex")).containsExactly("F", "M", "M", "");
  }

  @Test
  void choicesMayHaveAColumnForEachLevel() {
    String mapping =
        patients("'covariates': {'symptoms': {'columns': {'fever': 's___1', 'cough': 's___2'}}}");
    assertThat(problems(files.send("", file("s___1;s___2", "1;", "2;0"), mapping, 422)))
        .containsExactly("2 s___2 bad-value", "3 s___1 bad-value");
    files
        .cohort
        .upload(
            "imports",
            file("s___1", "1"),
            patients("'covariates': {'symptoms': {'columns': {'fever': 's___1'}}}"))
        .refused(422, "each level");
    files.store(file("s___1;s___2", "1;0", "Unchecked;Checked", "0;0", ";"), mapping);
    assertThat(stored("symptoms")).containsExactly("[fever]", "[cough]", "[]", "");
  }

  @Test
  void textIsKeptAsWritten() {
    JsonNode report =
        files.store(
            file("x", "99", "N/A", "03/04/2020", "007", "NA", "-"),
            patients(
                "'covariates': {'remarks': {'column': 'x', 'missing': ['-']}}, 'format': {'missing': ['99']}"));
    assertThat(stored("remarks")).containsExactly("99", "N/A", "03/04/2020", "007", "", "");
    assertThat(notes(report))
        .contains("only NA, and were left blank: 1.", "listed as missing, and were left blank: 1.");
  }
}
