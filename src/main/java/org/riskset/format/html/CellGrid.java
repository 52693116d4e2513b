package org.riskset.format.html;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.StoredSheet;

/** Places one table element's cells in rows and columns, around those that span several. */
final class CellGrid {
  private static final Pattern COUNT = Pattern.compile("\\s*(\\d{1,7})");
  private static final Pattern HIDDEN = Pattern.compile("(?i)display\\s*:\\s*none");

  /** HTML's own limits. */
  private static final int WIDEST_SPAN = 1000;

  private static final int TALLEST_SPAN = 65_534;

  /**
   * A row. Its number, and those in its ranges, count from the top of the table element.
   *
   * @param width how many columns it fills, with those that cells above it cover
   * @param isHeading whether all its cells are {@code th}
   */
  record Row(SheetRow stored, int width, boolean isHeading) {}

  /** The ranges that cover the present row or a later one. */
  private final List<CellRange> open = new ArrayList<>();

  private final BitSet covered = new BitSet();
  private List<SheetRow.Cell> cells = new ArrayList<>();
  private long characters;
  private boolean isHeading = true;
  private int row = 1;

  /** The number of the row that is being read. */
  int row() {
    return row;
  }

  void add(Element element, IntFunction<SheetRow.Cell> inColumn) {
    int column = covered.nextClearBit(0);
    int across = Math.max(1, span(element, "colspan", WIDEST_SPAN));
    int down = span(element, "rowspan", TALLEST_SPAN);
    SheetRow.Cell cell = inColumn.apply(column);
    characters += cell.value().length();
    if (column + across > StoredSheet.MOST_COLUMNS || characters > PageReader.MOST_HELD) {
      throw PageReader.tooLong();
    }
    cells.add(cell);
    covered.set(column, column + across);
    isHeading &= element.nameIs("th");
    if (across > 1 && element.attr("style").contains("mso-ignore:colspan")) {
      // Excel writes a run of blank cells, and text that overflows into them, as such a span.
      cells.add(new SheetRow.Cell(column + across - 1, SheetRow.Type.TEXT, ""));
    } else if (across > 1 || down != 1) {
      // A rowspan of 0 lasts to the end of its group of rows.
      int bottom = down == 0 ? Integer.MAX_VALUE : row + down - 1;
      open.add(new CellRange(row, column, bottom, column + across - 1));
    }
  }

  private static int span(Element cell, String attribute, int most) {
    if (!cell.hasAttr(attribute)) {
      return 1;
    }
    Matcher count = COUNT.matcher(cell.attr(attribute));
    return count.lookingAt() ? Math.min(Integer.parseInt(count.group(1)), most) : 1;
  }

  Row endRow(Element element) {
    boolean hidden = element.hasAttr("hidden") || HIDDEN.matcher(element.attr("style")).find();
    Row ended = new Row(new SheetRow(row, hidden, cells), covered.length(), isHeading);
    row++;
    cells = new ArrayList<>();
    characters = 0;
    isHeading = true;
    return ended;
  }

  /**
   * Starts the next row, and returns the ranges that do not reach it.
   *
   * @param groupEnded whether it is in another group of rows, which no range may enter
   */
  List<CellRange> endRanges(boolean groupEnded) {
    List<CellRange> ended = new ArrayList<>();
    covered.clear();
    for (CellRange range : open) {
      if (groupEnded || range.bottom() < row) {
        ended.add(new CellRange(range.top(), range.left(), row - 1, range.right()));
      } else {
        covered.set(range.left(), range.right() + 1);
      }
    }
    open.removeIf(range -> groupEnded || range.bottom() < row);
    return ended;
  }
}
