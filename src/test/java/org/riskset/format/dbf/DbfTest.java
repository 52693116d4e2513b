package org.riskset.format.dbf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.base.Refusal;
import org.riskset.format.CellType;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.SavedFile;
import org.riskset.format.Unreadable;

class DbfTest {
  @TempDir Path folder;

  private SavedFile saved(Dbf table) {
    return SavedFile.of(folder, table.bytes());
  }

  private static Dbf three() {
    return new Dbf("US-ASCII", 0, "ID C 4", "X N 3").row("p1", 5).row("p2", 6).row("p3", 7);
  }

  @Test
  void liveRecordsAreReadBackAndDeletedOnesCounted() {
    Random random = new Random(3);
    for (int trial = 0; trial < 50; trial++) {
      int width = 8 + random.nextInt(400);
      Dbf table = new Dbf("IBM850", 2, "ID C " + width, "SAÍDA D 8", "X N 9", "DEAD L 1");
      table.record('*', "gone", "", "", "");
      List<String> expected = new ArrayList<>();
      int records = 1 + random.nextInt(30);
      for (int i = 0; i < records; i++) {
        LocalDate day = LocalDate.ofEpochDay(random.nextInt(40_000) - 20_000);
        int whole = random.nextInt(2000) - 1000;
        boolean dead = random.nextBoolean();
        boolean deleted = i > 0 && random.nextInt(4) == 0;
        table.record(
            deleted ? '*' : ' ',
            "João" + i,
            day.toString().replace("-", ""),
            whole + ".500",
            dead ? "T" : "n");
        if (!deleted) {
          expected.add("João" + i + "|" + day + "|" + whole + ".5|" + (dead ? "TRUE" : "FALSE"));
        }
      }
      SavedFile file = saved(table);
      assertThat(file.sheet().columns()).containsExactly("ID", "SAÍDA", "X", "DEAD");
      assertThat(file.rows()).isEqualTo(expected);
      assertThat(file.lines().get(0).row()).isEqualTo(2);
      assertThat(file.notes()).contains("passed over: " + (1 + records - expected.size()) + ".");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "D 8, 20190231, 20190231, TEXT",
    "D 8, 00000000, '', TEXT",
    "D 8, 20200229, 2020-02-29, DATE",
    "N 8, 1-2, 1-2, TEXT",
    "N 8, '61,5', '61,5', TEXT",
    "F 12, 1.25000E+02, 125, NUMBER",
    "N 20, 123456789012345678, 123456789012345678, TEXT",
    "L 1, ?, '', TEXT",
    "L 1, 9, 9, TEXT"
  })
  void aCellThatIsNotValidIsNeitherBlankedNorAltered(
      String field, String stored, String text, CellType type) {
    Line line =
        saved(new Dbf("US-ASCII", 0, "ID C 2", "X " + field).row("p1", stored)).lines().get(0);
    assertThat(line.cell(1)).isEqualTo(text);
    assertThat(line.type(1)).isEqualTo(type);
  }

  @Test
  void whatFollowsAZeroByteIsNotText() {
    assertThat(town("IBM850", 0, "Lisboa\0ção").rows()).containsExactly("p1|Lisboa");
  }

  @Test
  void asterisksAndMemoColumnsAreNamedInNotes() {
    SavedFile file =
        saved(new Dbf("US-ASCII", 0, "ID C 2", "NOTE M 10", "X N 3").row("p1", "1", "***"));
    assertThat(file.sheet().columns()).containsExactly("ID", "X");
    assertThat(file.rows()).containsExactly("p1");
    assertThat(file.notes()).contains("left blank: \"X\" (1)", "not read: \"NOTE\"");
  }

  /** 1 January 2000 is Julian day 2,451,545. */
  @Test
  void visualFoxProsBinaryFieldsAndNullsAreRead() {
    Dbf table =
        new Dbf(
            "US-ASCII", 3, "N I 4 2", "COST Y 8", "X B 8", "AT T 8", "NAME V 4", "_NullFlags 0 1");
    byte[] seven = little(4).putInt(7).array();
    byte[] cost = little(8).putLong(-12_345).array();
    byte[] half = little(8).putDouble(0.5).array();
    byte[] noon = little(8).putInt(2_451_545).putInt(43_199_999).array();
    table.row(seven, cost, half, noon, "abcd", new byte[] {0});
    table.row(seven, cost, half, new byte[8], "ab \2", new byte[] {3});
    assertThat(saved(table).rows())
        .containsExactly("7|-1.2345|0.5|2000-01-01T12:00|abcd", "|-1.2345|0.5||ab");
  }

  private static ByteBuffer little(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private SavedFile town(String charset, int language, String town) {
    return saved(new Dbf(charset, language, "ID C 2", "TOWN C 30").row("p1", town));
  }

  @ParameterizedTest
  @CsvSource({
    "IBM850, 0x02, SÃO JOÃO",
    "IBM860, 0x24, São João",
    "windows-1252, 0x57, SÃO JOSÉ",
    "windows-1251, 0xC9, Москва",
    "windows-1252, 0, SÃO JOSÉ",
    "UTF-8, 0, São João",
    "UTF-8, 0x57, São João"
  })
  void theCodePageIsTakenFromTheHeaderOrTheText(String charset, int language, String town) {
    assertThat(town(charset, language, town).rows()).containsExactly("p1|" + town);
  }

  /** Ã in DOS is Ç in Windows, and both are plausible. */
  @ParameterizedTest
  @CsvSource({
    "IBM850, 0, SÃO JOÃO",
    "IBM850, 0, Conceição",
    "IBM850, 0x03, Conceição",
    "windows-1252, 0x02, Conceição"
  })
  void aCodePageThatIsInDoubtIsAskedFor(String charset, int language, String town) {
    SavedFile file = town(charset, language, town);
    assertThat(((Unreadable) file.isRefused("format.encoding")).remedy())
        .isEqualTo(Remedy.ENCODING);
    assertThat(file.with("{'encoding': '" + charset + "'}").rows()).containsExactly("p1|" + town);
  }

  @Test
  void bytesThatAreNotOfTheGivenEncodingNameTheirRecord() {
    Refusal refusal =
        town("IBM850", 0, "João").with("{'encoding': 'UTF-8'}").isRefused("not UTF-8");
    assertThat(((Unreadable) refusal).row()).isEqualTo(1);
  }

  @Test
  void theCountOfRecordsMustAgreeWithTheFile() {
    SavedFile.of(folder, three().declaring(4)).isRefused("declares 4 records and holds 3");
    SavedFile.of(folder, three().declaring(2))
        .isRefused("declares 2 records, and more data follow");
    SavedFile.of(folder, three().declaring(0))
        .isRefused("declares 0 records, and more data follow");
    saved(three().record('\0', new byte[4], new byte[3])).isRefused("damaged at record 4");
    byte[] whole = three().bytes();
    for (int length : List.of(whole.length - 1, whole.length + 512)) {
      assertThat(SavedFile.of(folder, Arrays.copyOf(whole, length)).rows()).hasSize(3);
    }
  }

  @Test
  void aDamagedTableIsReadOrRefused() {
    DamagedFiles.check(
        SavedFile.fixture("table.dbf"), folder, 400, DamagedFiles.KeepsRows.IF_TRUNCATED);
  }
}
