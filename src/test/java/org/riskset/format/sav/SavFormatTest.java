package org.riskset.format.sav;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.base.Refusal;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.Unreadable;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;
import org.riskset.format.dataset.ReadTable;
import org.riskset.format.sav.SavHeader.Compression;
import org.riskset.format.table.DataRows;

class SavFormatTest {
  private static final SavWriter PLAIN = new SavWriter(LITTLE_ENDIAN, Compression.NONE, true, 0);

  @TempDir Path folder;

  @Test
  void anyTableIsReadBack() {
    Random random = new Random(1);
    for (int index = 0; index < 120; index++) {
      RandomTable table = RandomTable.of(random, 1100);
      SavWriter writer =
          new SavWriter(
              Bytes.order(random.nextBoolean()),
              List.of(Compression.values()).get(index % 3),
              random.nextBoolean(),
              50 + random.nextInt(3000));
      ReadTable.of(folder, writer.write(table)).assertIs(table, writer);
    }
  }

  @Test
  void aDamagedFileIsReadWholeOrRefused() {
    byte[] file =
        new SavWriter(BIG_ENDIAN, Compression.BYTECODE, true, 0).write(RandomTable.forFuzzing());
    DamagedFiles.check(file, folder, 200, DamagedFiles.KeepsRows.ALWAYS);
  }

  @Test
  void aTruncatedFileNamesItsFirstIncompleteCase() {
    byte[] file =
        new SavWriter(LITTLE_ENDIAN, Compression.NONE, false, 0).write(RandomTable.forFuzzing());
    Unreadable fault = (Unreadable) ReadTable.refusal(folder, Arrays.copyOf(file, file.length - 8));
    assertThat(fault.row()).isEqualTo(9);
    assertThat(fault.detail().toString()).contains("SPSS file is damaged or incomplete");
  }

  @Test
  void aFileThatUnpacksTooFarIsRefused() {
    SavWriter writer = new SavWriter(LITTLE_ENDIAN, Compression.ZLIB, false, 4 << 20);
    byte[] file =
        writer.withBlocks(writer.dictionary(RandomTable.forFuzzing()), new byte[24 << 20]);
    assertThat(ReadTable.refusal(folder, file).kind()).isEqualTo(Refusal.Kind.TOO_LARGE);
  }

  @Test
  void tooManyVariablesAreRefused() {
    byte[] file = PLAIN.write(new RandomTable(Collections.nCopies(2001, 0), List.of()));
    assertThat(ReadTable.refusal(folder, file).detail().toString())
        .contains("at most 2000 columns");
  }

  @Test
  void noCaseIsTakenForAHeaderUnitsOrAFootnote() {
    List<List<String>> rows =
        List.of(
            List.of("n", "kg"),
            List.of("p2", "70"),
            List.of("", ""),
            List.of("V0", "V1"),
            List.of("# 5", ""),
            List.of("* p 6", ""));
    byte[] file = PLAIN.write(new RandomTable(List.of(8, 8), rows));
    ReadTable table = ReadTable.of(folder, file, "{\"header\": false}");
    assertThat(table.sheet().columns()).containsExactly("V0", "V1");
    DataRows data = new DataRows(table.sheet(), 0, List.of());
    List<Line> lines = new ArrayList<>();
    data.survey(lines::add);
    assertThat(lines).map(Line::row).containsExactly(1, 2, 4, 5, 6);
    assertThat(data.notes()).isEmpty();
  }

  @Test
  void aLastCaseThatHoldsTheSumIsInDoubt() {
    List<List<String>> rows =
        List.of("1", "2", "3", "4", "5", "15").stream().map(List::of).toList();
    DataRows data =
        new DataRows(
            ReadTable.of(folder, PLAIN.write(new RandomTable(List.of(0), rows))).sheet(),
            -1,
            List.of(0));
    List<Line> lines = new ArrayList<>();
    data.survey(lines::add);
    assertThat(lines).hasSize(6).filteredOn(data::isDoubtful).map(Line::row).containsExactly(6);
  }
}
