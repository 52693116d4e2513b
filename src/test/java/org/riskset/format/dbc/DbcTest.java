package org.riskset.format.dbc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.base.Refusal;
import org.riskset.format.DamagedFiles;
import org.riskset.format.SavedFile;
import org.riskset.format.dbf.Dbf;

class DbcTest {
  @TempDir Path folder;

  private static byte[] explode(byte[] packed, long limit) throws IOException {
    try (InputStream in = new ImplodedInput(new ByteArrayInputStream(packed), limit)) {
      return in.readAllBytes();
    }
  }

  /** Rudiak-Gould's example, as Mark Adler corrected it. */
  @Test
  void thePublishedExampleIsDecompressed() throws IOException {
    byte[] example = HexFormat.of().parseHex("00048224258f807f");
    assertThat(explode(example, 13)).asString(US_ASCII).isEqualTo("AIAIAIAIAIAIA");
    assertThatThrownBy(() -> explode(example, 12)).isInstanceOf(Refusal.class);
    for (int length = 0; length < example.length; length++) {
      byte[] cut = Arrays.copyOf(example, length);
      assertThatThrownBy(() -> explode(cut, 13)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void anyDataComeBackInEveryMode() throws IOException {
    Random random = new Random(519);
    for (int trial = 0; trial < 18; trial++) {
      byte[] data = new byte[random.nextInt(9000)];
      for (int at = 0; at < data.length; ) {
        int back = random.nextInt(Math.min(at, 1 << random.nextInt(13)) + 1);
        for (int run = 1 + random.nextInt(1 << random.nextInt(back == 0 ? 6 : 11));
            run > 0 && at < data.length;
            run--, at++) {
          data[at] = back == 0 ? (byte) random.nextInt() : data[at - back];
        }
      }
      assertThat(explode(Imploder.implode(data, trial % 2 == 0, 4 + trial % 3), data.length))
          .isEqualTo(data);
    }
  }

  /** StormLib decompresses these bytes to the same text. */
  @Test
  void codedLiteralsAreDecompressed() throws IOException {
    byte[] coded = HexFormat.of().parseHex("01066c47f7488e6ceac0c8cf0a5fb6d4ad7070f7a43311f00f");
    assertThat(explode(coded, 100)).asString(US_ASCII).isEqualTo("Sao Paulo; Sao Luis; 2020-2020");
  }

  @Test
  void aHeaderThatEndsWithZeroIsReadAndOneThatDeclaresTooMuchIsRefused() {
    byte[] table = new Dbf("US-ASCII", 0, "ID C 4", "X N 3").row("p1", 5).bytes();
    table[3 * 32] = 0;
    assertThat(SavedFile.of(folder, Imploder.dbc(table)).rows()).containsExactly("p1|5");
    table[4] = 2;
    SavedFile.of(folder, Imploder.dbc(table)).isRefused("declares 2 records and holds 1");
    table[7] = 0x20;
    SavedFile.of(folder, Imploder.dbc(table)).isRefused("more than 2 GB");
  }

  @Test
  void aDamagedFileIsReadOrRefused() {
    DamagedFiles.check(
        SavedFile.fixture("table.dbc"), folder, 400, DamagedFiles.KeepsRows.IF_TRUNCATED);
  }
}
