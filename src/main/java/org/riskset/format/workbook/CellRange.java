package org.riskset.format.workbook;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A rectangle of cells, with both ends included. Rows count from 1, and columns from 0. */
public record CellRange(int top, int left, int bottom, int right) {

  private static final Pattern RANGE =
      Pattern.compile("\\$?([A-Z]{1,3})\\$?(\\d{1,8}):\\$?([A-Z]{1,3})\\$?(\\d{1,8})");

  /** Parses a reference such as {@code C2:C5}. */
  public static Optional<CellRange> parse(String reference) throws IOException {
    Matcher range = RANGE.matcher(reference);
    return range.matches()
        ? Optional.of(
            new CellRange(
                Integer.parseInt(range.group(2)),
                column(range.group(1)),
                Integer.parseInt(range.group(4)),
                column(range.group(3))))
        : Optional.empty();
  }

  /** The column of a reference such as {@code AB7}. */
  public static int column(String reference) throws IOException {
    int column = 0;
    for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
      column = 26 * column + (Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
    }
    if (column < 1 || column > StoredSheet.MOST_COLUMNS) {
      throw new IOException("A cell is outside the sheet");
    }
    return column - 1;
  }
}
