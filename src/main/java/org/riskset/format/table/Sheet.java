package org.riskset.format.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Line;
import org.riskset.format.RowSource;
import org.riskset.format.Spelling;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.header.Header;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.format.redcap.RedcapExport;
import org.riskset.format.redcap.RedcapHeader;

/**
 * A file as a table: its column names, and its rows, which can be read more than once. Several
 * sheets of a workbook make one table, their columns matched by name.
 */
public final class Sheet {
  private final List<Header> headers;
  private final List<Header> available;
  private final List<String> columns = new ArrayList<>();
  private final List<Message> notes = new ArrayList<>();
  private final Map<String, int[]> places = new HashMap<>();

  private @Nullable RedcapExport redcap;

  private Sheet(SheetChoice choice) {
    headers = choice.read();
    available = choice.available();
    headers.forEach(this::addColumns);

    List<String> unread =
        sheets().stream().filter(name -> !sheetsRead().contains(name)).map(Message::quote).toList();
    if (!unread.isEmpty()) {
      notes.add(Message.of("Sheets that were not read: %s.", String.join(", ", unread)));
    }
  }

  private void addColumns(Header header) {
    notes.add(header.source().description());
    notes.addAll(header.source().notes());
    if (header.line().row() > 1) {
      notes.add(Message.of("The column names are on row %s.", header.line().row()));
    }
    if (header.hasRowNames()) {
      columns.add("");
      notes.add(
          Message.of(
              "The header is one name short, so the first column is taken for row names, as R writes them."));
    }
    Set<String> known = columns.stream().map(Spelling::foldName).collect(Collectors.toSet());
    header.names().stream()
        .filter(name -> header.equals(headers.get(0)) || !known.contains(Spelling.foldName(name)))
        .forEach(columns::add);
    if (header.line().filled() > Line.MOST_COLUMNS
        || (headers.size() > 1 && columns.size() > Line.MOST_COLUMNS)) {
      throw Refusal.tooLarge(
          "A file has at most %s columns. Remove those that are not mapped.", Line.MOST_COLUMNS);
    }
  }

  /** Returns, for each column of the table, its index in this sheet, or −1. */
  private int[] sources(Header header) {
    List<String> names = header.names().stream().map(Spelling::foldName).toList();
    return columns.stream().map(Spelling::foldName).mapToInt(names::indexOf).toArray();
  }

  /**
   * Opens a file of any format. The expected column names, if any, help to find the separator,
   * sheet and header.
   */
  public static Sheet open(Path file, ReadOptions format, Collection<String> expected) {
    List<RedcapColumn> declared = format.redcap();
    if (declared == null) {
      return new Sheet(SheetChoice.of(file, format, expected, List.of()));
    }
    List<String> labels =
        declared.stream()
            .filter(column -> expected.contains(column.name()))
            .map(RedcapColumn::label)
            .toList();
    Sheet sheet = new Sheet(SheetChoice.of(file, format, expected, labels));
    sheet.redcap =
        new RedcapExport(
            new RedcapHeader(sheet.columns, declared),
            sheet.headers.get(0).below(),
            sheet::forEach);
    return sheet;
  }

  public List<String> columns() {
    return redcap == null ? columns : redcap.header().names();
  }

  /** The columns as REDCap arranges them, if the file is read as its export. */
  public Optional<RedcapHeader> redcap() {
    return Optional.ofNullable(redcap).map(RedcapExport::header);
  }

  /** Returns what the file or its dictionary declares about a column, which may be nothing. */
  public DeclaredColumn declared(int column) {
    String name = columns().get(column);
    DeclaredColumn field = redcap == null ? null : redcap.header().described(column);
    return field != null
        ? field
        : source().declaredColumns().stream()
            .filter(declared -> declared.name().equals(name))
            .findFirst()
            .orElse(new DeclaredColumn(name, "", Map.of()));
  }

  public int headerRow() {
    return headers.get(0).line().row();
  }

  /** Describes what was detected about the file. */
  public List<Message> notes() {
    return redcap == null ? notes : Stream.concat(notes.stream(), redcap.notes().stream()).toList();
  }

  public RowSource source() {
    return headers.get(0).source();
  }

  /** The names of a workbook's visible sheets that have rows. */
  public List<String> sheets() {
    return available.stream().map(header -> header.source().name()).toList();
  }

  /** The names of the visible sheets that hold a table. */
  public List<String> tables() {
    return available.stream().filter(Header::isTable).map(h -> h.source().name()).toList();
  }

  /** The names of the visible sheets that have most of this table's columns. */
  public List<String> similarTables() {
    Set<String> own = columns.stream().map(Spelling::foldName).collect(Collectors.toSet());
    return available.stream()
        .filter(
            header ->
                2 * header.names().stream().map(Spelling::foldName).filter(own::contains).count()
                    > own.size())
        .map(header -> header.source().name())
        .toList();
  }

  public List<String> sheetsRead() {
    return headers.stream().map(header -> header.source().name()).toList();
  }

  /** Whether the row that was taken for the header holds values like those below it. */
  public boolean mayLackHeader() {
    return headers.get(0).looksLikeData();
  }

  /** Returns the columns with exactly this name, or else those that match it after folding. */
  public int[] find(String name) {
    return places.computeIfAbsent(name, this::search);
  }

  private int[] search(String name) {
    return Stream.<UnaryOperator<String>>of(text -> text, Spelling::fold, Spelling::foldName)
        .map(
            form ->
                IntStream.range(0, columns.size())
                    .filter(i -> form.apply(columns().get(i)).equals(form.apply(name)))
                    .toArray())
        .filter(found -> found.length > 0)
        .findFirst()
        .orElse(new int[0]);
  }

  /**
   * Passes on the rows below the header, except repeats of the header. {@link DataRows} leaves out
   * more.
   */
  void forEach(Consumer<Line> action) {
    RedcapExport export = redcap;
    if (export == null) {
      forEachAsWritten(action);
    } else {
      export.restart();
      forEachAsWritten(line -> action.accept(export.raw(line)));
    }
  }

  private void forEachAsWritten(Consumer<Line> action) {
    for (Header header : headers) {
      int[] sources = sources(header);
      Predicate<Line> isHeader = header.repeats();
      header
          .source()
          .read(
              line -> {
                Line.checkRow(line.row());
                header.source().checkWhole(line);
                if (line.row() > header.line().row() && !isHeader.test(line)) {
                  action.accept(
                      headers.size() == 1
                          ? line
                          : line.rearranged(sources, header.source().name()));
                }
                return true;
              });
    }
  }

  boolean isComment(Line line) {
    return Header.isComment(line)
        && line.cells().size() < columns.size()
        && source().isRectangular();
  }

  /** Why a row's cells cannot be matched with the columns, or null if they can. */
  public @Nullable Message misfit(Line line) {
    int named = columns.size();
    while (named > 0 && columns.get(named - 1).isEmpty()) {
      named--;
    }
    if (source().isRectangular()
        && (line.filled() > columns.size() || line.cells().size() < named)) {
      return Message.of(
          "The row has %s cells and the header has %s, so its values may be in the wrong columns. Look for a missing separator, or one in a cell that is not quoted. Remove a row that is not data.",
          line.cells().size(), columns.size());
    }
    return null;
  }
}
