package org.riskset.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.riskset.base.Refusal;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.table.DataRows;
import org.riskset.format.table.Sheet;
import org.riskset.format.table.UnpackedFile;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/** A file with no telling name, read as an import reads it. */
public record SavedFile(Path path, ReadOptions options) {
  public static SavedFile of(Path folder, byte[] content) {
    try {
      return new SavedFile(Files.write(folder.resolve("file"), content), options("{}"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static byte[] fixture(String name) {
    try {
      return Files.readAllBytes(Path.of("src/test/resources/formats", name));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** A zip archive of names and their contents in turn. A content is text or bytes. */
  public static byte[] zip(Object... entries) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (int i = 0; i < entries.length; i += 2) {
        ZipEntry entry = new ZipEntry((String) entries[i]);
        entry.setTimeLocal(LocalDate.of(2020, 1, 1).atStartOfDay());
        zip.putNextEntry(entry);
        zip.write(
            entries[i + 1] instanceof String text
                ? text.getBytes(StandardCharsets.UTF_8)
                : (byte[]) entries[i + 1]);
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return out.toByteArray();
  }

  private static ReadOptions options(String format) {
    return ReadOptions.read(Fields.of(Json.parse(format.replace('\'', '"')), "format"));
  }

  /** Takes a mapping's {@code format}, with single quotes. */
  public SavedFile with(String format) {
    return new SavedFile(path, options(format));
  }

  public Sheet sheet() {
    return Sheet.open(path, options, List.of());
  }

  /** The rows below the header. */
  public List<Line> lines() {
    try (UnpackedFile file = UnpackedFile.of(path)) {
      List<Line> lines = new ArrayList<>();
      DataRows.all(Sheet.open(file.path(), options, List.of())).forEach(lines::add);
      return lines;
    }
  }

  /** Each row's cells up to its last that is filled, joined by bars. */
  public List<String> rows() {
    return lines().stream()
        .map(line -> String.join("|", line.cells().subList(0, line.filled())))
        .toList();
  }

  public String notes() {
    return sheet().notes().toString();
  }

  @CanIgnoreReturnValue
  public Refusal isRefused(String words) {
    Refusal refusal = catchThrowableOfType(Refusal.class, this::lines);
    assertThat(refusal).as("a refusal that says %s", words).isNotNull();
    assertThat(refusal.detail().toString()).contains(words);
    return refusal;
  }
}
