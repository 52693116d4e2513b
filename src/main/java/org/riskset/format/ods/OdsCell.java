package org.riskset.format.ods;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.SheetRow.Cell;
import org.riskset.format.workbook.XmlPart;

/**
 * A cell's value, before its column and style are known.
 *
 * @param isPercentage whether the cell says so itself, whatever its style
 */
record OdsCell(SheetRow.Type type, String value, boolean isPercentage) {
  private static final double MILLISECONDS_A_DAY = 86_400_000;
  private static final int MOST_SPACES = 1 << 20;

  /** Reads the present cell element to its end. */
  static OdsCell read(XmlPart xml) throws IOException {
    String kind = xml.attribute("value-type");
    String formula = xml.attribute("formula");
    boolean error = xml.hasAttribute("value-type", "error");
    String stored = stored(xml, kind);
    String shown = shown(xml);
    if (error || (!formula.isEmpty() && shown != null && SpreadsheetErrors.isOne(shown))) {
      return new OdsCell(
          SheetRow.Type.ERROR, shown == null || shown.isEmpty() ? "#N/A" : shown, false);
    }
    // A spreadsheet saves a paragraph with every result, even one that is empty text.
    if (!formula.isEmpty() && shown == null && (stored.isEmpty() || stored.matches("0(\\.0*)?"))) {
      return new OdsCell(SheetRow.Type.UNCALCULATED, formula.replaceFirst("^\\w+:", ""), false);
    }
    if (stored.isEmpty()) {
      return new OdsCell(SheetRow.Type.TEXT, requireNonNullElse(shown, ""), false);
    }
    SheetRow.Type type =
        switch (kind) {
          case "float", "currency", "percentage", "time" -> SheetRow.Type.NUMBER;
          case "date" -> SheetRow.Type.ISO_DATE;
          default -> SheetRow.Type.TEXT;
        };
    return new OdsCell(type, stored, kind.equals("percentage"));
  }

  /** Returns the value in the cell's attributes, or a blank if it has none. */
  private static String stored(XmlPart xml, String kind) {
    return switch (kind) {
      case "float", "currency", "percentage" -> xml.attribute("value");
      case "date" -> xml.attribute("date-value");
      case "time" -> days(xml.attribute("time-value"));
      case "boolean" -> Cell.ofFlag(0, xml.flag("boolean-value")).value();
      default -> xml.attribute("string-value");
    };
  }

  /** A time of day or a duration is a number of days, as in Excel. */
  private static String days(String duration) {
    try {
      return Numbers.text((double) Duration.parse(duration).toMillis() / MILLISECONDS_A_DAY);
    } catch (DateTimeParseException | ArithmeticException other) {
      return "";
    }
  }

  /** Returns the cell's paragraphs, without its comments and drawings, or null if it has none. */
  private static @Nullable String shown(XmlPart xml) throws IOException {
    StringBuilder text = null;
    for (int cell = xml.depth(); xml.nextBelow(cell); ) {
      if (xml.is("p") || xml.is("h")) {
        text = text == null ? new StringBuilder() : text.append('\n');
        readParagraph(xml, text);
      } else {
        xml.skip();
      }
    }
    return text == null ? null : text.toString();
  }

  private static void readParagraph(XmlPart xml, StringBuilder text) throws IOException {
    for (int paragraph = xml.depth(); xml.nextBelow(paragraph, text); ) {
      if (xml.is("s")) {
        XmlPart.append(text, " ".repeat(Math.min(OdsRows.count(xml, "c"), MOST_SPACES)));
      } else if (xml.is("tab") || xml.is("line-break")) {
        XmlPart.append(text, xml.is("tab") ? "\t" : "\n");
      } else if (xml.is("annotation") || xml.is("frame") || xml.is("ruby-text")) {
        xml.skip();
      }
    }
  }

  boolean isBlank() {
    return value.isEmpty();
  }

  Cell at(int column, CellStyle style, LocalDate serialZero) {
    if (type == SheetRow.Type.ISO_DATE && value.startsWith(serialZero.toString())) {
      // What a formula makes of a blank date. It must not pass for 1 January 1904.
      return new Cell(column, SheetRow.Type.NUMBER, "0", CellStyle.DATE);
    }
    return new Cell(column, type, value, isPercentage ? CellStyle.PERCENTAGE : style);
  }
}
