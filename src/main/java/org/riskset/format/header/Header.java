package org.riskset.format.header;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Line;
import org.riskset.format.RowSource;
import org.riskset.format.Spelling;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.DateText;
import org.riskset.format.cell.NumberText;

/**
 * The row of column names in one reading of a file, and how well that reading fits.
 *
 * @param names the row's cells, completed from the row above if the header has two rows
 * @param found how many of the wanted names it has
 */
public record Header(RowSource source, Line line, List<String> names, List<Line> below, int found) {
  private static final int SAMPLE = 200;
  private static final int DEEPEST = 50;

  public static final Comparator<Header> FIT =
      Comparator.comparingInt(Header::found)
          .thenComparing(header -> header.line().filled() > 1)
          .thenComparingDouble(Header::regularity)
          .thenComparing(header -> !header.source().isSeparatedBy(' '))
          .thenComparingInt(header -> header.line().filled() * header.below().size());

  /**
   * Finds the first row with the most wanted names, or else the first that is as wide as the data.
   */
  public static Optional<Header> of(RowSource source, Set<String> wanted) {
    List<Line> lines = sample(source);
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    int wide = firstWide(lines);
    Header best = at(source, lines, hasSecondRow(lines, wide) ? wide + 1 : wide, Set.of());
    for (int index = 0; index < Math.min(DEEPEST, lines.size()); index++) {
      Header candidate = at(source, lines, index, wanted);
      best = candidate.found > best.found ? candidate : best;
    }
    return Optional.of(best);
  }

  /** For a file that declares its columns. The header is row 0, since the data start at row 1. */
  public static Header declared(RowSource source, Set<String> wanted) {
    List<String> names = source.declaredColumns().stream().map(DeclaredColumn::name).toList();
    Line line = Line.ofText(0, names);
    return new Header(source, line, names, sample(source), countWanted(names, wanted));
  }

  private static int countWanted(List<String> names, Set<String> wanted) {
    return (int) names.stream().map(Spelling::foldName).distinct().filter(wanted::contains).count();
  }

  /** For a file with no row of names: its columns are called A, B, C and so on. */
  public static Optional<Header> lettered(RowSource source) {
    List<Line> lines = sample(source);
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    List<Line> below = lines.subList(firstWide(lines), lines.size());
    int width =
        source.isRectangular()
            ? below.get(0).cells().size()
            : below.stream().mapToInt(Line::filled).max().orElseThrow();
    List<String> names = IntStream.range(0, width).mapToObj(Header::letters).toList();
    // Skip the title rows, but keep a first row of data that has blanks.
    int above =
        lines.stream()
                .filter(line -> line.cells().stream().anyMatch(Header::isData))
                .findFirst()
                .orElse(below.get(0))
                .row()
            - 1;
    return Optional.of(new Header(source, Line.ofText(above, names), names, below, 0));
  }

  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  private static Header at(RowSource source, List<Line> lines, int index, Set<String> wanted) {
    Line line = lines.get(index);
    boolean stacked =
        index > 0
            && lines.get(index - 1).row() == line.row() - 1
            && written(lines.get(index - 1)) > 1;
    List<String> names =
        stacked ? joined(lines.get(index - 1), line, source.isRectangular(), wanted) : line.cells();
    int found = countWanted(names, wanted);
    // A row with no names of its own is data, and must not score with those of the header above.
    boolean hasOwn = line.cells().stream().anyMatch(cell -> !cell.isEmpty() && !isData(cell));
    return new Header(
        source, line, names, lines.subList(index + 1, lines.size()), hasOwn ? found : 0);
  }

  /**
   * Joins a header of two rows. A blank name takes the one above it. A name that repeats, or that
   * the mapping writes with a prefix, is prefixed with the nearest name above or above left,
   * because a merged cell has its text only in its first column.
   */
  private static List<String> joined(
      Line upper, Line lower, boolean rectangular, Set<String> wanted) {
    List<String> names = new ArrayList<>();
    String over = "";
    int width = rectangular ? lower.cells().size() : Math.max(upper.filled(), lower.cells().size());
    for (int column = 0; column < width && width <= Line.MOST_COLUMNS; column++) {
      over = upper.cell(column).isEmpty() ? over : upper.cell(column);
      String own = lower.cell(column);
      String both = (over + " " + own).strip();
      boolean qualified =
          Collections.frequency(lower.cells(), own) > 1 || wanted.contains(Spelling.foldName(both));
      names.add(own.isEmpty() ? upper.cell(column) : qualified ? both : own);
    }
    return names.isEmpty() ? lower.cells() : names;
  }

  /** Whether the next row has no data, and names columns that this row leaves blank. */
  private static boolean hasSecondRow(List<Line> lines, int index) {
    if (index + 2 >= lines.size()) {
      return false;
    }
    Line next = lines.get(index + 1);
    return next.cells().stream().noneMatch(Header::isData)
        && IntStream.range(1, next.filled())
            .anyMatch(i -> lines.get(index).cell(i).isEmpty() && !next.cell(i).isEmpty());
  }

  public static boolean isData(String cell) {
    return NumberText.of(cell).isNumber() || DateText.isDate(cell);
  }

  /**
   * Reads the first rows. It ignores a fault further down, so that the header is still found; the
   * full read reports it.
   */
  private static List<Line> sample(RowSource source) {
    List<Line> lines = new ArrayList<>();
    try {
      source.read(line -> lines.add(line.unmerged()) && lines.size() < SAMPLE);
    } catch (Unreadable fault) {
      if (fault.row() == 0) {
        throw fault;
      }
    }
    return lines;
  }

  private static int firstWide(List<Line> lines) {
    long[] counts = lines.stream().mapToLong(Header::written).sorted().toArray();
    long usual = counts[counts.length / 2];
    return IntStream.range(0, lines.size())
        .filter(
            i ->
                written(lines.get(i)) >= Math.min(usual, Math.max(2, usual - 1))
                    && !isComment(lines.get(i)))
        .findFirst()
        .orElse(0);
  }

  private static long written(Line line) {
    return line.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  public static boolean isComment(Line line) {
    return line.cell(0).startsWith("# ") || (line.cell(0).startsWith("#") && line.filled() == 1);
  }

  /** Returns the share of the rows below that have as many cells as the header. */
  private double regularity() {
    int width = line.cells().size() + (hasRowNames() ? 1 : 0);
    double regular =
        below.stream()
            .filter(row -> row.cells().size() == width || !source.isRectangular())
            .count();
    return regular / Math.max(1, below.size());
  }

  /** R writes each row's name before its cells, and no name for that column. */
  public boolean hasRowNames() {
    int width = line.cells().size() + 1;
    return source.isRectangular()
        && below.stream().allMatch(row -> row.cells().size() == width && !row.cell(0).isEmpty())
        && below.stream().anyMatch(row -> row.filled() == width)
        && below.stream().map(row -> row.cell(0)).distinct().count() == below.size();
  }

  /** Whether it heads a table, and not a title or a page of notes. */
  public boolean isTable() {
    return written(line) > 1
        && below.stream().anyMatch(row -> row.cells().stream().anyMatch(Header::isData));
  }

  /** Whether the header has a number or a date over most of the columns that hold them. */
  public boolean looksLikeData() {
    int[] numeric =
        below.stream()
            .limit(1)
            .flatMapToInt(row -> row.written().filter(c -> isData(row.cell(c))))
            .toArray();
    return !source.declaresHeader()
        && 2 * Arrays.stream(numeric).filter(c -> isData(line.cell(c))).count() > numeric.length;
  }

  /**
   * Tells whether a row repeats the header, as where two files were joined. It refuses a second
   * header with its columns in another order, since the rows below it would be misread.
   */
  public Predicate<Line> repeats() {
    List<String> folded =
        line.cells().subList(0, line.filled()).stream().map(Spelling::foldName).toList();
    Set<String> starts = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    line.cells().stream().filter(name -> !name.isEmpty() && !isData(name)).forEach(starts::add);
    int first = line.written().findFirst().orElse(0);
    boolean lettered =
        names.equals(IntStream.range(0, names.size()).mapToObj(Header::letters).toList());
    return row -> {
      if (lettered || source.declaresHeader() || !starts.contains(row.cell(first))) {
        return false;
      }
      List<String> own =
          row.unmerged().cells().subList(0, row.unmerged().filled()).stream()
              .map(Spelling::foldName)
              .toList();
      long shared =
          own.stream().distinct().filter(name -> !name.isEmpty() && folded.contains(name)).count();
      if (!own.equals(folded)
          && shared > 1
          && 2 * shared > written(line)
          && own.stream().noneMatch(Header::isData)) {
        throw new Unreadable(
            row.row(),
            Message.of(
                "This row is a second header, with other columns or another order. Save each table as a file of its own."));
      }
      return own.equals(folded);
    };
  }
}
