package org.riskset.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.format.SavedFile.zip;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.base.Refusal;
import org.riskset.format.DamagedFiles;
import org.riskset.format.SavedFile;

class UnpackedFileTest {
  private static final String TABLE = "id,x\np1,5\np2,6\n";

  @TempDir Path folder;

  @AfterEach
  void nothingUnpackedIsLeft() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).hasSize(1);
    }
  }

  private static byte[] gzip(byte[]... members) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte[] member : members) {
      try (GZIPOutputStream gzip = new GZIPOutputStream(out)) {
        gzip.write(member);
      }
    }
    return out.toByteArray();
  }

  private SavedFile saved(byte[] content) {
    return SavedFile.of(folder, content);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "table.xls",
        "table.ods",
        "sheets/ward.xlsx",
        "table.html",
        "table.dbf",
        "table.dbc"
      })
  void anyFormatGivesTheSameRowsInsideAnArchive(String name) throws IOException {
    byte[] file = SavedFile.fixture(name);
    List<String> rows = saved(file).rows();
    assertThat(rows).isNotEmpty();
    assertThat(saved(zip("data", file)).rows()).isEqualTo(rows);
    assertThat(saved(gzip(file)).rows()).isEqualTo(rows);
    assertThat(saved(zip("data.gz", gzip(file))).rows()).isEqualTo(rows);
  }

  @Test
  void theUnpackedFileIsPrivate() throws IOException {
    try (UnpackedFile file = UnpackedFile.of(saved(zip("../../a.csv", TABLE)).path())) {
      assertThat(file.path()).hasParentRaw(folder).hasContent(TABLE);
      assertThat(Files.getPosixFilePermissions(file.path()))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }

  @Test
  void foldersAndWhatADesktopAddsAreNotData() {
    byte[] archive =
        zip(
            "a/",
            "",
            "a/.DS_Store",
            "x",
            "a/b.csv",
            TABLE,
            "__MACOSX/a/._b.csv",
            "x",
            "a\\Thumbs.db",
            "x");
    assertThat(saved(archive).rows()).containsExactly("p1|5", "p2|6");
    saved(zip("a/", "")).isRefused("holds no file");
    saved(zip()).isRefused("holds no file");
    saved(zip("a/2019.csv", TABLE, "a/2020.csv", TABLE))
        .isRefused("several files: \"2019.csv\", \"2020.csv\"");
  }

  @Test
  void aNameInADosCodePageIsNoObstacle() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out, Charset.forName("IBM850"))) {
      zip.putNextEntry(new ZipEntry("óbitos.csv"));
      zip.write(TABLE.getBytes(UTF_8));
    }
    assertThat(saved(out.toByteArray()).rows()).hasSize(2);
  }

  /** A file's flags are at byte 8 of its entry in the directory, and its method at byte 10. */
  @ParameterizedTest
  @CsvSource({"8, 9, has a password", "10, 14, method that cannot be read"})
  void aPasswordOrAnotherMethodIsNamed(int offset, byte value, String words) {
    byte[] archive = zip("a.csv", TABLE);
    archive[new String(archive, Charset.forName("ISO-8859-1")).indexOf("PK\1\2") + offset] = value;
    saved(archive).isRefused(words);
  }

  @Test
  void archivesThatAreTooDeepTooLargeOrTooManyAreRefused() throws IOException {
    saved(gzip(gzip(zip("a.csv", TABLE)))).isRefused("nested too deeply");
    byte[] zeros = new byte[24 << 20];
    assertThat(saved(zip("a.csv", zeros)).isRefused("200 times").kind())
        .isEqualTo(Refusal.Kind.TOO_LARGE);
    saved(gzip(gzip(zeros))).isRefused("200 times");
    Object[] entries =
        IntStream.range(0, 2400).mapToObj(i -> i % 2 == 0 ? "a".repeat(2000) + i : "").toArray();
    saved(zip(entries)).isRefused("too many files");
  }

  @Test
  void aDamagedZipArchiveNeverGivesFewerRows() {
    DamagedFiles.check(
        zip("a.dbf", SavedFile.fixture("table.dbf")), folder, 300, DamagedFiles.KeepsRows.ALWAYS);
  }

  @Test
  void everyMemberOfAGzipFileIsReadOrTheFileIsRefused() throws IOException {
    byte[] first = TABLE.getBytes(UTF_8);
    byte[] both = gzip(first, "p3,7\n".getBytes(UTF_8));
    assertThat(saved(both).rows()).endsWith("p3|7");
    both[gzip(first).length]++;
    saved(both).isRefused("damaged");
  }

  @Test
  void aDamagedGzipFileNeverGivesFewerRows() throws IOException {
    DamagedFiles.check(
        gzip(SavedFile.fixture("table.dbf")), folder, 300, DamagedFiles.KeepsRows.ALWAYS);
  }
}
