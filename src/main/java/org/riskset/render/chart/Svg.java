package org.riskset.render.chart;

import java.util.List;
import java.util.Locale;

/** An SVG document. It has no script and no style sheet, and all its text is escaped. */
final class Svg {
  static final int WIDTH = 720;
  static final String INK = "#1d2730";
  static final String FAINT = "#d8dee4";

  /** Okabe and Ito's colours, darkened. Each series also has its own dashes, for print in grey. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#c44e00", "#007f5c", "#a8467f", "#1d2730", "#946400", "#2b8fc4", "#6b6b6b");

  private static final List<String> DASHES =
      List.of("none", "7 3", "2 3", "9 3 2 3", "14 4", "4 4", "9 3 2 3 2 3", "1 5");
  static final int MOST_SERIES = COLOURS.size();

  private final StringBuilder body = new StringBuilder();

  static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  static String point(double x, double y) {
    return String.format(Locale.ROOT, "%.1f %.1f", x, y);
  }

  static String shorten(String text, int characters) {
    return text.codePointCount(0, text.length()) <= characters
        ? text
        : text.substring(0, text.offsetByCodePoints(0, characters - 1)) + "…";
  }

  private static String escape(String text) {
    return text.replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** The anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    body.append(
        String.format(
            Locale.ROOT,
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
            x,
            y,
            anchor,
            escape(text)));
  }

  void upright(double x, double y, String text) {
    body.append(
        "<text transform=\"translate("
            + point(x, y)
            + ") rotate(-90)\" text-anchor=\"middle\">"
            + escape(text)
            + "</text>");
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    stroke("M" + point(x1, y1) + "L" + point(x2, y2), colour, 1, "none");
  }

  void series(String path, int series) {
    stroke(path, colour(series), 1.8, DASHES.get(series % DASHES.size()));
  }

  void stroke(String path, String colour, double width, String dashes) {
    if (!path.isEmpty()) {
      body.append(
          "<path d=\""
              + path
              + "\" fill=\"none\" stroke=\""
              + colour
              + "\" stroke-width=\""
              + width
              + "\" stroke-dasharray=\""
              + dashes
              + "\"/>");
    }
  }

  void fill(String path, String colour, double opacity) {
    body.append(
        "<path d=\"" + path + "Z\" fill=\"" + colour + "\" fill-opacity=\"" + opacity + "\"/>");
  }

  void box(double left, double top, double right, double bottom, String colour, double opacity) {
    fill(
        "M"
            + point(left, top)
            + "L"
            + point(right, top)
            + " "
            + point(right, bottom)
            + " "
            + point(left, bottom),
        colour,
        opacity);
  }

  /** Draws the legend from a height down, and returns the height at which it ends. */
  double legend(List<String> names, double top, boolean areas) {
    double x = 60;
    double y = top;
    for (int series = 0; series < names.size(); series++) {
      String name = shorten(names.get(series), 60);
      double width = 48 + 7.2 * name.length();
      if (x + width > WIDTH && x > 60) {
        x = 60;
        y += 18;
      }
      if (areas) {
        box(x, y - 10, x + 26, y + 2, colour(series), shade(series));
      } else {
        series("M" + point(x, y - 4) + "h26", series);
      }
      text(x + 32, y, "start", name);
      x += width;
    }
    return names.isEmpty() ? top - 10 : y + 12;
  }

  /** Neighbouring areas differ in lightness as well as in hue. */
  static double shade(int series) {
    return series % 3 == 0 ? 0.9 : series % 3 == 1 ? 0.45 : 0.2;
  }

  String finish(String title, double height) {
    return finish(title, WIDTH, height);
  }

  String finish(String title, int width, double height) {
    return String.format(
        Locale.ROOT,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %1$d %2$.0f\" width=\"%1$d\" height=\"%2$.0f\" role=\"img\" aria-label=\"%3$s\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"%4$s\"><title>%3$s</title><rect width=\"%1$d\" height=\"%2$.0f\" fill=\"#fff\"/>%5$s</svg>",
        width,
        height,
        escape(title),
        INK,
        body);
  }
}
