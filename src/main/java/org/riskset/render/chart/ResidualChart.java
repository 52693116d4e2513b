package org.riskset.render.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.render.chart.Plot.Point;

/** Residuals against time with a local linear smoother, in a panel for each coefficient. */
final class ResidualChart {
  private static final int MOST_PANELS = 6;
  private static final int HEIGHT = 190;
  private static final int STEPS = 40;
  private static final double SPAN = 0.6;

  private ResidualChart() {}

  /** A model with no coefficient left has residuals with no values. */
  static boolean hasResiduals(JsonNode part) {
    JsonNode second = part.path("residuals").path(1);
    return second.has("value") || !second.path("values").isEmpty();
  }

  /** The groups one below another. */
  static String draw(Subject subject) {
    Svg svg = new Svg();
    double top = 12;
    List<JsonNode> parts = subject.parts().stream().filter(ResidualChart::hasResiduals).toList();
    for (JsonNode part : parts) {
      top = panels(subject, part, svg, top);
    }
    return subject.finish(svg, top - 8, parts.size());
  }

  /** Gives the height at which the next group starts. */
  private static double panels(Subject subject, JsonNode part, Svg svg, double start) {
    JsonNode residuals = part.path("residuals");
    List<String> terms =
        residuals.path(0).path("values").properties().stream()
            .map(Map.Entry::getKey)
            .limit(MOST_PANELS)
            .toList();
    double top = start;
    if (part.has("group")) {
      svg.text(76, top + 6, "start", Svg.shorten(subject.name(part), 80));
      top += 18;
    }
    for (String term : terms.isEmpty() ? List.of("") : terms) {
      List<Point> points =
          residuals
              .valueStream()
              .map(
                  row ->
                      new Point(
                          Plot.value(row, "time"),
                          term.isEmpty()
                              ? Plot.value(row, "value")
                              : Plot.value(row.path("values"), term)))
              .filter(point -> Double.isFinite(point.y()))
              .toList();
      var xs = points.stream().mapToDouble(Point::x).summaryStatistics();
      var ys = points.stream().mapToDouble(Point::y).summaryStatistics();
      Plot plot =
          new Plot(
              svg,
              Axis.exact(xs.getMin(), xs.getMax(), 76, Svg.WIDTH - 28),
              Axis.round(ys.getMin(), ys.getMax(), top + HEIGHT, top));
      String label =
          term.isEmpty()
              ? subject.language().word(subject.parameter("type").asText())
              : Svg.shorten(term, 26);
      plot.frame(subject.timeTitle(), subject.language()::number, label, subject.language()::exact);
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
    int omitted = residuals.path(0).path("values").size() - terms.size();
    if (omitted > 0) {
      svg.text(
          76,
          top,
          "start",
          subject.language().say(Message.of("Coefficients not drawn: %s.", omitted)));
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
