package org.riskset.render.chart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.render.chart.Plot.Point;
import org.riskset.result.chart.Chart;

/** Residuals against time with a local linear smoother, in a panel for each coefficient. */
final class ResidualChart {
  private static final int MOST_PANELS = 6;
  private static final int HEIGHT = 190;
  private static final int STEPS = 40;
  private static final double SPAN = 0.6;

  private ResidualChart() {}

  /** Draws the groups one below another. */
  static String draw(Chart.Residuals chart, Captions captions) {
    Svg svg = new Svg();
    double top = 12;
    for (Chart.Residuals.Group group : chart.groups()) {
      top = panels(captions, group, svg, top);
    }
    return captions.finish(svg, top - 8, chart.groups().size());
  }

  /** Draws one group, and returns the height at which the next starts. */
  private static double panels(
      Captions captions, Chart.Residuals.Group group, Svg svg, double start) {
    double top = start;
    if (!group.name().isEmpty()) {
      svg.text(76, top + 6, "start", Svg.shorten(group.name(), 80));
      top += 18;
    }
    for (Chart.Residuals.Panel panel : group.panels().stream().limit(MOST_PANELS).toList()) {
      List<Point> points =
          panel.dots().stream()
              .map(dot -> new Point(dot.time(), dot.value()))
              .filter(point -> Double.isFinite(point.y()))
              .toList();
      var xs = points.stream().mapToDouble(Point::x).summaryStatistics();
      var ys = points.stream().mapToDouble(Point::y).summaryStatistics();
      Plot plot =
          new Plot(
              svg,
              Axis.exact(xs.getMin(), xs.getMax(), 76, Svg.WIDTH - 28),
              Axis.round(ys.getMin(), ys.getMax(), top + HEIGHT, top));
      String label = Svg.shorten(panel.title(), 26);
      plot.frame(
          captions.timeTitle(), captions.language()::number, label, captions.language()::exact);
      plot.marks(points, "m-1.5 0h3", Svg.colour(6), 3, 5);
      List<Point> smooth =
          IntStream.rangeClosed(0, STEPS)
              .mapToObj(
                  step -> fitted(points, xs.getMin() + (xs.getMax() - xs.getMin()) * step / STEPS))
              .filter(p -> Double.isFinite(p.y()))
              .toList();
      svg.stroke(plot.path(smooth, false), Svg.INK, 2, "none");
      top += HEIGHT + 58;
    }
    int omitted = group.panels().size() - MOST_PANELS;
    if (omitted > 0) {
      svg.text(
          76,
          top,
          "start",
          captions.language().say(Message.of("Coefficients not drawn: %s.", omitted)));
      top += 24;
    }
    return top;
  }

  /** A line through the nearest points, with tricube weights. */
  private static Point fitted(List<Point> points, double at) {
    double reach =
        points.stream()
            .mapToDouble(p -> Math.abs(p.x() - at))
            .sorted()
            .toArray()[(int) (SPAN * (points.size() - 1))];
    double[] sums = new double[5];
    for (Point point : points) {
      double dx = point.x() - at;
      double weight = Math.pow(Math.max(0, 1 - Math.pow(Math.abs(dx) / reach, 3)), 3);
      double[] terms = {1, dx, dx * dx, point.y(), dx * point.y()};
      Arrays.setAll(sums, i -> sums[i] + weight * terms[i]);
    }
    return new Point(
        at, (sums[2] * sums[3] - sums[1] * sums[4]) / (sums[0] * sums[2] - sums[1] * sums[1]));
  }
}
