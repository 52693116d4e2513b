package org.riskset.format.workbook;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * How a cell displays its number.
 *
 * @param digits the number of digits to which it is padded with zeros, or 0
 */
public record CellStyle(Display display, int digits) {
  public static final CellStyle GENERAL = new CellStyle(Display.NUMBER, 0);
  public static final CellStyle PERCENTAGE = new CellStyle(Display.PERCENTAGE, 0);
  public static final CellStyle DATE = new CellStyle(Display.DATE, 0);
  public static final CellStyle MONTH = new CellStyle(Display.MONTH, 0);

  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].|general");
  private static final Pattern DAY = Pattern.compile("d");
  private static final Pattern CALENDAR = Pattern.compile("[dy]|mmm");
  private static final Pattern ZEROS = Pattern.compile("0{2,}");

  /** Excel's built-in format codes that matter here, by id (ECMA-376 part 1, 18.8.30). */
  public static final Map<String, String> BUILT_IN =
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

  /** Reads one of Excel's format codes. */
  public static CellStyle of(String code) {
    String symbols = LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    if (CALENDAR.matcher(symbols).find()) {
      return DAY.matcher(symbols).find() ? DATE : MONTH;
    }
    return symbols.contains("%")
        ? PERCENTAGE
        : new CellStyle(Display.NUMBER, ZEROS.matcher(code).matches() ? code.length() : 0);
  }
}
