package org.riskset.intake;

import static org.riskset.intake.Upload.HEADER;
import static org.riskset.intake.Upload.withValues;
import static org.riskset.intake.Xlsx.row;

import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.intake.Xlsx.Raw;

/** Cells that are not what they show. */
@QuarkusTest
class MisleadingCellsTest {
  private static final List<Object> NAMES = row("id", "in", "out", "dead", "x");
  private static final LocalDate IN = LocalDate.of(2020, 1, 15);
  private static final LocalDate OUT = IN.plusDays(10);

  private static List<List<Object>> values(Object... values) {
    return Stream.concat(
            Stream.of(NAMES),
            IntStream.range(0, values.length)
                .mapToObj(i -> row("p" + (i + 1), IN, OUT, 1, values[i])))
        .toList();
  }

  private static Xlsx book(Object... values) {
    return new Xlsx().sheet("Ward", values(values));
  }

  private static Xlsx patient(Object id, Object entry, Object status) {
    return new Xlsx().sheet("Ward", List.of(NAMES, row(id, entry, OUT, status, 5)));
  }

  @Test
  void aMergedCellHoldsInEachOfItsCells() {
    Upload.of(new Xlsx().sheet("Ward", values(7, null, 8, 9), "E2:E4"), "")
        .givesValues("7", "7", "7", "9");
    List<List<Object>> visits =
        List.of(
            NAMES,
            row("a", IN, OUT, 1, 5),
            row(null, IN.plusDays(4), null, null, 6),
            row("b", IN, OUT, 1));
    Upload.of(
            new Xlsx().sheet("Ward", visits, "A2:A3", "D4:E4"),
            "'layout': 'visits', 'entry': null, 'at': 'in'")
        .gives("a 0-4 0 5", "a 4-10 1 6", "b 0-10 1 1");
  }

  @Test
  void aHeaderMergedDownIsNotAPatient() {
    List<List<Object>> rows =
        List.of(
            row("id", "in", "out", "dead", "x", "Address"),
            row(null, null, null, null, null, "Town"),
            row("p1", IN, OUT, 1, 5, "Faro"));
    Upload.of(new Xlsx().sheet("Ward", rows, "A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:E2"), "")
        .givesValues("5");
  }

  @Test
  void escapedCharactersAreDecodedOnceAndThenTrimmed() {
    Upload.of(patient("_x0009_p1_x000D__x000a_", IN, "1_x000D_"), "").givesValues("5");
    Upload.of(patient("p_x005F_x0031_", IN, 1), "").gives("p_x0031_ 0-10 1 5");
  }

  @Test
  void aFormulaWithNoSavedValueIsNotABlank() {
    for (String cell :
        List.of(
            "><f>E2*2</f>",
            "><f>E2*2</f><v></v>",
            "t='str'><f>E2*2</f>",
            "><f t='shared' si='0'/>")) {
      Upload.of(book(5, new Raw(cell)), "").isAProblem(3, "formula with no saved value");
    }
    Upload.of(book(new Raw("><f>1+1</f><v>2</v>"), new Raw("t='str'><f>IF(1,\"\")</f><v></v>")), "")
        .givesValues("2", "null");
    Upload.of(patient(new Raw("><f>A1</f>"), IN, 1), "").isAProblem(2, "formula");
  }

  @Test
  void theZerosOfAProgramThatCalculatesNothingAreNotValues() {
    Raw zero = new Raw("><f>1+1</f><v>0</v>");
    UnaryOperator<String> recalculated =
        xml -> xml.replace("</workbook>", "<calcPr fullCalcOnLoad='1'/></workbook>");
    Upload.of(book(zero).edited(recalculated), "").isAProblem(2, "formula with no saved value");
    Upload.of(book(zero, new Raw("><f>1+1</f><v>2</v>")).edited(recalculated), "")
        .givesValues("0", "2");
    Upload.of(book(zero), "").givesValues("0");
  }

  @Test
  void anErrorIsAProblemInAnyColumnUntilItIsCalledMissing() {
    Raw error = new Raw("t='e'><v>#N/A</v>");
    for (Xlsx book :
        List.of(
            book(error),
            patient(error, IN, 1),
            patient("p1", error, 1),
            patient("p1", IN, error))) {
      Upload.of(book, "").isAProblem(2, "spreadsheet's error");
    }
    Upload.of(HEADER + "#REF!;2020-01-15;2020-01-25;1;5\n", "")
        .isAProblem(2, "spreadsheet's error");
    Upload.of(withValues("#VALOR!"), "'covariates': {}, 'site': 'x'")
        .isAProblem(2, "spreadsheet's error");
    Upload.of(book(error), "'format': {'missing': '#N/A'}").givesValues("null");
  }

  @Test
  void aSpreadsheetsZeroIsNoDate() {
    for (Object zero :
        List.of(
            "1899-12-30",
            "31/12/1899",
            "01/01/1900",
            new Raw("s='1'><v>0</v>"),
            new Raw("s='1'><v>1</v>"))) {
      Upload.of(patient("p1", zero, 1), "").isAProblem(2, "writes for zero");
      Xlsx born =
          new Xlsx()
              .sheet(
                  "Ward",
                  List.of(
                      row("id", "in", "out", "dead", "x", "born"), row("p1", IN, OUT, 1, 5, zero)));
      Upload.of(born, "'born': 'born', 'format': {'missing': ['1900-01-01']}")
          .givesValues("5")
          .notes("\"born\" that are listed as missing, and were left blank: 1");
    }
  }

  @Test
  void norIsAnotherProgramsAmongRecentDates() {
    Upload.of(withValues("5") + "p2;1970-01-01;2020-01-25;1;5\n", "")
        .isAProblem(3, "writes for zero");
    Upload.of(HEADER + "a;1970-01-01;1970-01-11;1;5\nb;1971-01-01;1971-01-11;1;5\n", "")
        .gives("a 0-10 1 5", "b 0-10 1 5");
  }

  @Test
  void nobodysDatesSpanMoreThan125Years() {
    Upload.of(HEADER + "a;1020-01-15;2020-01-25;1;5\n", "").isAProblem(2, "more than 125 years");
    Upload.of("born;" + HEADER + "1895-01-24;a;2020-01-15;2020-01-25;1;5\n", "'born': 'born'")
        .isAProblem(2, "more than 125 years");
    Upload.of("born;" + HEADER + "1895-01-25;a;2020-01-15;2020-01-25;1;5\n", "'born': 'born'")
        .gives("a 0-10 1 5");
  }

  @Test
  void aYearAnIdOrAMonthThatBecameADateCellIsNotTakenForThatDay() {
    Upload.of(patient("p1", new Raw("s='1'><v>2019</v>"), 1), "")
        .isAProblem(2, "number 2019, formatted as a date");
    Upload.of(patient(LocalDate.of(2019, 3, 1), IN, 1), "")
        .isAProblem(2, "turned this id into a date");
    Xlsx month =
        patient("p1", new Raw("s='2'><v>" + Xlsx.serial(IN.withDayOfMonth(1)) + "</v>"), 1);
    Upload.of(month, "").isAProblem(2, "format.partialDates");
    Upload.of(month, "'format': {'partialDates': 'middle'}").givesValues("5");
    Upload.of(patient("p1", new Raw("s='2'><v>" + Xlsx.serial(IN) + "</v>"), 1), "")
        .givesValues("5");
  }

  @Test
  void aPercentageIsReadAsItIsStoredAndIsNotMixedWithText() {
    Raw stored = new Raw("s='3'><v>0.35</v>");
    Upload.of(book(stored), "").givesValues("0.35").notes("0.35 for 35%");
    Upload.of(book(stored, "40%"), "").isAProblem(2, "shows a percentage");
  }

  @Test
  void aCodeForMissingIsCountedInEachColumnAndMayBeOneCovariatesOwn() {
    String file =
        "id;in;out;dead;x;ward\np1;2020-01-15;2020-01-25;1;9;A\np2;2020-01-15;2020-01-25;1;9,0;9\n";
    Upload.of(file, "'covariates': {'x': 'x', 'ward': 'ward'}, 'format': {'missing': ['9']}")
        .givesValues("null", "null")
        .notes("\"x\" that are listed as missing, and were left blank: 2")
        .notes("\"ward\" that are listed as missing, and were left blank: 1");
    Upload.of(file, "'covariates': {'x': 'x', 'ward': {'column': 'ward', 'missing': [9]}}")
        .givesValues("9", "9")
        .givesOf("ward", "p1 0-10 1 A", "p2 0-10 1 null");
  }

  @Test
  void aStrictWorkbookIsoDatesAndNoStylesAreRead() {
    UnaryOperator<String> strict =
        xml ->
            xml.replace(
                    "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
                    "http://purl.oclc.org/ooxml/spreadsheetml/main")
                .replace(
                    "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
                    "http://purl.oclc.org/ooxml/officeDocument/relationships");
    Upload.of(
            patient("p1", new Raw("t='d' s='1'><v>2020-01-15T00:00:00.000Z</v>"), 1).edited(strict),
            "")
        .givesValues("5");
    Upload.of(book(5).without("xl/styles.xml"), "").givesValues("5");
    Upload.of(book(5, "many").edited(xml -> xml.replaceAll(" r='[A-Z]?\\d'", "")), "")
        .isAProblem(3, "not a number");
  }

  @Test
  void aWorkbookCannotReadAFileOrGrowThroughEntities() {
    String entity = "<!DOCTYPE worksheet [<!ENTITY e SYSTEM 'pom.xml'>]><worksheet";
    Upload.of(
            book("ENTITY")
                .edited(xml -> xml.replace("ENTITY", "&e;").replace("<worksheet", entity)),
            "")
        .isAProblem(0, "damaged");
    Upload.of(book("x".repeat(2 << 20)), "").isAProblem(0, "damaged");
  }
}
