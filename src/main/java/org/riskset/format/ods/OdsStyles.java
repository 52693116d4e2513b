package org.riskset.format.ods;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.WorkbookLimits;
import org.riskset.format.workbook.XmlPart;

/** What a spreadsheet's styles say about its numbers, and about which sheets are hidden. */
final class OdsStyles {
  private static final int MOST_ANCESTORS = 20;
  private static final int MOST_DIGITS = 40;

  /** What a style takes in memory besides its names, in bytes. */
  private static final int STYLE_OVERHEAD = 200;

  /** Either name may be blank. */
  private record Style(String parent, String numberStyle) {}

  private final Map<String, Style> cellStyles = new HashMap<>();
  private final Map<String, CellStyle> numberStyles = new HashMap<>();
  private final Set<String> hiddenSheetStyles = new HashSet<>();
  private long heldBytes;

  /** Reads the present element if it is a style. */
  void see(XmlPart xml) throws IOException {
    if (xml.is("style")) {
      readStyle(xml, held(xml.attribute("name")));
    } else if (xml.is("percentage-style")) {
      numberStyles.put(held(xml.attribute("name")), CellStyle.PERCENTAGE);
    } else if (xml.is("date-style")) {
      numberStyles.put(held(xml.attribute("name")), readDateStyle(xml));
    } else if (xml.is("number-style")) {
      numberStyles.put(held(xml.attribute("name")), readNumberStyle(xml));
    }
  }

  private String held(String name) {
    heldBytes += STYLE_OVERHEAD + name.length();
    WorkbookLimits.check((double) heldBytes, WorkbookLimits.MOST_HELD);
    return name;
  }

  private void readStyle(XmlPart xml, String name) throws IOException {
    if (xml.attribute("family").equals("table-cell")) {
      cellStyles.put(
          name,
          new Style(
              held(xml.attribute("parent-style-name")), held(xml.attribute("data-style-name"))));
    }
    for (int depth = xml.depth(); xml.nextBelow(depth); ) {
      if (xml.is("table-properties") && xml.attribute("display").equals("false")) {
        hiddenSheetStyles.add(name);
      }
    }
  }

  private static CellStyle readDateStyle(XmlPart xml) throws IOException {
    boolean day = false;
    boolean calendar = false;
    for (int depth = xml.depth(); xml.nextBelow(depth); ) {
      day |= xml.is("day") || xml.is("day-of-week");
      calendar |= xml.is("month") || xml.is("year");
    }
    return day ? CellStyle.DATE : calendar ? CellStyle.MONTH : CellStyle.GENERAL;
  }

  /** Only a style of nothing but zeros, such as 0000, pads an id. */
  private static CellStyle readNumberStyle(XmlPart xml) throws IOException {
    int digits = 0;
    boolean plain = true;
    for (int depth = xml.depth(); xml.nextBelow(depth); ) {
      if (xml.is("number")) {
        digits = Math.min(OdsRows.count(xml, "min-integer-digits"), MOST_DIGITS);
        plain &=
            List.of("", "0").contains(xml.attribute("decimal-places")) && !xml.flag("grouping");
      } else {
        plain &= xml.is("text-properties");
      }
    }
    return plain ? new CellStyle(CellStyle.Display.NUMBER, digits) : CellStyle.GENERAL;
  }

  CellStyle cell(String name) {
    Style style = cellStyles.get(name);
    for (int up = 0; style != null && style.numberStyle().isEmpty() && up < MOST_ANCESTORS; up++) {
      style = cellStyles.get(style.parent());
    }
    return style == null
        ? CellStyle.GENERAL
        : numberStyles.getOrDefault(style.numberStyle(), CellStyle.GENERAL);
  }

  boolean isVisible(String sheetStyle) {
    return !hiddenSheetStyles.contains(sheetStyle);
  }
}
