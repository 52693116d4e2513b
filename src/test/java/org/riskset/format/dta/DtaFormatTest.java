package org.riskset.format.dta;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.base.Refusal;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Unreadable;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;
import org.riskset.format.dataset.ReadTable;

class DtaFormatTest {
  private static final DtaWriter CURRENT = new DtaWriter(118, LITTLE_ENDIAN, false);
  private static final int STRL = DtaWriter.WIDEST + 1;

  @TempDir Path folder;

  @Test
  void anyTableIsReadBack() {
    Random random = new Random(1);
    for (int index = 0; index < 120; index++) {
      int release = List.of(113, 114, 115, 117, 118, 119).get(index % 6);
      RandomTable table = RandomTable.of(random, release >= 117 ? 900 : DtaWriter.WIDEST);
      DtaWriter writer =
          new DtaWriter(release, Bytes.order(random.nextBoolean()), random.nextBoolean());
      ReadTable.of(folder, writer.write(table)).assertIs(table, writer);
    }
  }

  @Test
  void aDamagedFileIsReadWholeOrRefused() {
    byte[] file = new DtaWriter(117, BIG_ENDIAN, false).write(RandomTable.forFuzzing());
    DamagedFiles.check(file, folder, 200, DamagedFiles.KeepsRows.ALWAYS);
  }

  @Test
  void aFloatThatCannotHoldAnIdIsNoted() {
    ReadTable table =
        ReadTable.of(
            folder,
            CURRENT.write(
                new RandomTable(List.of(0, 0), List.of(List.of("123456789", "123456789")))));
    assertThat(table.cells()).containsExactly(List.of("123456792", "123456789"));
    assertThat(table.notes()).last().asString().contains("may have been rounded: \"V0\".");
  }

  @Test
  void moreLongStringsThanTheIndexListsAreAllFound() {
    List<List<String>> rows =
        IntStream.range(0, 90_000)
            .mapToObj(row -> List.of("a" + row, "b" + row, "c" + row, "b" + row / 2))
            .toList();
    byte[] file = CURRENT.write(new RandomTable(Collections.nCopies(4, STRL), rows));
    assertThat(ReadTable.of(folder, file).cells().equals(rows)).isTrue();
  }

  @Test
  void aLongStringCannotBeRepeatedPastTheLimit() {
    List<List<String>> rows = Collections.nCopies(1000, List.of("x".repeat(50_000)));
    byte[] file = CURRENT.write(new RandomTable(List.of(STRL), rows));
    assertThat(ReadTable.refusal(folder, file).kind()).isEqualTo(Refusal.Kind.TOO_LARGE);
  }

  @Test
  void aRowWithTooMuchTextIsNamed() {
    List<List<String>> rows = List.of(List.of("short"), List.of("x".repeat(3 << 20)));
    Unreadable fault =
        (Unreadable) ReadTable.refusal(folder, CURRENT.write(new RandomTable(List.of(STRL), rows)));
    assertThat(fault.row()).isEqualTo(2);
    assertThat(fault.detail().toString()).contains("more than 1 MB");
  }
}
