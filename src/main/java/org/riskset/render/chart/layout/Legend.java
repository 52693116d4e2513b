package org.riskset.render.chart.layout;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/**
 * Names a plot's series: at the ends of their lines where the names fit, and otherwise above it.
 *
 * @param keys none if the plot has one series, which its title names
 */
public record Legend(List<Key> keys, Sample sample) {
  /** The width of a sample and the space after it. */
  public static final int SAMPLE = 30;

  /** A key is a button on a page, so a finger must be able to hit it. */
  private static final int TARGET = 26;

  private static final int LEADER = 14;
  private static final double MOST_OF_WIDTH = 0.26;
  private static final int MOST_LINES = 2;

  /** How a series is drawn. */
  public enum Sample {
    DASHED_LINE,
    SOLID_LINE,
    AREA;

    public void draw(Svg svg, double left, double middle, int style) {
      String line = "M" + Svg.point(left, middle) + "h" + (SAMPLE - 6);
      switch (this) {
        case DASHED_LINE -> svg.series(line, style);
        case SOLID_LINE -> svg.stroke(line, Svg.colour(style), 2, "none");
        case AREA ->
            svg.box(
                left,
                middle - 6,
                left + SAMPLE - 6,
                middle + 6,
                Svg.colour(style),
                Svg.shade(style));
      }
    }
  }

  /**
   * One series.
   *
   * @param series its number in the chart
   * @param style the number of its colour and dashes
   */
  public record Key(int series, String name, int style) {}

  /** The width that the names need on the right of a plot, or 0 if they go above it. */
  public double roomAtEnds(Svg svg, double plotHeight) {
    double room =
        Math.min(svg.width() * MOST_OF_WIDTH, Lettering.PLAIN.widest(keys.stream().map(Key::name)));
    boolean fit =
        !keys.isEmpty()
            && keys.stream()
                .allMatch(key -> wrapsWell(key.name(), room, svg.isNarrow() ? 1 : MOST_LINES))
            && keys.stream().mapToDouble(key -> height(key, room)).sum() <= plotHeight;
    return fit ? LEADER + room : 0;
  }

  private static boolean wrapsWell(String name, double room, int mostLines) {
    List<String> lines = Lettering.PLAIN.wrap(name, room);
    return lines.size() <= mostLines && String.join(" ", lines).equals(name.strip());
  }

  private static double height(Key key, double room) {
    return Math.max(TARGET, Lettering.PLAIN.height(key.name(), room) + 4);
  }

  /** Draws the keys in rows from a height down, and returns the height at which they end. */
  public double above(Svg svg, double top) {
    Span all = svg.span();
    double x = all.left();
    double rowTop = top;
    double bottom = top;
    for (Key key : keys) {
      double width = Math.min(all.width(), SAMPLE + Lettering.PLAIN.width(key.name()));
      if (x + width > all.right()) {
        x = all.left();
        rowTop = bottom;
      }
      Span place = new Span(x, x + width);
      double y = rowTop;
      svg.part(
          "key",
          key.series(),
          () -> {
            sample.draw(svg, place.left(), y + TARGET / 2.0, key.style());
            name(svg, key, place, SAMPLE, y, Lettering.PLAIN);
          });
      bottom = Math.max(bottom, y + height(key, width - SAMPLE));
      x += width + 18;
    }
    return bottom;
  }

  private static void name(
      Svg svg, Key key, Span place, double indent, double top, Lettering style) {
    Span text = place.inset(indent, 0);
    double height = height(key, text.width());
    svg.box(place.left(), top, place.right(), top + height, Svg.PAPER, 0);
    svg.paragraph(
        text,
        top + (height - style.height(key.name(), text.width())) / 2 + 1,
        "start",
        key.name(),
        style);
  }

  /**
   * Writes each name as near to the height of its line's end as the others allow.
   *
   * @param ends the last point of each key's line, in the plot's own units
   */
  public void atEnds(Plot plot, List<Plot.Point> ends) {
    Svg svg = plot.svg();
    Span place = new Span(plot.x().to() + 2, svg.span().right());
    List<Integer> order =
        IntStream.range(0, keys.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -ends.get(i).y()))
            .toList();
    double[] heights =
        order.stream().mapToDouble(i -> height(keys.get(i), place.width() - LEADER + 2)).toArray();
    double[] wanted = order.stream().mapToDouble(i -> plot.y().at(ends.get(i).y())).toArray();
    double[] tops = apart(wanted, heights, plot.y().to() - 8, plot.y().from() + 4);
    for (int rank = 0; rank < tops.length; rank++) {
      Key key = keys.get(order.get(rank));
      double top = tops[rank];
      String leader =
          "M"
              + Svg.point(plot.x().at(ends.get(order.get(rank)).x()) + 3, wanted[rank])
              + "H"
              + Svg.number(place.left() + 1)
              + "L"
              + Svg.point(place.left() + LEADER - 5, top + heights[rank] / 2);
      svg.part("leader", key.series(), () -> svg.stroke(leader, Svg.MUTED, 0.7, "1 3"));
      Lettering style = Lettering.PLAIN.in(Svg.colour(key.style()));
      svg.part("key", key.series(), () -> name(svg, key, place, LEADER - 2, top, style));
    }
  }

  /** Finds the tops of boxes that keep their order, by centring each run of those that touch. */
  private static double[] apart(double[] middles, double[] heights, double least, double most) {
    double[] tops = new double[middles.length];
    for (int last = 0; last < tops.length; last++) {
      int first = last + 1;
      do {
        first--;
        double total = 0;
        double sum = 0;
        for (int i = first; i <= last; i++) {
          sum += middles[i] - heights[i] / 2 - total;
          total += heights[i];
        }
        double top = Math.max(least, Math.min(most - total, sum / (last - first + 1)));
        for (int i = first; i <= last; i++) {
          tops[i] = top;
          top += heights[i];
        }
      } while (first > 0 && tops[first] < tops[first - 1] + heights[first - 1] + 1e-6);
    }
    return tops;
  }
}
