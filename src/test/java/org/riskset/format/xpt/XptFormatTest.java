package org.riskset.format.xpt;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.base.Refusal;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.dataset.RandomTable;
import org.riskset.format.dataset.ReadTable;

class XptFormatTest {
  private static final XptWriter VERSION_5 = new XptWriter(false, 8);
  private static final RandomTable ONE_NUMBER = new RandomTable(List.of(0), List.of(List.of("1")));

  @TempDir Path folder;

  @Test
  void anyMemberIsReadBack() {
    Random random = new Random(1);
    for (int index = 0; index < 80; index++) {
      List<RandomTable> members =
          Stream.generate(() -> RandomTable.of(random, 200)).limit(1 + index % 3).toList();
      XptWriter writer = new XptWriter(random.nextBoolean(), 4 + random.nextInt(5));
      int chosen = random.nextInt(members.size());
      ReadTable table =
          ReadTable.of(folder, writer.write(members), "{\"sheet\": \"M%d\"}".formatted(chosen + 1));
      table.assertIs(members.get(chosen), writer);
      assertThat(table.sheet().sheets()).hasSameSizeAs(members);
    }
  }

  @Test
  void aDamagedFileIsReadOrRefused() {
    byte[] file = new XptWriter(true, 8).write(List.of(RandomTable.forFuzzing()));
    DamagedFiles.check(file, folder, 200, DamagedFiles.KeepsRows.ALWAYS);
  }

  @ParameterizedTest
  @CsvSource({
    "4110000000000000, 1",
    "c276a00000000000, -118.625",
    "401999999999999a, 0.1",
    "0000000000000000, 0",
    "2e00000000000000, ''",
    "4100000000000000, ''"
  })
  void aNumberIsAnIbmFloat(String hex, String cell) {
    byte[] file =
        VERSION_5.write(List.of(new RandomTable(List.of(0, 0), List.of(List.of("1", "1")))));
    System.arraycopy(HexFormat.of().parseHex(hex), 0, file, file.length - 80, 8);
    assertThat(ReadTable.of(folder, file).column(0)).containsExactly(cell);
  }

  @Test
  void paddingIsNoRowAndABlankRowKeepsItsNumber() {
    RandomTable table =
        new RandomTable(List.of(2), List.of(List.of("a"), List.of(""), List.of("b"), List.of("")));
    assertThat(ReadTable.of(folder, VERSION_5.write(List.of(table))).lines())
        .map(Line::row)
        .containsExactly(1, 3);
    assertThat(ReadTable.of(folder, VERSION_5.write(List.of(ONE_NUMBER))).column(0))
        .containsExactly("1");
  }

  @Test
  void aFileThatEndsWithinARowIsRefused() {
    byte[] file = VERSION_5.write(List.of(RandomTable.forFuzzing()));
    for (int lost : new int[] {1, 80, 160}) {
      assertThat(
              ReadTable.refusal(folder, Arrays.copyOf(file, file.length - lost))
                  .detail()
                  .toString())
          .contains("incomplete");
    }
  }

  @Test
  void tooManyMembersAreRefused() {
    byte[] file = VERSION_5.write(Collections.nCopies(101, ONE_NUMBER));
    assertThat(ReadTable.refusal(folder, file).kind()).isEqualTo(Refusal.Kind.TOO_LARGE);
  }
}
