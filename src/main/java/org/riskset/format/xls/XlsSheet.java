package org.riskset.format.xls;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.jspecify.annotations.Nullable;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;

/** One sheet. A first pass finds what is stored after its cells, or holds for all of them. */
final class XlsSheet implements StoredSheet {
  /** How many rows are held at a time, if a program has written the cells in another order. */
  private static final int BAND = 1024;

  private final XlsFile file;
  private final BoundSheetRecord entry;
  private @Nullable Survey survey;

  XlsSheet(XlsFile file, BoundSheetRecord entry) {
    this.file = file;
    this.entry = entry;
  }

  int offset() {
    return entry.getPositionOfBof();
  }

  @Override
  public String name() {
    return entry.getSheetname();
  }

  @Override
  public boolean isVisible() {
    return !entry.isHidden() && !entry.isVeryHidden();
  }

  @Override
  public LocalDate serialZero() {
    return file.serialZero();
  }

  @Override
  public List<CellRange> merged() throws IOException {
    return survey().merged;
  }

  private Survey survey() throws IOException {
    if (survey == null) {
      Survey made = new Survey();
      try (SheetCells cells = new SheetCells(file, offset(), made)) {
        for (SheetCells.Placed cell = cells.next(); cell != null; cell = cells.next()) {
          made.see(cell);
        }
      }
      made.merged.sort(Comparator.comparingInt(CellRange::top));
      survey = made;
    }
    return survey;
  }

  @Override
  public void read(Predicate<SheetRow> action) throws IOException {
    Survey known = survey();
    int band = known.inOrder ? known.lastRow : BAND;
    boolean wanted = true;
    for (int first = 1; wanted && first <= known.lastRow; first += band) {
      wanted = readRows(first, first + band - 1, known, action);
    }
  }

  /** Returns false if the action did. Of two cells in one place the later counts, as in Excel. */
  private boolean readRows(int first, int last, Survey known, Predicate<SheetRow> action)
      throws IOException {
    boolean uncalculated =
        known.onlyPlaceholders && !file.wasCalculated(known.asksForRecalculation);
    NavigableMap<Integer, NavigableMap<Integer, SheetRow.Cell>> held = new TreeMap<>();
    try (SheetCells cells = new SheetCells(file, offset(), new SheetCells.Layout() {})) {
      for (SheetCells.Placed cell = cells.next(); cell != null; cell = cells.next()) {
        if (known.inOrder && !pass(held.headMap(cell.row(), false), known, action)) {
          return false;
        }
        if (cell.row() >= first && cell.row() <= last) {
          int column = cell.value().column();
          held.computeIfAbsent(cell.row(), row -> new TreeMap<>())
              .put(
                  column,
                  cell.isFormula() && uncalculated
                      ? SheetCells.uncalculated(column)
                      : cell.value());
        }
      }
    }
    return pass(held, known, action);
  }

  /** Removes the rows, and passes them on. Returns false if the action did. */
  private static boolean pass(
      NavigableMap<Integer, NavigableMap<Integer, SheetRow.Cell>> rows,
      Survey known,
      Predicate<SheetRow> action) {
    for (var row = rows.pollFirstEntry(); row != null; row = rows.pollFirstEntry()) {
      List<SheetRow.Cell> cells = List.copyOf(row.getValue().values());
      if (!action.test(new SheetRow(row.getKey(), known.hidden.get(row.getKey()), cells))) {
        return false;
      }
    }
    return true;
  }

  private static final class Survey implements SheetCells.Layout {
    final List<CellRange> merged = new ArrayList<>();
    final BitSet hidden = new BitSet();
    int lastRow;
    boolean inOrder = true;
    boolean asksForRecalculation;

    /** A program that calculates nothing saves 0, or empty text, for every formula. */
    boolean onlyPlaceholders = true;

    void see(SheetCells.Placed cell) {
      inOrder &= cell.row() >= lastRow;
      lastRow = Math.max(lastRow, cell.row());
      if (cell.isFormula() && cell.value().type() != SheetRow.Type.UNCALCULATED) {
        onlyPlaceholders &= List.of("", "0").contains(cell.value().value());
      }
    }

    @Override
    public void merge(CellRange range) {
      merged.add(range);
      WorkbookLimits.check(merged.size(), WorkbookLimits.MOST_MERGED);
    }

    @Override
    public void hide(int row) {
      hidden.set(row);
    }

    @Override
    public void askForRecalculation() {
      asksForRecalculation = true;
    }
  }
}
