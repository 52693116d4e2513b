package org.riskset.render.chart.layout;

import java.util.List;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/** Lays out small panels in rows, each under its title. */
public final class Multiples {
  private static final int GAP = 14;
  private static final Lettering TITLE = new Lettering(12, true, Svg.INK);

  /** Draws one panel from a height down, and returns the height at which it ends. */
  public interface Panel {
    double draw(int index, Span span, double top);
  }

  private Multiples() {}

  /** Draws a panel for each title, and returns the height at which the last row ends. */
  public static double draw(Svg svg, double top, List<String> titles, Panel panel) {
    return draw(svg, top, Math.max(2, svg.width() / 220), titles, panel);
  }

  /** Does the same in a given number of columns. */
  public static double draw(Svg svg, double top, int columns, List<String> titles, Panel panel) {
    double bottom = top;
    for (int first = 0; first < titles.size(); first += columns) {
      List<String> row = titles.subList(first, Math.min(titles.size(), first + columns));
      double room = svg.span().column(0, columns, GAP).width();
      double under =
          bottom + 8 + row.stream().mapToInt(title -> TITLE.height(title, room)).max().orElse(0);
      for (int column = 0; column < row.size(); column++) {
        Span span = svg.span().column(column, columns, GAP);
        svg.paragraph(
            span, under - TITLE.height(row.get(column), room), "start", row.get(column), TITLE);
        bottom = Math.max(bottom, panel.draw(first + column, span, under + 10));
      }
    }
    return bottom;
  }
}
