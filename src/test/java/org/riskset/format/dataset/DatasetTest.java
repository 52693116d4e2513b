package org.riskset.format.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.format.dataset.ReadTable.sample;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.format.DamagedFiles;
import org.riskset.format.DamagedFiles.KeepsRows;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.Unreadable;
import org.riskset.format.column.NumberReader;
import org.riskset.format.table.UnpackedFile;

/** Reads files that haven, foreign and PSPP wrote. */
class DatasetTest {
  @TempDir Path folder;

  private ReadTable read(String name) {
    return ReadTable.of(folder, sample(name));
  }

  /** Replaces bytes, given as Latin-1, with as many others. */
  private static byte[] edited(String name, String from, String to) {
    String content = new String(sample(name), ISO_8859_1);
    assertThat(content).contains(from);
    return content.replace(from, to).getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-none.sav",
        "-byte.sav",
        "-zsav.sav",
        "-113.dta",
        "-114.dta",
        "-115.dta",
        "-117.dta",
        "-118.dta",
        "-119.dta",
        "-5.xpt",
        "-8.xpt",
        ".sas7bdat"
      })
  void aFileGivesWhatItsTwinGives(String ending) {
    ReadTable twin = read("cohort.csv");
    ReadTable table = read("cohort" + ending);
    assertThat(table.sheet().columns()).isEqualTo(twin.sheet().columns());
    assertThat(table.cells()).isEqualTo(twin.cells());
    assertThat(table.lines()).map(Line::row).containsExactly(1, 2, 3, 4, 5);
    assertThat(table.lines().get(0).type(1).isDate()).isTrue();
    assertThat(table.declared(3).label()).isEqualTo("Idade à entrada");
    assertThat(table.notes())
        .hasSize(2)
        .endsWith(
            "Values that the file declares missing were read as blanks: \"age\" (1), \"sex\" (1).");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cohort-byte.sav", "cohort-113.dta", "cohort-117.dta", "cohort-119.dta"})
  void valueLabelsLeaveOutTheMissingCodes(String name) {
    assertThat(read(name).declared(5).valueLabels())
        .containsExactly(entry("1", "Masculino"), entry("2", "Feminino"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"long.sav", "long.dta", "long-119.dta", "long.xpt"})
  void longNamesLabelsAndStringsAreWhole(String name) {
    ReadTable table = read(name);
    assertThat(table.sheet().columns())
        .containsExactly("a_name_of_more_than_eight_bytes", "story", "after");
    assertThat(table.declared(0).label()).isEqualTo("A long label. ".repeat(5).strip());
    assertThat(table.cells())
        .containsExactly(
            List.of("1", "0123456789".repeat(299) + "ação", "3"), List.of("2", "short", "4"));
  }

  @Test
  void statasDatesCountTheirOwnUnits() {
    assertThat(read("dates.dta").cells().get(0))
        .containsExactly(
            "2020-03-31",
            "2020-03-31",
            "2020-03-31",
            "2020-03-31T01:00",
            "2020-03-31T01:00",
            "2020-W13",
            "2020-03",
            "2020-Q1",
            "2020-H1",
            "2020",
            "%tb 22005",
            "2020-03",
            "00042");
  }

  @Test
  void sasFormatsTellDaysFromSeconds() {
    assertThat(read("dates.xpt").cells().get(0))
        .containsExactly(
            "2020-03-31",
            "2020-03-31",
            "2020-03-31",
            "2020-03-31T01:00",
            "2020-03-31",
            "2020-03-31",
            "2020-03",
            "2020-Q1",
            "01:02:05",
            "00042",
            "22005");
  }

  @Test
  void aFileFromPsppHasItsFormatsLabelsAndNotes() {
    ReadTable table = read("pspp.sav");
    assertThat(table.cells())
        .containsExactly(
            List.of("0007", "2020-03-31", "2020-03", "2020-Q1", "01:02:05", "pediatria", "2", "1"),
            List.of("0042", "2020-04-01", "2020-04", "2020-Q2", "26:00:00", "", "3", "0"),
            List.of("0043", "2020-04-02", "2020-04", "2020-Q2", "00:00:00", "", "", "0"));
    assertThat(table.declared(0).valueLabels()).containsExactly(entry("0007", "First"));
    assertThat(table.declared(5).valueLabels()).containsExactly(entry("pediatria", "Crianças"));
    assertThat(String.join(" ", table.notes()))
        .contains(
            "windows-1252",
            "\"unit\" (2), \"n\" (1)",
            "weights this file's cases by \"n\"",
            "filter variable");
  }

  @ParameterizedTest
  @ValueSource(strings = {"old-108.dta", "old-110.dta"})
  void anOldStataFileIsInWindows1252(String name) {
    ReadTable table = read(name);
    assertThat(table.cells())
        .containsExactly(
            List.of("1", "1", "0.1", "Guiné"),
            List.of("2", "", "", "Belém"),
            List.of("3", "2", "-3", "Faro"));
    assertThat(table.declared(1).valueLabels()).containsExactly(entry("1", "M"), entry("2", "F"));
  }

  @Test
  void aFinalAccentIsNotTakenForACutCharacter() {
    assertThat(ReadTable.of(folder, edited("old-110.dta", "Belém", "Belem")).column(3))
        .containsExactly("Guiné", "Belem", "Faro");
  }

  @Test
  void aCharacterThatItsFieldCutsShortIsDropped() {
    assertThat(ReadTable.of(folder, edited("cohort-118.dta", "GuinÃ©", "GuineÃ")).column(6))
        .endsWith("São João", "Guine");
  }

  @Test
  void anotherEncodingMustBeNamed() {
    byte[] dos = edited("old-110.dta", "Belém", "Bel\u0082m");
    assertThat(ReadTable.refusal(folder, dos))
        .isInstanceOfSatisfying(
            Unreadable.class, fault -> assertThat(fault.remedy()).isEqualTo(Remedy.ENCODING));
    assertThat(ReadTable.of(folder, dos, "{\"encoding\": \"IBM850\"}").column(3)).contains("Belém");
  }

  @Test
  void mixedEncodingsNameTheirRow() {
    Unreadable fault =
        (Unreadable) ReadTable.refusal(folder, edited("cohort-118.dta", "BelÃ©m", "Belém "));
    assertThat(fault.row()).isEqualTo(2);
    assertThat(fault.remedy()).isEqualTo(Remedy.ENCODING);
  }

  @Test
  void aTypedNumberHasNoThousandsSeparator() {
    ReadTable table = read("cohort-byte.sav");
    for (String format : List.of("{}", "{\"decimal\": \",\"}")) {
      NumberReader numbers = new NumberReader(table.sheet(), ReadTable.options(format));
      table.lines().forEach(line -> numbers.survey(line, 4));
      assertThat(numbers.read(table.lines().get(1), 4, NumberReader.Options.NONE)).isEqualTo(1.096);
    }
  }

  @Test
  void thePortableAndRFormatsAreRefusedByName() throws IOException {
    assertThat(ReadTable.refusal(folder, sample("portable.por")).detail().toString())
        .contains("(por)");
    for (String name : List.of("table.rds", "table.RData")) {
      try (UnpackedFile file = UnpackedFile.of(Files.write(folder.resolve(name), sample(name)))) {
        assertThat(ReadTable.refusal(folder, Files.readAllBytes(file.path())).detail().toString())
            .contains("an R file");
      }
    }
  }

  @Test
  void relatedFormatsAreRefusedByTheirSignatures() {
    assertRefused("\u001c\0\0\0\0\0\0\0ENCRYPTEDSAV\u0015\0\0\0", "is encrypted");
    assertRefused("[ÆÓò", "mainframe");
    assertRefused("**COMPRESSED** ".repeat(5), "PROC CPORT");
    assertRefused("<stata_dta><header><release>120</release><byteorder>LSF", "format 120");
    assertRefused("i\2\1\0", "format 105");
    assertThat(
            ReadTable.refusal(folder, edited("cohort.sas7bdat", "Âê\u0081`", "Âê\u0081c"))
                .detail()
                .toString())
        .contains("sas7bcat");
  }

  private void assertRefused(String start, String cause) {
    assertThat(ReadTable.refusal(folder, start.getBytes(ISO_8859_1)).detail().toString())
        .contains(cause);
  }

  /** A transport file of version 5 has no count of its rows. */
  @ParameterizedTest
  @CsvSource({
    "cohort-none.sav, ALWAYS",
    "cohort-zsav.sav, ALWAYS",
    "pspp.sav, ALWAYS",
    "long.sav, IF_TRUNCATED",
    "old-108.dta, IF_TRUNCATED",
    "cohort-114.dta, ALWAYS",
    "cohort-118.dta, ALWAYS",
    "cohort-5.xpt, NEVER",
    "long.xpt, NEVER",
    "cohort.sas7bdat, ALWAYS"
  })
  void aDamagedFileIsReadWholeOrRefused(String name, KeepsRows keeps) {
    DamagedFiles.check(sample(name), folder, 150, keeps);
  }
}
