package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.Upload.HEADER;
import static org.riskset.intake.Upload.withValues;
import static org.riskset.intake.Xlsx.row;

import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;

/** Where a file could be read in two ways, it is a problem until the mapping says which. */
@QuarkusTest
class ThinEvidenceTest {
  private static String entering(String... dates) {
    return HEADER
        + IntStream.range(0, dates.length)
            .mapToObj(i -> "p" + (i + 1) + ";" + dates[i] + ";2021-12-31;1;5\n")
            .collect(Collectors.joining());
  }

  private static String[] firstsOfJanuaryOrMonths(int count, String... more) {
    return Stream.concat(
            IntStream.range(0, count).mapToObj(i -> "01/%02d/2020".formatted(2 + i % 10)),
            Stream.of(more))
        .toArray(String[]::new);
  }

  @Test
  void oneDateInTwentyMustDecideTheOrder() {
    Upload.of(entering(firstsOfJanuaryOrMonths(20, "01/17/2020")), "")
        .isAProblem(22, "Only 1 of 21 dates");
    assertThat(Upload.of(entering(firstsOfJanuaryOrMonths(19, "01/17/2020")), "").entries())
        .startsWith("2020-01-02");
    Upload.of(entering(firstsOfJanuaryOrMonths(20, "01/17/2020")), "'format': {'dates': 'dmy'}")
        .isAProblem(22, "not a date in the order dmy");
  }

  @Test
  void datesInBothOrdersCannotBeSkippedPast() {
    String file =
        entering(
            "25/03/2020", "26/03/2020", "27/03/2020", "03/04/2020", "03/28/2020", "03/29/2020");
    Upload mixed = Upload.of(file, "");
    mixed.isAProblem(6, "3 dates that must be day-first and 2 that must be month-first");
    assertThat(mixed.reply().json(422).at("/problems/0/reason").asText()).isEqualTo("file");
  }

  /** Typed as 3 April and 25 April; a spreadsheet set to the United States kept 4 March. */
  private static Xlsx swapped() {
    return new Xlsx()
        .sheet(
            "Ward",
            List.of(
                row("id", "in", "out", "dead", "x"),
                row("a", LocalDate.of(2020, 3, 4), LocalDate.of(2020, 1, 5), 1, 5),
                row("b", "25/04/2020", LocalDate.of(2020, 2, 5), 0, 6)));
  }

  @Test
  void datesThatASpreadsheetSwappedAreSwappedBackInEveryColumn() {
    Upload.of(swapped(), "").isAProblem(2, "format.swappedDates");
    Upload.of(swapped(), "'format': {'swappedDates': true}")
        .gives("a 0-28 1 5", "b 0-7 0 6")
        .notes("swapped back in \"out\"");
    Upload.of(swapped(), "'format': {'swappedDates': false}").isAProblem(2, "before the entry");
  }

  @Test
  void swappedDatesAreKnownAfterTheWorkbookIsSavedAsText() {
    String[] dates =
        IntStream.rangeClosed(7, 18)
            .mapToObj(day -> day <= 12 ? "2020-%02d-03".formatted(day) : day + "/03/2020")
            .toArray(String[]::new);
    Upload.of(entering(dates), "").isAProblem(2, "format.swappedDates");
    assertThat(Upload.of(entering(dates), "'format': {'swappedDates': true}").entries())
        .startsWith("2020-03-07", "2020-03-08")
        .endsWith("2020-03-18");
  }

  @ParameterizedTest
  @CsvSource({"21929, 21939, 1960-01-01", "18276, 18286, 1970-01-01"})
  void dayNumbersBefore1970NeedTheirEpoch(int entry, int end, String epoch) {
    String file = HEADER + "a;" + entry + ";" + end + ";1;5\n";
    Upload.of(file, "").isAProblem(2, "format.epoch");
    assertThat(
            Upload.of(file, "'format': {'epoch': '" + epoch + "'}").gives("a 0-10 1 5").entries())
        .containsExactly("2020-01-15");
  }

  @Test
  void theEpochIsAskedForOneColumnAndForSmallNumbersButNotForBirths() {
    Upload.of(HEADER + "a;21929;2020-01-25;1;5\n", "").isAProblem(2, "format.epoch");
    Upload.of(HEADER + "a;7305;7315;1;5\n", "").isAProblem(2, "format.epoch");
    Upload.of("born;" + HEADER + "18264;a;2020-01-15;2020-01-25;1;5\n", "'born': 'born'")
        .gives("a 0-10 1 5");
    Upload sas =
        Upload.of(
                "born;" + HEADER + "-365;a;21929;21939;1;5\n",
                "'born': 'born', 'format': {'epoch': '1960-01-01'}")
            .gives("a 0-10 1 5");
    assertThat(sas.cohort().read("patients/a").at("/events/0/born").asText())
        .isEqualTo("1959-01-01");
    Upload.of(HEADER + "a;21929;21939;1;5\nb;9999;21939;1;5\n", "'format': {'epoch': '1960-01-01'}")
        .isAProblem(3, "not a date");
  }

  @Test
  void aPointAmongWholeNumbersMayBeAThousand() {
    String file = withValues("850", "1.096").replace(';', ',');
    Upload.of(file, "").isAProblem(3, "format.decimal");
    Upload.of(file, "'format': {'decimal': ','}").givesValues("850", "1096");
    Upload.of(file, "'format': {'decimal': '.'}").givesValues("850", "1.096");
    Upload.of(withValues("0.85", "1.096", "2"), "").givesValues("0.85", "1.096", "2");
    Upload.of(withValues("850", "\"1,096\"").replace(';', ','), "").givesValues("850", "1096");
    Upload.of(withValues("2", "\"1,096\"").replace(';', ','), "").isAProblem(3, "format.decimal");
    Upload.onNumberClock("id,out,dead,x\na,850,1,0.5\nb,1.096,1,2.5\n", "")
        .isAProblem(3, "format.decimal");
  }

  @Test
  void soMayOneThatASpreadsheetHasTakenForADecimal() {
    Xlsx book =
        new Xlsx()
            .sheet(
                "Ward",
                List.of(row("id", "out", "dead", "x"), row("a", 850, 1, 1), row("b", 1.096, 1, 2)));
    Upload.onNumberClock(book, "").isAProblem(3, "format.decimal");
    Upload.onNumberClock(book, "'format': {'decimal': ','}").gives("a 0-850 1 1", "b 0-1096 1 2");
  }

  @ParameterizedTest
  @CsvSource({"0042, 42", "42, 0042", "AB-7, ab-7"})
  void anIdThatLostItsZerosOrItsCaseIsNotANewPatient(String known, String altered) {
    String row = ";2020-01-15;2020-01-25;0;5\n";
    Client cohort = Upload.of(HEADER + known + row, "").cohort();
    Upload.into(cohort, HEADER + altered + row, "")
        .isAProblem(2, "no patient \"" + altered + "\", but it has \"" + known + '"');
    Upload.into(cohort, HEADER + altered + row, "'entry': null").isAProblem(2, known);
    Upload.into(cohort, HEADER + altered + row, "'newIds': true")
        .gives(known + " 0-10 0 5", altered + " 0-10 0 5");
    Upload.into(
            Upload.of(HEADER + known + row, "").cohort(), HEADER + known + row + altered + row, "")
        .gives(known + " 0-10 0 5", altered + " 0-10 0 5")
        .notes("are different patients");
  }

  @Test
  void anAlteredIdNeitherBringsBackTheErasedNorShowsAnotherSitesPatient() {
    String row = ";2020-01-15;2020-01-25;0;5;";
    String header = "id;in;out;dead;x;site\n";
    Client cohort =
        Upload.of(header + "0042" + row + "N\n0043" + row + "N\n", "'site': 'site'").cohort();
    cohort.post("erasures", "{'patient': '0042', 'reason': 'asked'}").json(200);
    Upload.into(cohort, header + "42" + row + "N\n", "'site': 'site'").isAProblem(2, "erased");
    Upload south =
        Upload.into(cohort.grant("recorder", "S"), header + "43" + row + "S\n", "'site': 'site'");
    south.isAProblem(2, "another site");
    assertThat(south.reply().text()).doesNotContain("0043");
  }

  @Test
  void anIdWhoseImportWasTakenBackIsInNobodysWay() {
    Client cohort = Upload.of(HEADER + "42;2020-01-15;2020-01-25;0;5\n", "").cohort();
    cohort.post("imports/1/retraction", "{'reason': 'zeros lost'}").json(200);
    Upload.into(cohort, HEADER + "0042;2020-01-15;2020-01-25;0;5\n", "").gives("0042 0-10 0 5");
  }

  @Test
  void aDaysValuesAreOrderedByTheirTimes() {
    String keys = "'layout': 'visits', 'entry': null, 'at': 'in'";
    Upload.of(HEADER + "a;2020-01-15 18:00;2020-01-25;1;2\na;2020-01-15 08:00;;;1\n", keys)
        .gives("a 0-10 1 2")
        .notes("later value of the same day: 1");
    Upload.of(HEADER + "a;2020-01-15;2020-01-25;1;2\na;2020-01-15;;;1\n", keys)
        .gives("a 0-10 1 1")
        .notes("the file's last was kept: 1");
  }

  @Test
  void aColumnOfMidnightsInUtcHoldsDates() {
    String file =
        HEADER
            + "a;2020-01-15T00:00:00Z;2020-01-25T00:00:00Z;1;5\nb;2020-01-15T00:00:00.000Z;2020-01-25T12:00:00Z;1;5\n";
    Upload sent = Upload.into(Upload.cohort("'timeZone': 'America/Sao_Paulo'"), file, "");
    assertThat(sent.gives("a 0-9 1 5", "b 0-10 1 5").notes("midnight in UTC").entries())
        .containsOnly("2020-01-15");
  }
}
