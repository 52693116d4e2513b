package org.riskset.format.workbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.riskset.format.CellType.DATE;
import static org.riskset.format.CellType.ERROR;
import static org.riskset.format.CellType.MONTH;
import static org.riskset.format.CellType.NUMBER;
import static org.riskset.format.CellType.PERCENTAGE;
import static org.riskset.format.CellType.TEXT;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.format.CellType;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.SavedFile;
import org.riskset.format.Unreadable;
import org.riskset.format.table.Sheet;

/** One workbook, as LibreOffice saved it in each format. {@code sheet-files.R} has its cells. */
class WorkbookFormatsTest {
  @TempDir Path folder;

  private SavedFile saved(String name) {
    return SavedFile.of(folder, SavedFile.fixture("sheets/" + name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ward.xlsx",
        "ward.xls",
        "ward.ods",
        "ward-1904.xlsx",
        "ward-1904.xls",
        "ward-1904.ods"
      })
  void everyFormatGivesTheSameCells(String name) {
    SavedFile file = saved(name);
    // In xls, LibreOffice has saved 0 for the two formulas that give text. That must not be read.
    boolean lost = name.endsWith(".xls");
    String time = name.endsWith(".ods") ? "10:30:00" : "10:30";
    assertThat(file.rows())
        .containsExactly(
            "0042|A|2020-01-02|2020-03-01|0.35|TRUE|2|three   spaces",
            "0043|A|2020-01-16T" + time + "||61.25|FALSE|#DIV/0!|" + (lost ? "=" : "ab"),
            "0044|B|2020-02-29||7|7|" + (lost ? "=" : "") + "|São João – 5 µg");
    List<Line> lines = file.lines();
    assertThat(lines.get(1).type(7)).isEqualTo(lost ? CellType.UNCALCULATED : TEXT);
    assertThat(lines).map(Line::row).containsExactly(3, 4, 6);
    assertThat(lines).map(Line::hidden).containsExactly(false, true, false);
    assertThat(lines.get(0).types())
        .containsExactly(NUMBER, TEXT, DATE, MONTH, PERCENTAGE, TEXT, NUMBER, TEXT);
    assertThat(lines.get(1).type(6)).isEqualTo(ERROR);
    assertThat(file.sheet().source().serialZero())
        .hasToString(name.contains("1904") ? "1904-01-01" : "1899-12-30");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ward.html", "ward-1904.html"})
  void aWebPageGivesTheValuesBehindItsText(String name) {
    SavedFile file = saved(name);
    assertThat(file.rows())
        .containsExactly(
            "0042|A|2020-01-02|2020-03-01|0.35|TRUE|2|three spaces",
            "0043|A|2020-01-16T10:30||61.25|FALSE|#DIV/0!|ab",
            "0044|B|2020-02-29||7|7||São João – 5 µg");
    assertThat(file.lines().get(0).types())
        .containsExactly(NUMBER, TEXT, DATE, MONTH, PERCENTAGE, TEXT, NUMBER, TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ward.xlsx", "ward.xls", "ward.ods"})
  void aHiddenSheetIsReadOnlyByNameAndASecondFittingOneIsAProblem(String name) {
    SavedFile file = saved(name);
    assertThat(file.sheet().sheets()).containsExactly("Ward", "Later");
    assertThat(file.with("{'sheet': 'codes'}").rows()).containsExactly("1|dead");
    assertThat(file.with("{'sheet': ['Ward', 3]}").rows()).hasSize(4).endsWith("0045|C|2021-05-06");
    assertThatThrownBy(() -> Sheet.open(file.path(), file.options(), List.of("id", "room", "in")))
        .isInstanceOfSatisfying(
            Unreadable.class, fault -> assertThat(fault.remedy()).isEqualTo(Remedy.SHEET));
  }

  @ParameterizedTest
  @ValueSource(strings = {"zero-results.xls", "zero-results.ods"})
  void aZeroThatWasCalculatedIsAValue(String name) {
    assertThat(saved(name).rows()).containsExactly("p2|0|0", "p3|0|0", "p4|0|0");
  }

  @ParameterizedTest
  @CsvSource({
    "xl/workbook.bin, xlsb",
    "word/document.xml, Word document",
    "ppt/presentation.xml, not a workbook"
  })
  void otherOfficeDocumentsAreRefusedByName(String main, String words) {
    String links =
        "<Relationships><Relationship Id='1' Type='x/officeDocument' Target='%s'/></Relationships>";
    SavedFile.of(folder, SavedFile.zip("_rels/.rels", links.formatted(main), main, ""))
        .isRefused(words);
  }

  @ParameterizedTest
  @CsvSource({
    "ward.xlsx, ALWAYS",
    "ward.ods, ALWAYS",
    "ward.xls, IF_TRUNCATED",
    "ward.html, IF_TRUNCATED"
  })
  void aDamagedFileIsReadOrRefused(String name, DamagedFiles.KeepsRows keeps) {
    DamagedFiles.check(SavedFile.fixture("sheets/" + name), folder, 150, keeps);
  }
}
