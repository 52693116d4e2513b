package org.riskset.format.csv;

import static org.riskset.base.Message.quote;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.RowSource;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.encoding.Encoding;
import org.riskset.format.header.Header;

/** A text file whose cells are delimited by a separator, or aligned by spaces. */
public record DelimitedText(Path file, Charset charset, char separator) implements RowSource {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');
  private static final Pattern DECLARATION =
      Pattern.compile("(?i)\"?sep=(.)\"?[,;\\t]*(\\r\\n|\\r|\\n)");
  private static final int LONGEST_DECLARATION = 256;
  private static final int LONGEST_CELL = 1 << 20;
  private static final String END_OF_FILE = "\u001A";

  /**
   * Returns one reading for each possible separator, or only one if the mapping or the file names
   * it.
   */
  static List<RowSource> readings(Path file, ReadOptions format) throws IOException {
    Charset charset = Encoding.of(file, format.encoding());
    Character known = format.separator();
    if (known == null) {
      try (BufferedReader reader = Encoding.open(file, charset)) {
        known = declaredSeparator(reader);
      } catch (CharacterCodingException undecodable) {
        throw Encoding.notOf(charset, 0);
      }
    }
    return (known == null ? SEPARATORS : List.of(known))
        .stream().<RowSource>map(separator -> new DelimitedText(file, charset, separator)).toList();
  }

  /** Reads past Excel's {@code sep=} line, which a spreadsheet does not count as a row. */
  private static @Nullable Character declaredSeparator(BufferedReader reader) throws IOException {
    char[] start = new char[LONGEST_DECLARATION];
    reader.mark(start.length);
    Matcher line = DECLARATION.matcher(new String(start, 0, Math.max(0, reader.read(start))));
    reader.reset();
    return line.lookingAt() && reader.skip(line.end()) > 0 ? line.group(1).charAt(0) : null;
  }

  @Override
  public void read(Predicate<Line> action) {
    int row = 1;
    try (BufferedReader reader = Encoding.open(file, charset)) {
      declaredSeparator(reader);
      for (Iterator<CsvRecord> records = parser(reader).iterator(); records.hasNext(); row++) {
        Line line = Line.ofText(row, cells(records.next()));
        if (line.filled() > 0 && !line.cells().equals(List.of(END_OF_FILE)) && !action.test(line)) {
          return;
        }
      }
    } catch (CsvParseException | UncheckedIOException | CharacterCodingException broken) {
      if (broken instanceof CharacterCodingException
          || broken.getCause() instanceof CharacterCodingException) {
        throw Encoding.notOf(charset, 0);
      }
      throw new Unreadable(
          row,
          Message.of(
              "A quotation mark is not closed where its cell ends, or the row is far too long. Inside a quoted cell, write a quotation mark twice."));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private CsvReader<CsvRecord> parser(Reader reader) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .skipEmptyLines(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowUnclosedQuote(false)
        .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
        .maxBufferSize(LONGEST_CELL)
        .ofCsvRecord(reader);
  }

  private List<String> cells(CsvRecord record) {
    return separator == ' '
        ? record.getFields().stream().filter(cell -> !cell.isEmpty()).toList()
        : record.getFields();
  }

  /**
   * Detects a stray quotation mark, which opens a cell that swallows the rows up to the next mark.
   */
  @Override
  public void checkWhole(Line line) {
    for (int column = 0; column < line.cells().size(); column++) {
      String cell = line.cell(column);
      if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0) && holdsRows(line, column)) {
        throw new Unreadable(
            line.row(),
            Message.of(
                "A quotation mark in column %s takes in the rows after it. Remove it, or quote the cell and write the mark twice.",
                column + 1));
      }
    }
  }

  /**
   * Whether the later lines of a cell look like rows, and not like a note of several lines: one of
   * them has as many cells as precede this one, with numbers and dates in the same places.
   */
  private boolean holdsRows(Line line, int column) {
    List<String> lines = line.cell(column).lines().toList();
    String split = separator == ' ' ? " +" : Pattern.quote("" + separator);
    // The swallowed text also includes the rest of the cell's own row.
    Line rest = Line.ofText(0, List.of(lines.get(0).split(split, -1)));
    if (column + rest.cells().size() == line.cells().size()
        && rest.cells().stream().skip(1).anyMatch(Header::isData)
        && lines.get(lines.size() - 1).split(split, -1).length == column + 1) {
      return true;
    }
    return (column > 2 || column + rest.cells().size() >= line.cells().size())
        && lines.stream()
            .skip(1)
            .map(text -> Line.ofText(0, List.of(text.split(split, -1))))
            .anyMatch(row -> row.cells().size() > column && isAlike(row, line, column));
  }

  private static boolean isAlike(Line row, Line model, int columns) {
    long data = IntStream.range(0, columns).filter(c -> Header.isData(row.cell(c))).count();
    long unlike =
        IntStream.range(0, columns)
            .filter(
                c ->
                    !ReadOptions.isAlwaysMissing(row.cell(c))
                        && !ReadOptions.isAlwaysMissing(model.cell(c)))
            .filter(c -> Header.isData(row.cell(c)) != Header.isData(model.cell(c)))
            .count();
    // The header has no data to compare with, and a row with only ids before this cell has little.
    boolean modelHasData = IntStream.range(0, columns).anyMatch(c -> Header.isData(model.cell(c)));
    return modelHasData
        ? data > 0 && 4 * unlike <= columns
        : data > 1
            || (row.cells().size() >= model.cells().size()
                && row.cells().stream().anyMatch(Header::isData));
  }

  @Override
  public boolean isRectangular() {
    return true;
  }

  @Override
  public @Nullable Character impliedDecimal() {
    return separator == ',' || separator == ' ' ? (Character) '.' : null;
  }

  @Override
  public Message description() {
    return switch (separator) {
      case '\t' -> Message.of("Read as %s text, separated by tabs.", charset.name());
      case ' ' -> Message.of("Read as %s text, aligned by spaces.", charset.name());
      default ->
          Message.of("Read as %s text, separated by %s.", charset.name(), quote("" + separator));
    };
  }

  @Override
  public boolean isSeparatedBy(char mark) {
    return separator == mark;
  }
}
