package org.riskset.format.workbook;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.Unreadable;

/** Copies the value of each merged range into its other cells, as a sheet's rows are read. */
final class MergedCells {
  private record Open(CellRange range, String value, CellType type) {}

  private final List<CellRange> ranges;
  private final List<Open> open = new ArrayList<>();
  private int next;

  /** The ranges must be sorted by their top rows. */
  MergedCells(List<CellRange> ranges) {
    this.ranges = ranges;
  }

  /** Fills a row in place, and gives the cells that it filled. */
  BitSet fill(int row, List<String> cells, List<CellType> types) {
    open.removeIf(merge -> merge.range().bottom() < row);
    for (; next < ranges.size() && ranges.get(next).top() <= row; next++) {
      CellRange range = ranges.get(next);
      boolean written = range.top() == row && range.left() < cells.size();
      if (written && open.size() < Line.MOST_COLUMNS) {
        open.add(new Open(range, cells.get(range.left()), types.get(range.left())));
      }
    }
    BitSet filled = new BitSet();
    for (Open merge : open) {
      CellRange range = merge.range();
      int first = range.left() + (range.top() == row ? 1 : 0);
      for (int column = first; column <= Math.min(range.right(), Line.MOST_COLUMNS); column++) {
        if (filled.get(column)) {
          throw new Unreadable(
              row, Message.of("Two merged ranges overlap here. Unmerge the cells."));
        }
        while (cells.size() <= column) {
          cells.add("");
          types.add(CellType.TEXT);
        }
        cells.set(column, merge.value());
        types.set(column, merge.type());
        filled.set(column);
      }
    }
    return filled;
  }
}
