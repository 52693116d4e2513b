package org.riskset.intake.sheet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  private final List<String> sheets;
  private final Map<String, int[]> places = new HashMap<>();

  private Sheet(Header found, List<String> sheets) {
    this.sheets = sheets;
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
    columns.addAll(found.names());
    if (header.filled() > Line.MOST_COLUMNS) {
      throw Refusal.tooLarge(
          "A file has at most %s columns. Remove those that are not mapped.", Line.MOST_COLUMNS);
    }
  }

  /** The names that are expected, if any are, help to find the separator and the header. */
  public static Sheet open(Path file, Format format, Collection<String> expected) {
    Set<String> wanted = expected.stream().map(Spelling::foldName).collect(Collectors.toSet());
    try {
      boolean workbook = Workbook.isOne(file);
      List<Header> readings =
          (workbook ? Workbook.readings(file, format) : DelimitedText.readings(file, format))
              .stream().flatMap(source -> Header.of(source, wanted).stream()).toList();
      Header best =
          readings.stream()
              .max(Header.FIT)
              .orElseThrow(
                  () -> new Unreadable(0, Message.of("The file has no rows that can be read.")));
      List<String> rivals =
          sheetsOf(
              readings.stream()
                  .filter(header -> header.found() > 0 && header.found() == best.found()));
      if (rivals.size() > 1) {
        throw new Unreadable(
            0,
            Message.of(
                "Several sheets have these columns: %s. Name one in format.sheet.",
                String.join(", ", rivals)));
      }
      return new Sheet(best, sheetsOf(readings.stream()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static List<String> sheetsOf(Stream<Header> readings) {
    return readings
        .map(Header::source)
        .filter(Workbook.class::isInstance)
        .map(book -> ((Workbook) book).sheet())
        .toList();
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

  Source source() {
    return source;
  }

  /** The names of a workbook's sheets that have rows. */
  public List<String> sheets() {
    return sheets;
  }

  /** The columns of this name: those spelled exactly so, or else those spelled nearly so. */
  public int[] find(String name) {
    return places.computeIfAbsent(name, this::search);
  }

  private int[] search(String name) {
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
          boolean comment =
              Header.isComment(line)
                  && line.cells().size() < columns.size()
                  && source.isRectangular();
          if (line.row() > header.row() && !comment && !line.cells().equals(header.cells())) {
            action.accept(line);
          }
          return true;
        });
  }

  /** Why a row's cells cannot be matched with the columns, or null if they can. */
  public @Nullable Message misfit(Line line) {
    int named = columns.size();
    while (named > 0 && columns.get(named - 1).isEmpty()) {
      named--;
    }
    if (source.isRectangular() && (line.filled() > columns.size() || line.cells().size() < named)) {
      return Message.of(
          "The row has %s cells and the header has %s, so its values may be in the wrong columns. Look for a missing separator, or one in a cell that is not quoted. Remove a row that is not data.",
          line.cells().size(), columns.size());
    }
    return null;
  }
}
