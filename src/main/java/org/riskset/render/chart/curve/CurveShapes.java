package org.riskset.render.chart.curve;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Plot.Point;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.stats.Estimate;

/**
 * One curve's line, band and censor marks, worked out once for every width.
 *
 * @param stretches the line, broken where it has no estimate
 * @param bands the stretches over which both limits exist
 */
record CurveShapes(
    boolean steps,
    List<Point> line,
    List<List<Point>> stretches,
    List<Band> bands,
    List<Point> censored) {
  record Band(List<Point> lower, List<Point> upper) {}

  /** Shapes the points of a curve whose follow-up begins at {@code start}. */
  static CurveShapes of(Chart.Curves chart, List<Curve.Point> points, double start) {
    boolean steps = chart.shape() == Chart.Curves.Shape.STEPS;
    List<Curve.Point> all = new ArrayList<>(points);
    if (chart.shape() != Chart.Curves.Shape.SMOOTH && !chart.atChosenTimes() && !points.isEmpty()) {
      double first = chart.direction() == Chart.Curves.Direction.RISING ? 0 : 1;
      all.add(
          0,
          Curve.Point.at(
              steps ? start : points.get(0).start(), new Estimate(first, 0, first, first), 0));
    }
    all.removeIf(point -> !Double.isFinite(point.time()));
    return new CurveShapes(
        steps,
        estimates(all.stream()),
        stretches(all, steps),
        bands(all, steps),
        estimates(all.stream().filter(point -> steps && point.censored() > 0)));
  }

  private static List<Point> estimates(Stream<Curve.Point> points) {
    return points
        .map(point -> new Point(point.time(), point.value().estimate()))
        .filter(point -> Double.isFinite(point.y()))
        .toList();
  }

  /** A step holds until the next row, even if that one has no estimate. */
  private static List<List<Point>> stretches(List<Curve.Point> points, boolean steps) {
    List<List<Point>> stretches = new ArrayList<>();
    List<Point> open = new ArrayList<>();
    for (Curve.Point point : points) {
      if (Double.isFinite(point.value().estimate())) {
        open.add(new Point(point.time(), point.value().estimate()));
      } else if (!open.isEmpty()) {
        if (steps) {
          open.add(new Point(point.time(), open.get(open.size() - 1).y()));
        }
        stretches.add(open);
        open = new ArrayList<>();
      }
    }
    stretches.add(open);
    return stretches;
  }

  /** A step's limits hold until the next step, even if that one has none. */
  private static List<Band> bands(List<Curve.Point> points, boolean steps) {
    List<Band> bands = new ArrayList<>();
    Curve.Point before = null;
    for (Curve.Point point : points) {
      boolean known = Double.isFinite(point.value().lower() + point.value().upper());
      if (known && before == null) {
        bands.add(new Band(new ArrayList<>(), new ArrayList<>()));
      }
      Curve.Point holding = known ? point : steps ? before : null;
      if (holding != null) {
        Band band = bands.get(bands.size() - 1);
        band.lower().add(new Point(point.time(), holding.value().lower()));
        band.upper().add(new Point(point.time(), holding.value().upper()));
      }
      before = known ? point : null;
    }
    return bands;
  }

  /**
   * A curve that falls to 0 with its last patient is named at its last level, which is its rank.
   */
  Point end() {
    if (line.isEmpty()) {
      return new Point(Double.MAX_VALUE, 0);
    }
    Point last = line.get(line.size() - 1);
    return steps && last.y() == 0 && line.size() > 1
        ? new Point(last.x(), line.get(line.size() - 2).y())
        : last;
  }

  void drawBand(Plot plot, int series, int style) {
    plot.svg()
        .part(
            "band",
            series,
            () ->
                bands.forEach(
                    band ->
                        plot.between(band.lower(), band.upper(), steps, Svg.colour(style), 0.14)));
  }

  void drawLine(Plot plot, int series, int style) {
    String path =
        stretches.stream().map(own -> plot.path(own, steps)).collect(Collectors.joining());
    plot.svg().part("line", series, () -> plot.svg().series(path, style));
    plot.svg()
        .part("censored", series, () -> plot.marks(censored, "m0 -3v6", Svg.colour(style), 0.8, 5));
  }

  /** Nothing is known of a curve between chosen times, so each is a mark with its limits. */
  void drawMarks(Plot plot, int series, int style) {
    Svg svg = plot.svg();
    StringBuilder limits = new StringBuilder();
    for (Band band : bands) {
      for (int i = 0; i < band.lower().size(); i++) {
        limits.append(plot.path(List.of(band.lower().get(i), band.upper().get(i)), false));
      }
    }
    svg.part("limits", series, () -> svg.series(limits.toString(), style));
    svg.part("marks", series, () -> plot.marks(line, "m-3 0h6", Svg.colour(style), 6, 1));
  }
}
