package org.riskset.format.sas7bdat;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;
import org.riskset.format.dataset.ReadTable;

class Sas7bdatFormatTest {
  @TempDir Path folder;

  @Test
  void anyTableIsReadBack() {
    Random random = new Random(1);
    for (int index = 0; index < 120; index++) {
      RandomTable table = RandomTable.of(random, 700);
      SasWriter writer =
          new SasWriter(
              Bytes.order(random.nextBoolean()),
              random.nextBoolean() ? 4 : 8,
              List.of(RowCompression.values()).get(index % 3),
              4 + random.nextInt(5),
              Set.of(),
              random.nextBoolean());
      ReadTable.of(folder, writer.write(table)).assertIs(table, writer);
    }
  }

  @ParameterizedTest
  @EnumSource
  void deletedRowsAreCountedAndKeepTheirNumbers(RowCompression compression) {
    byte[] file =
        new SasWriter(LITTLE_ENDIAN, 4, compression, 8, Set.of(0, 4, 8), false)
            .write(RandomTable.forFuzzing());
    ReadTable table = ReadTable.of(folder, file);
    assertThat(table.column(0)).containsExactly("2", "3", "4", "6", "7", "8");
    assertThat(table.lines()).map(Line::row).containsExactly(2, 3, 4, 6, 7, 8);
    assertThat(table.notes()).last().asString().contains("marked as deleted").endsWith(": 3.");
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedFileIsReadWholeOrRefused(RowCompression compression) {
    byte[] file =
        new SasWriter(LITTLE_ENDIAN, 8, compression, 8, Set.of(4), true)
            .write(RandomTable.forFuzzing());
    DamagedFiles.check(file, folder, 120, DamagedFiles.KeepsRows.ALWAYS);
  }

  @Test
  void aRowMustExpandToItsLength() throws IOException {
    byte[] packed = "\u0081ABðA\0-".getBytes(ISO_8859_1);
    byte[] row = new byte[2 + 2 + 18 + 256];
    RowCompression.CHAR.expand(packed, row);
    assertThat(new String(row, ISO_8859_1)).isEqualTo("AB\0\0" + "-".repeat(274));
    for (int length : List.of(row.length - 1, row.length + 1)) {
      assertThatIOException()
          .isThrownBy(() -> RowCompression.CHAR.expand(packed, new byte[length]));
    }
  }

  @Test
  void pagesThatCannotBeReadMayBeEncrypted() {
    byte[] file =
        new SasWriter(LITTLE_ENDIAN, 8, RowCompression.NONE, 8, Set.of(), false)
            .write(RandomTable.forFuzzing());
    Arrays.fill(file, 1024, file.length, (byte) 0x5A);
    assertThat(ReadTable.refusal(folder, file).detail().toString())
        .contains("encrypted or damaged");
  }
}
