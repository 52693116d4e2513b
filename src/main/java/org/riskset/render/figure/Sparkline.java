package org.riskset.render.figure;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** A figure's trend as a small line. It is drawn up from zero, and broken at a withheld value. */
public final class Sparkline {
  private static final int WIDTH = 160;
  private static final int HEIGHT = 36;
  private static final int MARGIN = 3;
  private static final String COLOUR = "#0072b2";

  private Sparkline() {}

  /** Returns SVG, or nothing if fewer than three values are shown. */
  public static String draw(List<Double> trend) {
    DoubleSummaryStatistics shown =
        trend.stream()
            .mapToDouble(Double::doubleValue)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (shown.getCount() < 3) {
      return "";
    }
    StringBuilder line = new StringBuilder();
    String end = "";
    for (int index = 0; index < trend.size(); index++) {
      double height = shown.getMax() > 0 ? trend.get(index) / shown.getMax() : 0 * trend.get(index);
      String point =
          Double.isNaN(height)
              ? ""
              : String.format(
                  Locale.ROOT,
                  "%.1f %.1f",
                  MARGIN + (WIDTH - 2.0 * MARGIN) * index / (trend.size() - 1),
                  HEIGHT - MARGIN - (HEIGHT - 2 * MARGIN) * height);
      // A step of no length shows a value that stands between two gaps as a dot.
      line.append(point.isEmpty() ? "" : end.isEmpty() ? "M" + point + "h0" : "L" + point);
      end = point;
    }
    return String.format(
        Locale.ROOT,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %1$d %2$d\" width=\"%1$d\" height=\"%2$d\" aria-hidden=\"true\" fill=\"none\" stroke=\"%3$s\" stroke-linecap=\"round\" stroke-linejoin=\"round\"><path d=\"M0 %4$dH%1$d\" stroke=\"#d8dee4\"/><path d=\"%5$s\" stroke-width=\"2\"/>%6$s</svg>",
        WIDTH,
        HEIGHT,
        COLOUR,
        HEIGHT - MARGIN,
        line,
        end.isEmpty() ? "" : "<path d=\"M" + end + "h0\" stroke-width=\"6\"/>");
  }
}
