package org.riskset.format.xlsx;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;
import org.riskset.format.workbook.XmlPart;
import org.riskset.format.zip.ZipArchive;

/**
 * One worksheet. Its merged ranges are stored after its cells, so reading them needs a separate
 * pass.
 */
final class XlsxSheet implements StoredSheet {

  private final XlsxFile file;
  private final String name;
  private final String part;
  private final boolean visible;
  private @Nullable List<CellRange> merged;

  /** A program that calculates nothing saves 0 for each formula, and asks for a recalculation. */
  private boolean zerosAreUncalculated;

  XlsxSheet(XlsxFile file, String name, String part, boolean visible) {
    this.file = file;
    this.name = name;
    this.part = part;
    this.visible = visible;
  }

  @Override
  public String name() {
    return name;
  }

  String part() {
    return part;
  }

  @Override
  public LocalDate serialZero() {
    return file.serialZero();
  }

  @Override
  public boolean isVisible() {
    return visible;
  }

  @Override
  public List<CellRange> merged() throws IOException {
    if (merged == null) {
      merged = scan();
    }
    return merged;
  }

  private List<CellRange> scan() throws IOException {
    List<CellRange> ranges = new ArrayList<>();
    zerosAreUncalculated = file.asksForRecalculation();
    try (ZipArchive zip = file.open();
        XmlPart xml = new XmlPart(zip.read(part))) {
      boolean formula = false;
      while (xml.next()) {
        if (xml.is("mergeCell")) {
          CellRange.parse(xml.attribute("ref")).ifPresent(ranges::add);
        } else if (formula && xml.is("v")) {
          zerosAreUncalculated &= List.of("", "0").contains(xml.text());
        }
        formula = xml.is("f");
        WorkbookLimits.check(ranges.size(), WorkbookLimits.MOST_MERGED);
      }
    }
    ranges.sort(Comparator.comparingInt(CellRange::top));
    return ranges;
  }

  @Override
  public void read(Predicate<SheetRow> action) throws IOException {
    var unused = merged();
    try (ZipArchive zip = file.open();
        XmlPart xml = new XmlPart(zip.read(part))) {
      int number = 0;
      while (xml.next()) {
        if (xml.is("row")) {
          number = xml.attribute("r").isEmpty() ? number + 1 : index(xml.attribute("r"));
          if (!action.test(new SheetRow(number, xml.flag("hidden"), cells(xml)))) {
            return;
          }
        }
      }
    }
  }

  private List<SheetRow.Cell> cells(XmlPart xml) throws IOException {
    List<SheetRow.Cell> cells = new ArrayList<>();
    int column = -1;
    while (xml.nextWithin("row")) {
      if (xml.is("c")) {
        int next = xml.attribute("r").isEmpty() ? column + 1 : CellRange.column(xml.attribute("r"));
        if (next <= column || next >= MOST_COLUMNS) {
          throw new IOException("A row's cells are out of order");
        }
        column = next;
        SheetRow.Cell cell = cell(xml, column);
        if (!cell.value().isEmpty()) {
          cells.add(cell);
        }
      }
    }
    return cells;
  }

  private SheetRow.Cell cell(XmlPart xml, int column) throws IOException {
    String type = xml.attribute("t");
    CellStyle style = file.style(xml.attribute("s").isEmpty() ? 0 : index(xml.attribute("s")));
    String formula = null;
    String value = null;
    while (xml.nextWithin("c")) {
      if (xml.is("f")) {
        formula = xml.text();
      } else if (xml.is("v")) {
        value = XlsxText.unescape(xml.text());
      } else if (xml.is("is")) {
        value = XlsxText.rich(xml);
      }
    }
    if (formula != null && isUncalculated(type, value)) {
      return new SheetRow.Cell(column, SheetRow.Type.UNCALCULATED, "=" + formula, style);
    }
    if (value == null || value.isEmpty()) {
      return new SheetRow.Cell(column, SheetRow.Type.TEXT, "", style);
    }
    SheetRow.Type kind =
        switch (type) {
          case "", "n" -> SheetRow.Type.NUMBER;
          case "d" -> SheetRow.Type.ISO_DATE;
          case "e" -> SheetRow.Type.ERROR;
          default -> SheetRow.Type.TEXT;
        };
    String text =
        switch (type) {
          case "s" -> file.sharedString(index(value));
          case "b" -> value.equals("1") || value.equals("true") ? "TRUE" : "FALSE";
          default -> value;
        };
    return new SheetRow.Cell(column, kind, text, style);
  }

  /** A formula's result may be empty text, and that is a blank. */
  private boolean isUncalculated(String type, @Nullable String value) {
    return value == null
        || (value.isEmpty() && !type.equals("str"))
        || (zerosAreUncalculated && value.equals("0"));
  }

  private static int index(String text) throws IOException {
    try {
      return Integer.parseInt(text.strip());
    } catch (NumberFormatException malformed) {
      throw new IOException("An index is not a number", malformed);
    }
  }
}
