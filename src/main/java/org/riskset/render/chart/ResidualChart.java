package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.Multiples;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Plot.Point;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.TimeTicks;

/** Residuals against time with a local linear smoother, in a panel for each coefficient. */
final class ResidualChart implements Drawing {
  private static final int MOST_PANELS = 12;
  private static final int STEPS = 40;
  private static final double SPAN = 0.6;

  private final Captions captions;
  private final Unit unit;
  private final List<Panel> panels = new ArrayList<>();
  private final int omitted;

  private record Panel(String title, List<Point> dots, List<Point> smooth) {}

  ResidualChart(Chart.Residuals chart, Captions captions, Unit unit) {
    this.captions = captions;
    this.unit = unit;
    for (Chart.Residuals.Group group : chart.groups()) {
      for (Chart.Residuals.Panel panel : group.panels()) {
        List<Point> dots =
            panel.dots().stream()
                .map(dot -> new Point(dot.time(), dot.value()))
                .filter(point -> Double.isFinite(point.y()))
                .toList();
        if (panels.size() < MOST_PANELS && !dots.isEmpty()) {
          panels.add(
              new Panel(
                  (group.name().isEmpty() ? "" : group.name() + " · ") + panel.title(),
                  dots,
                  smooth(dots)));
        }
      }
    }
    omitted =
        chart.groups().stream().mapToInt(group -> group.panels().size()).sum() - panels.size();
  }

  @Override
  public double draw(Svg svg) {
    double y =
        svg.paragraph(
            svg.span(),
            6,
            "start",
            captions.ofEvent(captions.say(Message.of("Residuals"))),
            Lettering.BOLD);
    if (panels.size() > 2 && !svg.isNarrow()) {
      y =
          Multiples.draw(
              svg,
              y,
              panels.stream().map(Panel::title).toList(),
              (index, span, top) -> plot(svg, panels.get(index), span, top, 130));
    } else {
      for (Panel panel : panels) {
        y = svg.paragraph(svg.span(), y + 6, "start", panel.title(), Lettering.PLAIN);
        y = plot(svg, panel, svg.span(), y + 12, Math.max(130, 0.27 * svg.width()));
      }
    }
    y = svg.paragraph(svg.span(), y + 2, "middle", captions.time(), Lettering.PLAIN);
    y = captions.note(svg, y, Message.of("The line is a local average."));
    return omitted > 0
        ? captions.note(svg, y, Message.of("More panels are not drawn: %s.", omitted))
        : y;
  }

  private double plot(Svg svg, Panel panel, Span span, double top, double height) {
    DoubleSummaryStatistics xs = panel.dots().stream().mapToDouble(Point::x).summaryStatistics();
    DoubleSummaryStatistics ys = panel.dots().stream().mapToDouble(Point::y).summaryStatistics();
    Axis y = Axis.round(Math.min(0, ys.getMin()), Math.max(0, ys.getMax()), top + height, top, 4);
    double last = xs.getMax() > xs.getMin() ? xs.getMax() : xs.getMin() + 1;
    List<Double> ticks = TimeTicks.upTo(xs.getMin(), last, Words.of(unit));
    Axis x =
        new Axis(
            ticks.get(0), last, span.left() + y.gutter(captions::tick), span.right() - 4, ticks);
    Plot plot = new Plot(svg, x.spaced(span, captions::tick), y);
    double bottom = plot.frame(span, captions::tick, captions::tick);
    svg.line(x.from(), y.at(0), x.to(), y.at(0), Svg.MUTED);
    svg.part(
        "dots",
        () ->
            plot.marks(panel.dots(), "m-1.2 0h2.4", Svg.colour(0), 2.4, panels.size() > 2 ? 3 : 4));
    svg.part(
        "smooth", () -> svg.stroke(plot.path(panel.smooth(), false), Svg.colour(1), 2, "none"));
    return bottom;
  }

  private static List<Point> smooth(List<Point> dots) {
    DoubleSummaryStatistics xs = dots.stream().mapToDouble(Point::x).summaryStatistics();
    return IntStream.rangeClosed(0, STEPS)
        .mapToObj(step -> fitted(dots, xs.getMin() + (xs.getMax() - xs.getMin()) * step / STEPS))
        .filter(point -> Double.isFinite(point.y()))
        .toList();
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
