package org.riskset.format.xlsx;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.format.workbook.XmlPart;

/** How xlsx stores text. */
final class XlsxText {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private XlsxText() {}

  /** Joins the runs of the present rich-text string, without its phonetic guide. */
  static String rich(XmlPart xml) throws IOException {
    int depth = xml.depth();
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    while (xml.nextBelow(depth)) {
      phonetic |= xml.is("rPh");
      if (xml.is("t") && !phonetic) {
        XmlPart.append(text, xml.text());
      }
    }
    return unescape(text.toString());
  }

  /** A character that XML cannot hold is stored as {@code _xHHHH_}. */
  static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code -> Matcher.quoteReplacement("" + (char) Integer.parseInt(code.group(1), 16)))
        : text;
  }
}
