package org.riskset.format.ods;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;
import org.riskset.format.workbook.XmlPart;

/**
 * One pass over a sheet's rows. Blank rows and cells are passed over, however often they repeat.
 */
final class OdsRows {
  /** Leaves room to add a span to a row's number. */
  private static final int MOST_ROWS = Integer.MAX_VALUE / 4;

  /**
   * Equal rows, one after another.
   *
   * @param merged the ranges that start in the first of them
   */
  record Run(SheetRow first, int count, List<CellRange> merged) {
    SheetRow row(int repeat) {
      return new SheetRow(first.number() + repeat, first.hidden(), first.cells());
    }

    List<CellRange> allMerged() {
      List<CellRange> all = new ArrayList<>();
      for (int down = 0; down < count && !merged.isEmpty(); down++) {
        for (CellRange range : merged) {
          all.add(
              new CellRange(
                  range.top() + down, range.left(), range.bottom() + down, range.right()));
        }
      }
      return all;
    }

    /** The length of a row as delimited text. */
    long bytesInEach() {
      List<SheetRow.Cell> cells = first.cells();
      return cells.get(cells.size() - 1).column()
          + cells.stream().mapToLong(cell -> cell.value().length()).sum();
    }
  }

  private final XmlPart xml;
  private final OdsStyles styles;
  private final LocalDate serialZero;
  private final int depth;

  /** The style of a cell that names none, by the first column of each run of columns. */
  private final NavigableMap<Integer, CellStyle> columnStyles =
      new TreeMap<>(Map.of(0, CellStyle.GENERAL));

  private long columns;
  private long rows;

  /** The XML must be at the start of a sheet. */
  OdsRows(XmlPart xml, OdsStyles styles, LocalDate serialZero) {
    this.xml = xml;
    this.styles = styles;
    this.serialZero = serialZero;
    depth = xml.depth();
  }

  /** Returns null after the last. */
  @Nullable Run next() throws IOException {
    while (xml.nextBelow(depth)) {
      if (xml.is("table-row")) {
        Run run = readRow();
        if (!run.first().cells().isEmpty()) {
          WorkbookLimits.check((double) rows, MOST_ROWS);
          return run;
        }
      } else if (xml.is("table-column") && columns < StoredSheet.MOST_COLUMNS) {
        columnStyles.put((int) columns, styles.cell(xml.attribute("default-cell-style-name")));
        columns += count(xml, "number-columns-repeated");
      } else if (xml.is("shapes")) {
        xml.skip();
      }
    }
    return null;
  }

  private Run readRow() throws IOException {
    int number = (int) Math.min(rows + 1, MOST_ROWS);
    int count = count(xml, "number-rows-repeated");
    rows += count;
    boolean hidden = List.of("collapse", "filter").contains(xml.attribute("visibility"));
    String rowStyle = xml.attribute("default-cell-style-name");
    List<SheetRow.Cell> cells = new ArrayList<>();
    List<CellRange> merged = new ArrayList<>();
    int own = xml.depth();
    for (int column = 0; xml.nextBelow(own); ) {
      int repeats = count(xml, "number-columns-repeated");
      if (xml.is("table-cell")) {
        readCells(number, column, repeats, rowStyle, cells, merged);
      } else {
        // A covered cell may keep a value that the merged cell over it hides.
        repeats = xml.is("covered-table-cell") ? repeats : 0;
        xml.skip();
      }
      column = Math.min(column + repeats, StoredSheet.MOST_COLUMNS);
    }
    return new Run(new SheetRow(number, hidden, cells), count, merged);
  }

  private void readCells(
      int row,
      int first,
      int repeats,
      String rowStyle,
      List<SheetRow.Cell> cells,
      List<CellRange> merged)
      throws IOException {
    int down = count(xml, "number-rows-spanned") - 1;
    int across = count(xml, "number-columns-spanned") - 1;
    String named = xml.attribute("style-name").isEmpty() ? rowStyle : xml.attribute("style-name");
    OdsCell cell = OdsCell.read(xml);
    for (int column = first; column < first + repeats && !cell.isBlank(); column++) {
      if (column >= StoredSheet.MOST_COLUMNS) {
        throw new IOException("A cell is outside the sheet");
      }
      CellStyle style =
          named.isEmpty()
              ? requireNonNull(columnStyles.floorEntry(column)).getValue()
              : styles.cell(named);
      cells.add(cell.at(column, style, serialZero));
      if (down > 0 || across > 0) {
        merged.add(new CellRange(row, column, row + down, column + across));
      }
    }
  }

  /** Reads an attribute that counts something, and is 1 if it is absent. */
  static int count(XmlPart xml, String attribute) throws IOException {
    String text = xml.attribute(attribute).strip();
    try {
      long count = text.isEmpty() ? 1 : Long.parseUnsignedLong(text);
      return (int) Math.max(1, Math.min(count, MOST_ROWS));
    } catch (NumberFormatException malformed) {
      throw new IOException("A count is not a number", malformed);
    }
  }
}
