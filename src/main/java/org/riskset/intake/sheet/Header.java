package org.riskset.intake.sheet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Where a reading of a file has its column names, and how well that reading fits.
 *
 * @param found how many of the wanted names are there
 * @param regularity the share of the rows below that have as many cells as it has
 */
record Header(Source source, Line line, List<Line> below, int found, double regularity) {
  private static final int SAMPLE = 200;
  private static final int DEEPEST = 50;

  static final Comparator<Header> FIT =
      Comparator.comparingInt(Header::found)
          .thenComparing(header -> header.line().filled() > 1)
          .thenComparingDouble(Header::regularity)
          .thenComparing(
              header -> !(header.source() instanceof DelimitedText t && t.separator() == ' '))
          .thenComparingInt(header -> header.line().filled());

  /**
   * The first row with the most wanted names, or failing that the first that is as wide as the
   * data.
   */
  static Optional<Header> of(Source source, Set<String> wanted) {
    List<Line> lines = sample(source);
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    int best = firstWide(lines);
    int most = 0;
    for (int index = 0; index < Math.min(DEEPEST, lines.size()); index++) {
      int found =
          (int)
              lines.get(index).cells().stream()
                  .map(Spelling::foldName)
                  .distinct()
                  .filter(wanted::contains)
                  .count();
      if (found > most) {
        most = found;
        best = index;
      }
    }
    Line line = lines.get(best);
    List<Line> below = lines.subList(best + 1, lines.size());
    int width = line.cells().size() + (hasRowNames(source, line, below) ? 1 : 0);
    double regular = below.stream().filter(row -> row.cells().size() == width).count();
    return Optional.of(
        new Header(source, line, below, most, below.isEmpty() ? 1 : regular / below.size()));
  }

  /** A fault further down is reported when the rows are read, so that the header is still found. */
  private static List<Line> sample(Source source) {
    List<Line> lines = new ArrayList<>();
    try {
      source.read(line -> lines.add(line) && lines.size() < SAMPLE);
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

  static boolean isComment(Line line) {
    return line.cell(0).startsWith("# ") || (line.cell(0).startsWith("#") && line.filled() == 1);
  }

  boolean hasRowNames() {
    return hasRowNames(source, line, below);
  }

  /** R writes each row's name before its cells, and no name for that column. */
  private static boolean hasRowNames(Source source, Line line, List<Line> below) {
    int width = line.cells().size() + 1;
    return source.isRectangular()
        && below.stream().allMatch(row -> row.cells().size() == width && !row.cell(0).isEmpty())
        && below.stream().anyMatch(row -> row.filled() == width)
        && below.stream().map(row -> row.cell(0)).distinct().count() == below.size();
  }
}
