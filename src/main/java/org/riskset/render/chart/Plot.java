package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** Two axes, and the shapes drawn between them. Points that would share a pixel are left out. */
record Plot(Svg svg, Axis x, Axis y) {
  record Point(double x, double y) {}

  void frame(
      String xTitle, DoubleFunction<String> xLabel, String yTitle, DoubleFunction<String> yLabel) {
    for (double tick : y.ticks()) {
      svg.line(x.from(), y.at(tick), x.to(), y.at(tick), Svg.FAINT);
      svg.text(x.from() - 7, y.at(tick) + 4, "end", yLabel.apply(tick));
    }
    bottomAxis(svg, x, y.from(), xTitle, xLabel);
    svg.upright(Math.max(14, x.from() - 58), (y.from() + y.to()) / 2, yTitle);
  }

  static void bottomAxis(
      Svg svg, Axis x, double height, String title, DoubleFunction<String> label) {
    svg.line(x.from(), height, x.to(), height, Svg.INK);
    for (double tick : x.ticks()) {
      svg.line(x.at(tick), height, x.at(tick), height + 5, Svg.INK);
      svg.text(x.at(tick), height + 19, "middle", label.apply(tick));
    }
    svg.text((x.from() + x.to()) / 2, height + 38, "middle", title);
  }

  /** Lists a line's corners in pixels. A step goes across first, and then up or down. */
  private List<String> corners(List<Point> points, boolean steps) {
    List<String> corners = new ArrayList<>();
    double lastY = Double.NaN;
    for (int i = 0; i < points.size(); i++) {
      double px = x.at(points.get(i).x());
      boolean crowded =
          i > 0
              && i + 1 < points.size()
              && Math.floor(px) == Math.floor(x.at(points.get(i + 1).x()));
      if (!crowded) {
        if (steps && i > 0) {
          corners.add(Svg.point(px, lastY));
        }
        lastY = y.at(points.get(i).y());
        corners.add(Svg.point(px, lastY));
      }
    }
    return corners;
  }

  String path(List<Point> points, boolean steps) {
    return points.size() < 2 ? "" : "M" + String.join(" ", corners(points, steps));
  }

  void between(List<Point> lower, List<Point> upper, boolean steps, String colour, double opacity) {
    List<String> back = corners(lower, steps);
    Collections.reverse(back);
    if (upper.size() > 1) {
      svg.fill(path(upper, steps) + " " + String.join(" ", back), colour, opacity);
    }
  }

  /**
   * Draws a small mark at each point, at most one in each square of {@code pixels}. The shape is a
   * relative SVG path.
   */
  void marks(List<Point> points, String shape, String colour, double width, int pixels) {
    String path =
        points.stream()
            .collect(
                Collectors.toMap(
                    p -> List.of((int) x.at(p.x()) / pixels, (int) y.at(p.y()) / pixels),
                    p -> "M" + Svg.point(x.at(p.x()), y.at(p.y())) + shape,
                    (first, later) -> first,
                    LinkedHashMap::new))
            .values()
            .stream()
            .collect(Collectors.joining());
    svg.stroke(path, colour, width, "none");
  }
}
