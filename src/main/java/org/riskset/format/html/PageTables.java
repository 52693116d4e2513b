package org.riskset.format.html;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jsoup.nodes.Element;
import org.riskset.format.header.Header;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.SheetRow;

/**
 * One pass over a page's tables of data, numbered from 1. A table element of one column, or one
 * that only lays out other tables, is not counted. One that starts with data continues the last
 * table of its width, as when a report has a table element for each printed page.
 */
final class PageTables {
  /** Receives the tables' content. */
  interface Listener {
    /** Returns false to end the pass. */
    boolean row(int table, SheetRow row);

    default void merge(int table, CellRange range) {}

    default void continued(int table) {}
  }

  private record Ended(int table, int rows) {}

  /** A table element that has not ended. */
  private static final class Open {
    final CellGrid grid = new CellGrid();

    /** 0 until it has shown a row of several columns. */
    int table;

    /** The number of rows of its table that were in earlier elements. */
    int above;

    int width;
  }

  private final Listener listener;
  private final IdentityHashMap<Element, Open> open = new IdentityHashMap<>();
  private final Set<Element> cellsWithTables = new HashSet<>();
  private final Map<Integer, Ended> lastOfWidth = new HashMap<>();
  private int tables;

  PageTables(Listener listener) {
    this.listener = listener;
  }

  void read(Page page) throws IOException {
    for (Element part = page.next(); part != null; part = page.next()) {
      Element table = part.nameIs("table") ? part : Page.enclosing(part, Page.TABLES);
      if (table != null && !take(part, open.computeIfAbsent(table, first -> new Open()))) {
        return;
      }
    }
    if (!open.isEmpty()) {
      throw new IOException("A table was left open");
    }
  }

  private boolean take(Element part, Open state) {
    switch (part.normalName()) {
      case "td", "th" -> {
        boolean holdsTable = cellsWithTables.remove(part);
        int row = state.above + state.grid.row();
        state.grid.add(
            part,
            column -> holdsTable ? HtmlCell.ofTable(column) : HtmlCell.read(part, row, column));
      }
      case "tr" -> {
        boolean wanted = takeRow(state.grid.endRow(part), state);
        endRanges(state, false);
        return wanted;
      }
      case "table" -> endTable(part, state);
      default -> endRanges(state, true);
    }
    return true;
  }

  private boolean takeRow(CellGrid.Row row, Open state) {
    SheetRow stored = row.stored();
    if (row.width() > 1 && stored.cells().stream().anyMatch(HtmlCell::hasValue)) {
      if (state.table == 0) {
        place(row, state);
      }
      state.width = row.width();
    }
    return state.table == 0
        || listener.row(
            state.table,
            new SheetRow(state.above + stored.number(), stored.hidden(), stored.cells()));
  }

  private void place(CellGrid.Row first, Open state) {
    Ended earlier = lastOfWidth.remove(first.width());
    if (earlier != null
        && !first.isHeading()
        && first.stored().cells().stream().anyMatch(cell -> Header.isData(cell.value()))) {
      state.table = earlier.table();
      state.above = earlier.rows();
      listener.continued(state.table);
    } else {
      state.table = ++tables;
    }
  }

  private void endRanges(Open state, boolean groupEnded) {
    for (CellRange range : state.grid.endRanges(groupEnded)) {
      if (state.table > 0) {
        listener.merge(
            state.table,
            new CellRange(
                state.above + range.top(),
                range.left(),
                state.above + range.bottom(),
                range.right()));
      }
    }
  }

  private void endTable(Element table, Open state) {
    endRanges(state, true);
    open.remove(table);
    if (state.table > 0) {
      lastOfWidth.put(state.width, new Ended(state.table, state.above + state.grid.row() - 1));
    }
    Element cell = Page.enclosing(table, Page.CELLS);
    if (cell != null) {
      cellsWithTables.add(cell);
    }
  }
}
