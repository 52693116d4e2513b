package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.Upload.HEADER;
import static org.riskset.intake.Upload.withValues;
import static org.riskset.intake.Xlsx.row;

import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No row is left out unseen, and none that is not a patient becomes one. */
@QuarkusTest
class UnseenRowsTest {
  private static final String TIMES = "id;out;dead;x\n1;30;0;4\n2;45;1;5\n3;60;0;6\n";
  private static final String[] THREE = {"1 0-30 0 4", "2 0-45 1 5", "3 0-60 0 6"};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p1;2020-01-15;2020-01-25;1;5;\"frail\np2;2020-01-15;2020-01-25;1;5;\np3;2020-01-15;2020-01-25;1;5;wound of 2\"\n",
        "p1;2020-01-15;2020-01-25;1;5;\"frail\r\np2;2020-01-15;2020-01-25;1;5;2\"\r\n",
        "\"p1;2020-01-15;2020-01-25;1;5;\np2\";2020-01-15;2020-01-25;1;5;\n"
      })
  void aStrayQuotationMarkLosesNobody(String rows) {
    Upload.of("id;in;out;dead;x;note\n" + rows, "").isAProblem(2, "takes in the rows after it");
  }

  @Test
  void aNoteOfSeveralLinesIsOneCell() {
    Upload.of(
            "id,in,out,dead,x,note\np1,2020-01-15,2020-01-25,1,5,\"frail,\ncough, fever, pain, 2 falls, sores, thirst\n\"\n",
            "")
        .givesValues("5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total;135;1;15",
        "TOTAL GERAL;135;;",
        "Gesamt;135;1;15",
        "Média;45;0;5\nTotal (n=3);135;1;15"
      })
  void aRowOfTotalsIsNotAPatient(String totals) {
    Upload.onNumberClock(TIMES + totals + "\n", "").gives(THREE).notes("as totals: 5");
  }

  @Test
  void norIsASubtotalOrAnUnlabelledSum() {
    Upload.onNumberClock(TIMES.replace("\n3;", "\nSubtotal;75;1;9\n3;"), "")
        .gives(THREE)
        .notes("as totals: 4");
    Upload.onNumberClock(TIMES + "Total;135;1;15\n", "'patient': null").gives(THREE);
    Upload.onNumberClock(TIMES + "4;10;0;1\n5;20;0;1\n;165;1;17\n", "'patient': null")
        .gives(THREE[0], THREE[1], THREE[2], "4 0-10 0 1", "5 0-20 0 1")
        .notes("as totals: 7");
  }

  @Test
  void aPatientIsNotTakenForATotal() {
    Upload.onNumberClock(TIMES + "4;135;1;15\n", "")
        .gives(THREE[0], THREE[1], THREE[2], "4 0-135 1 15");
    Upload.onNumberClock(
            "gastrectomy;out;dead;x\nSubtotal;30;0;4\nDistal;45;1;5\nTotal;60;0;6\n",
            "'patient': null")
        .gives(THREE);
    Upload.onNumberClock(
            "gastrectomy;out;dead;x\nDistal;30;0;4\nDistal;45;1;5\nTotal;60;0;6\n",
            "'patient': null")
        .isAProblem(4, "row of totals");
  }

  @Test
  void footnotesAndCommentsAreNamedInANote() {
    Upload.onNumberClock(TIMES + "\nFonte: SINAN\n(3 rows)\n", "")
        .gives(THREE)
        .notes("as footnotes: 6, 7");
    Upload.onNumberClock(TIMES + "# 4 withdrew\n", "").gives(THREE).notes("as comments: 5");
    Upload.onNumberClock(TIMES + "4\n", "").isAProblem(5, "cells");
  }

  @Test
  void aRowOfUnitsIsPassedOverUnlessItContradictsTheCohort() {
    Upload.of(withValues("72").replace(HEADER, HEADER + ";dd/mm/aaaa;(data);0/1;kg\n"), "")
        .givesValues("72")
        .notes("units under the header: 2");
    Upload.onNumberClock(TIMES.replace("x\n", "x\n;days;;kg\n"), "").gives(THREE);
    Upload.onNumberClock(TIMES.replace("x\n", "x\n;meses;;kg\n"), "")
        .isAProblem(0, "would be read in days");
    Upload.of(withValues("72").replace(HEADER, HEADER + "p0;NA;NA;dead;N/A\n"), "")
        .isAProblem(2, "blank");
  }

  private static Xlsx twoSheets(String lastName) {
    return new Xlsx()
        .sheet("North", List.of(row("id", "out", "dead", "x"), row("a", 30, 0, 4)))
        .sheet("Codes", List.of(row("code", "meaning"), row(1, "dead")))
        .sheet(
            "South",
            List.of(
                row("South, 2020"),
                row(lastName, "DEAD", "out", "id"),
                row(5, 1, 45, "b"),
                row(6, 0, 60, "c")));
  }

  @Test
  void aSecondSheetIsAProblemUntilItIsChosenOrListed() {
    Upload.onNumberClock(twoSheets("x2"), "").isAProblem(0, "North, South");
    Upload.onNumberClock(twoSheets("x2"), "'format': {'sheet': 'North'}")
        .gives("a 0-30 0 4")
        .notes("not read: \"Codes\", \"South\"");
    Upload.onNumberClock(twoSheets("x2"), "'format': {'sheet': ['North', 'South']}")
        .isAProblem(0, "\"South\" must have one column called \"x\"");
    Upload.onNumberClock(twoSheets("x"), "'format': {'sheet': ['North', 3]}")
        .gives("a 0-30 0 4", "b 0-45 1 5", "c 0-60 0 6");
  }

  @Test
  void aProblemNamesItsSheet() {
    Upload sent =
        Upload.onNumberClock(
            twoSheets("x").edited(xml -> xml.replace("<t>c</t>", "<t>a</t>")),
            "'format': {'sheet': ['North', 'South']}");
    sent.isAProblem(4, "Row 2 of sheet \"North\" has the same id");
    assertThat(sent.reply().json(422).at("/problems/0/sheet").asText()).isEqualTo("South");
  }

  @Test
  void aSecondTableInAnotherOrderIsRefused() {
    Upload.onNumberClock(TIMES + "id;x;dead;out\n4;7;1;90\n", "").isAProblem(5, "second header");
    Upload.onNumberClock(TIMES.replace("\n3;", "\nID;Out;Dead;X\n3;"), "").gives(THREE);
  }

  @Test
  void hiddenRowsAreReadAndCounted() {
    Xlsx book =
        new Xlsx()
            .sheet("Ward", List.of(row("id", "out", "dead", "x"), row("a", 30, 0, 4)))
            .edited(xml -> xml.replace("<row r='2'", "<row r='2' hidden='1'"));
    Upload.onNumberClock(book, "")
        .gives("a 0-30 0 4")
        .notes("hidden in the workbook, and were read: 1");
  }

  @Test
  void aFileWithNoHeaderKeepsItsFirstRow() {
    String keys =
        "'patient': 'A', 'end': 'B', 'status': {'column': 'C', 'outcomes': {'1': 'death'}, 'censored': [0]}, 'covariates': {'x': 'D'}, 'format': {'header': false}";
    Upload.onNumberClock(TIMES.substring(TIMES.indexOf('\n') + 1), keys).gives(THREE);
  }

  @Test
  void theRowsThatOnlyLeavesOutAreCounted() {
    Upload.onNumberClock(
            "id;out;dead;x;type\n1;20;1;4;relapse\n1;30;0;4;Death\n", "'only': {'type': 'death'}")
        .gives(THREE[0])
        .notes("value of type: 1");
  }
}
