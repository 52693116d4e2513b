package org.riskset.format.xlsx;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * How a cell displays its number.
 *
 * @param digits the number of digits to which it is padded with zeros, or 0
 */
public record CellStyle(Display display, int digits) {
  static final CellStyle GENERAL = new CellStyle(Display.NUMBER, 0);

  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].|general");
  private static final Pattern DAY = Pattern.compile("d");
  private static final Pattern CALENDAR = Pattern.compile("[dy]|mmm");
  private static final Pattern ZEROS = Pattern.compile("0{2,}");

  /** The built-in formats that matter here, by id (ECMA-376 part 1, 18.8.30). */
  private static final Map<String, String> BUILT_IN =
      Map.of(
          "9",
          "0%",
          "10",
          "0.00%",
          "14",
          "mm-dd-yy",
          "15",
          "d-mmm-yy",
          "16",
          "d-mmm",
          "17",
          "mmm-yy",
          "22",
          "m/d/yy h:mm");

  /** What the number stands for. */
  public enum Display {
    NUMBER,
    PERCENTAGE,
    DATE,
    /** A date shown without its day. */
    MONTH
  }

  static CellStyle of(String code) {
    String symbols = LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    if (CALENDAR.matcher(symbols).find()) {
      return new CellStyle(DAY.matcher(symbols).find() ? Display.DATE : Display.MONTH, 0);
    }
    return symbols.contains("%")
        ? new CellStyle(Display.PERCENTAGE, 0)
        : new CellStyle(Display.NUMBER, ZEROS.matcher(code).matches() ? code.length() : 0);
  }

  /** The styles that cells refer to, in order. */
  static List<CellStyle> readAll(XmlPart xml) throws IOException {
    Map<String, String> codes = new HashMap<>(BUILT_IN);
    List<CellStyle> styles = new ArrayList<>();
    while (xml.next()) {
      if (xml.is("numFmts")) {
        while (xml.nextWithin("numFmts")) {
          codes.put(xml.attribute("numFmtId"), xml.attribute("formatCode"));
        }
      } else if (xml.is("cellXfs")) {
        while (xml.nextWithin("cellXfs")) {
          if (xml.is("xf")) {
            styles.add(of(codes.getOrDefault(xml.attribute("numFmtId"), "")));
          }
        }
      }
    }
    return styles;
  }
}
