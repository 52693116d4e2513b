package org.riskset.render.chart.period;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.render.chart.period.Measure.Trace;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Plot.Point;
import org.riskset.render.svg.Svg;

/** Draws a series as bars or as a line. An incomplete period is hatched or dashed. */
record TraceShapes(Plot plot, PeriodAxis periods) {
  private static final int WIDEST_BAR = 48;
  private static final double BAR_OPACITY = 0.85;

  /** The narrowest period that is drawn as a bar of its own, in pixels. */
  private static final double LEAST_BAR = 1.5;

  private List<Point> points(Trace trace, int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> new Point(i, trace.values().get(i))).toList();
  }

  void bars(Trace trace) {
    Svg svg = plot.svg();
    double pitch = (plot.x().to() - plot.x().from()) / periods.size();
    double half = Math.min(WIDEST_BAR, pitch < 4 ? pitch : 0.84 * pitch) / 2;
    List<Point> complete = points(trace, 0, periods.complete());
    svg.part(
        "bars",
        trace.series(),
        () -> {
          if (pitch < LEAST_BAR) {
            silhouette(complete);
          } else {
            svg.fill(
                complete.stream()
                    .filter(bar -> bar.y() > 0)
                    .map(bar -> bar(bar, half))
                    .collect(Collectors.joining()),
                Svg.colour(0),
                BAR_OPACITY);
          }
        });
    double last = trace.values().get(periods.size() - 1);
    if (periods.endsIncomplete() && last > 0) {
      double middle = plot.x().at(periods.size() - 1);
      double wide = Math.max(2, half);
      svg.part(
          "incomplete",
          trace.series(),
          () ->
              svg.hatch(
                  middle - wide, plot.y().at(last), middle + wide, plot.y().from(), Svg.colour(0)));
    }
    // Without a sign, a count that is withheld would look like none.
    List<Point> withheld =
        points(trace, 0, periods.size()).stream()
            .filter(bar -> Double.isNaN(bar.y()))
            .map(bar -> new Point(bar.x(), 0))
            .toList();
    svg.part(
        "withheld",
        trace.series(),
        () -> plot.marks(withheld, "m-2 -7l4 4m0 -4l-4 4", Svg.MUTED, 1, 5));
  }

  private String bar(Point bar, double half) {
    double middle = plot.x().at(bar.x());
    return Svg.rectangle(middle - half, plot.y().at(bar.y()), middle + half, plot.y().from());
  }

  private void silhouette(List<Point> bars) {
    List<Point> tops =
        bars.stream().map(bar -> new Point(bar.x(), bar.y() > 0 ? bar.y() : 0)).toList();
    plot.between(
        List.of(new Point(0, 0), new Point(bars.size() - 1, 0)),
        tops,
        false,
        Svg.colour(0),
        BAR_OPACITY);
  }

  /** A line breaks where a value is withheld, and a value between two breaks is a dot. */
  void line(Trace trace, int style) {
    Svg svg = plot.svg();
    String colour = Svg.colour(style);
    List<Point> points = points(trace, 0, periods.complete());
    svg.part(
        "line",
        trace.series(),
        () -> {
          for (int from = 0, to = 0; to <= points.size(); to++) {
            if (to == points.size() || Double.isNaN(points.get(to).y())) {
              svg.stroke(plot.path(points.subList(from, to), false), colour, 2, "none");
              plot.marks(
                  to - from == 1 ? points.subList(from, to) : List.of(), "m-2 0h4", colour, 4, 1);
              from = to + 1;
            }
          }
        });
    List<Point> tail =
        points(trace, Math.max(0, periods.complete() - 1), periods.size()).stream()
            .filter(point -> !Double.isNaN(point.y()))
            .toList();
    if (periods.endsIncomplete() && !Double.isNaN(trace.values().get(periods.size() - 1))) {
      svg.part(
          "incomplete",
          trace.series(),
          () -> {
            svg.stroke(plot.path(tail, false), colour, 1.5, "3 2");
            plot.marks(
                tail.subList(tail.size() - 1, tail.size()),
                "m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0",
                colour,
                1.2,
                1);
          });
    }
  }

  /** The last point that is drawn. */
  Point end(Trace trace) {
    return points(trace, 0, periods.size()).stream()
        .filter(point -> !Double.isNaN(point.y()))
        .reduce((earlier, later) -> later)
        .orElse(new Point(periods.size(), 0));
  }
}
