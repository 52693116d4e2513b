package org.riskset.report.document;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Shares the page's width among a table's columns, so that no figure is broken across lines. */
public final class ColumnWidths {
  private static final double PADDING = 9;

  /** A longer word is broken rather than push the figures off the page. */
  private static final double WIDEST_WORD = 90;

  private ColumnWidths() {}

  /** In points. Each column gets what it needs, and the rest goes to those that would wrap. */
  public static double[] of(Document.Sheet sheet) {
    int count = sheet.columns().size();
    double[] needed =
        IntStream.range(0, count).mapToDouble(column -> needed(sheet, column)).toArray();
    double[] wanted =
        IntStream.range(0, count)
            .mapToDouble(column -> Math.max(needed[column], wanted(sheet, column)))
            .toArray();
    double least = Arrays.stream(needed).sum();
    double most = Arrays.stream(wanted).sum();
    if (least >= Paper.WIDTH || most <= Paper.WIDTH) {
      double[] base = most <= Paper.WIDTH ? wanted : needed;
      double scale = Paper.WIDTH / Arrays.stream(base).sum();
      return Arrays.stream(base).map(width -> scale * width).toArray();
    }
    double share = (Paper.WIDTH - least) / (most - least);
    return IntStream.range(0, count)
        .mapToDouble(column -> needed[column] + share * (wanted[column] - needed[column]))
        .toArray();
  }

  public static boolean fitsThePage(Document.Sheet sheet) {
    return IntStream.range(0, sheet.columns().size())
            .mapToDouble(column -> needed(sheet, column))
            .sum()
        <= Paper.WIDTH;
  }

  /** The width of a column's widest figure, or of words in a few lines. */
  private static double needed(Document.Sheet sheet, int column) {
    double cells =
        sheet.rows().stream()
            .map(row -> row.get(column))
            .mapToDouble(
                cell ->
                    cell.isFigure()
                        ? Math.min(2 * WIDEST_WORD, Paper.CELL.width(cell.text()))
                        : words(cell.text()))
            .max()
            .orElse(0);
    return PADDING + Math.max(cells, longestWord(Paper.COLUMN, sheet.columns().get(column).text()));
  }

  private static double words(String text) {
    return Math.max(
        longestWord(Paper.CELL, text), Math.min(WIDEST_WORD, Paper.CELL.width(text) / 3));
  }

  private static double wanted(Document.Sheet sheet, int column) {
    double cells =
        sheet.rows().stream()
            .mapToDouble(row -> Paper.CELL.width(row.get(column).text()))
            .max()
            .orElse(0);
    // A heading may take two lines.
    return PADDING
        + Math.min(
            Paper.WIDTH,
            Math.max(cells, 0.6 * Paper.COLUMN.width(sheet.columns().get(column).text())));
  }

  private static double longestWord(Paper.Type type, String text) {
    return Math.min(
        WIDEST_WORD, Arrays.stream(text.split(" ", -1)).mapToDouble(type::width).max().orElse(0));
  }
}
