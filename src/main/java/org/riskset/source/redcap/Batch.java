package org.riskset.source.redcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One reply of the record export, found to be a whole table.
 *
 * @param columns empty if the reply is blank, which is how REDCap says that no record matches
 * @param ids the records that it has
 */
record Batch(Path file, List<String> columns, Set<String> ids) {
  /** Returns nothing unless each row has every column, and belongs to a requested record. */
  static Optional<Batch> read(Path file, String idField, Set<String> requested) throws IOException {
    List<String> columns = List.of();
    Set<String> ids = new HashSet<>();
    try (CsvReader<CsvRecord> rows =
        CsvReader.builder()
            .extraFieldStrategy(FieldMismatchStrategy.STRICT)
            .missingFieldStrategy(FieldMismatchStrategy.STRICT)
            .allowUnclosedQuote(false)
            .ofCsvRecord(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
      for (CsvRecord row : rows) {
        String first = row.getField(0).replace("\uFEFF", "");
        if (!columns.isEmpty() && requested.contains(first)) {
          ids.add(first);
        } else if (columns.isEmpty() && first.equals(idField)) {
          columns = Stream.concat(Stream.of(first), row.getFields().stream().skip(1)).toList();
        } else if (!first.isBlank() || row.getFieldCount() > 1) {
          return Optional.empty();
        }
      }
    } catch (CsvParseException notATable) {
      return Optional.empty();
    }
    return Optional.of(new Batch(file, columns, ids));
  }

  /** Appends the bytes as REDCap sent them, and ends the last line. */
  void appendTo(OutputStream out, boolean withHeader) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      if (!withHeader) {
        skipHeader(in);
      }
      byte[] block = new byte[1 << 16];
      byte last = '\n';
      for (int read; (read = in.read(block)) > 0; last = block[read - 1]) {
        out.write(block, 0, read);
      }
      if (last != '\n') {
        out.write('\n');
      }
    }
  }

  /** Skips the first line that has a letter. A raw header has no line break of its own. */
  private static void skipHeader(InputStream in) throws IOException {
    boolean begun = false;
    for (int next = in.read(); next >= 0 && !(begun && next == '\n'); next = in.read()) {
      begun |= next >= 'a' && next <= 'z';
    }
  }
}
