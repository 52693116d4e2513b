package org.riskset.intake.sheet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/** A file as a table: its column names, and its rows, which can be read more than once. */
public final class Sheet {
  public static final int MOST_ROWS = 20_000_000;

  private final Source source;
  private final Line header;
  private final List<String> columns = new ArrayList<>();
  private final List<Message> notes = new ArrayList<>();

  private Sheet(Header found) {
    source = found.source();
    header = found.line();
    notes.add(source.description());
    if (header.row() > 1) {
      notes.add(Message.of("The column names are on row %s.", header.row()));
    }
    if (found.hasRowNames()) {
      columns.add("");
      notes.add(
          Message.of(
              "The header is one name short, so the first column is taken for row names, as R writes them."));
    }
    columns.addAll(header.cells());
    if (header.filled() > Line.MOST_COLUMNS) {
      throw Refusal.tooLarge(
          "A file has at most %s columns. Remove those that are not mapped.", Line.MOST_COLUMNS);
    }
  }

  /** The names that are expected, if any are, help to find the separator and the header. */
  public static Sheet open(Path file, Format format, Collection<String> expected) {
    Set<String> wanted = expected.stream().map(Spelling::foldName).collect(Collectors.toSet());
    try {
      return DelimitedText.readings(file, format).stream()
          .flatMap(source -> Header.of(source, wanted).stream())
          .max(Header.FIT)
          .map(Sheet::new)
          .orElseThrow(
              () -> new Unreadable(0, Message.of("The file has no rows that can be read.")));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public List<String> columns() {
    return columns;
  }

  public int headerRow() {
    return header.row();
  }

  /** What was detected. */
  public List<Message> notes() {
    return notes;
  }

  public boolean impliesDecimalPoint() {
    return source.impliesDecimalPoint();
  }

  /** The columns of this name: those spelled exactly so, or else those spelled nearly so. */
  public int[] find(String name) {
    return Stream.<UnaryOperator<String>>of(text -> text, Spelling::fold, Spelling::foldName)
        .map(
            form ->
                IntStream.range(0, columns.size())
                    .filter(i -> form.apply(columns.get(i)).equals(form.apply(name)))
                    .toArray())
        .filter(found -> found.length > 0)
        .findFirst()
        .orElse(new int[0]);
  }

  /** The rows below the header, less comments and repeats of the header. */
  public void forEach(Consumer<Line> action) {
    source.read(
        line -> {
          if (line.row() > MOST_ROWS) {
            throw Refusal.tooLarge("A file has at most %s rows. Split it by patient.", MOST_ROWS);
          }
          boolean comment = Header.isComment(line) && line.cells().size() < columns.size();
          if (line.row() > header.row() && !comment && !line.cells().equals(header.cells())) {
            action.accept(line);
          }
          return true;
        });
  }

  /** Why a row's cells cannot be matched with the columns, or null if they can. */
  public @Nullable Message misfit(Line line) {
    int named = columns.size() - (header.cells().size() - header.filled());
    if (source.isRectangular() && (line.filled() > columns.size() || line.cells().size() < named)) {
      return Message.of(
          "The row has %s cells and the header has %s, so its values may be in the wrong columns. Look for a missing separator, or one in a cell that is not quoted. Remove a row that is not data.",
          line.cells().size(), columns.size());
    }
    return null;
  }
}
