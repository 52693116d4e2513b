package org.riskset.format.xlsx;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * One worksheet. Its merged ranges are stored after its cells, so reading them needs a separate
 * pass.
 */
public final class XlsxSheet {
  private static final int MOST_MERGED = 2_000_000;
  private static final int MOST_CELLS = 16_384;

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

  public String name() {
    return name;
  }

  String part() {
    return part;
  }

  public boolean isVisible() {
    return visible;
  }

  /** Returns the merged ranges, sorted by their top rows. */
  public List<CellRange> merged() throws IOException {
    if (merged == null) {
      merged = scan();
    }
    return merged;
  }

  private List<CellRange> scan() throws IOException {
    List<CellRange> ranges = new ArrayList<>();
    zerosAreUncalculated = file.asksForRecalculation();
    try (ZipFile zip = file.open();
        XmlPart xml = XlsxFile.part(zip, part)) {
      boolean formula = false;
      while (xml.next()) {
        if (xml.is("mergeCell")) {
          CellRange.parse(xml.attribute("ref")).ifPresent(ranges::add);
        } else if (formula && xml.is("v")) {
          zerosAreUncalculated &= List.of("", "0").contains(xml.text());
        }
        formula = xml.is("f");
        if (ranges.size() > MOST_MERGED) {
          throw XlsxFile.tooLarge();
        }
      }
    }
    ranges.sort(Comparator.comparingInt(CellRange::top));
    return ranges;
  }

  /** Passes each row to the action, in order, until the action returns false. */
  public void read(Predicate<XlsxRow> action) throws IOException {
    var unused = merged();
    try (ZipFile zip = file.open();
        XmlPart xml = XlsxFile.part(zip, part)) {
      int number = 0;
      while (xml.next()) {
        if (xml.is("row")) {
          number = xml.attribute("r").isEmpty() ? number + 1 : index(xml.attribute("r"));
          if (!action.test(new XlsxRow(number, xml.flag("hidden"), cells(xml)))) {
            return;
          }
        }
      }
    }
  }

  private List<XlsxRow.Cell> cells(XmlPart xml) throws IOException {
    List<XlsxRow.Cell> cells = new ArrayList<>();
    int column = -1;
    while (xml.nextWithin("row")) {
      if (xml.is("c")) {
        int next = xml.attribute("r").isEmpty() ? column + 1 : CellRange.column(xml.attribute("r"));
        if (next <= column || next >= MOST_CELLS) {
          throw new IOException("A row's cells are out of order");
        }
        column = next;
        XlsxRow.Cell cell = cell(xml, column);
        if (!cell.value().isEmpty()) {
          cells.add(cell);
        }
      }
    }
    return cells;
  }

  private XlsxRow.Cell cell(XmlPart xml, int column) throws IOException {
    String type = xml.attribute("t");
    CellStyle style = file.style(xml.attribute("s").isEmpty() ? 0 : index(xml.attribute("s")));
    String formula = null;
    String value = null;
    while (xml.nextWithin("c")) {
      if (xml.is("f")) {
        formula = xml.text();
      } else if (xml.is("v")) {
        value = XmlPart.unescape(xml.text());
      } else if (xml.is("is")) {
        value = xml.richText();
      }
    }
    if (formula != null && isUncalculated(type, value)) {
      return new XlsxRow.Cell(column, XlsxRow.Type.UNCALCULATED, "=" + formula, style);
    }
    if (value == null || value.isEmpty()) {
      return new XlsxRow.Cell(column, XlsxRow.Type.TEXT, "", style);
    }
    XlsxRow.Type kind =
        switch (type) {
          case "", "n" -> XlsxRow.Type.NUMBER;
          case "d" -> XlsxRow.Type.ISO_DATE;
          case "e" -> XlsxRow.Type.ERROR;
          default -> XlsxRow.Type.TEXT;
        };
    String text =
        switch (type) {
          case "s" -> file.sharedString(index(value));
          case "b" -> value.equals("1") || value.equals("true") ? "TRUE" : "FALSE";
          default -> value;
        };
    return new XlsxRow.Cell(column, kind, text, style);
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
