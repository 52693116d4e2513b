package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.language.Language;
import org.riskset.render.chart.Plot.Point;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.rows.select.Selection;
import org.riskset.stats.Estimate;

/** Curves with their confidence bands and censor marks, and the numbers at risk under the axis. */
final class CurveChart {
  private static final int MOST_BANDS = 4;
  private static final int HEIGHT = 250;

  private final Chart.Curves chart;
  private final Captions captions;
  private final Language language;
  private final List<Curve> curves;
  private final Svg svg = new Svg();
  private final boolean rising;
  private final boolean steps;

  /** A single group's incidence is stacked on its competing outcomes'. */
  private final boolean stacked;

  CurveChart(Chart.Curves chart, Captions captions) {
    this.chart = chart;
    this.captions = captions;
    language = captions.language();
    curves = chart.curves().stream().limit(Svg.MOST_SERIES).toList();
    rising = chart.direction() == Chart.Curves.Direction.RISING;
    steps = chart.shape() == Chart.Curves.Shape.STEPS;
    stacked =
        curves.get(0).group().isEmpty()
            && !curves.get(0).competing().isEmpty()
            && !chart.atChosenTimes();
  }

  String draw() {
    List<String> names =
        stacked
            ? Stream.concat(
                    Stream.of(captions.event()),
                    curves.get(0).competing().stream().map(Curve.Competing::outcome))
                .toList()
            : curves.stream().map(Curve::group).filter(name -> !name.isEmpty()).toList();
    double top = svg.legend(names, 18, stacked) + 8;
    Plot plot = new Plot(svg, timeAxis(), Axis.round(0, highest(), top + HEIGHT, top));
    plot.frame(captions.timeTitle(), language::number, captions.axis(), language::exact);
    if (stacked) {
      stack(plot, curves.get(0));
    } else {
      IntStream.range(0, curves.size())
          .forEach(series -> curve(plot, curves.get(series).points(), series));
    }
    return captions.finish(svg, numbersAtRisk(plot.x(), top + HEIGHT + 48), curves.size());
  }

  private static List<Point> known(List<Curve.Point> points, ToDoubleFunction<Estimate> figure) {
    return points.stream()
        .map(point -> new Point(point.time(), figure.applyAsDouble(point.value())))
        .filter(point -> Double.isFinite(point.x() + point.y()))
        .toList();
  }

  private DoubleStream all(ToDoubleFunction<Curve.Point> figure) {
    return curves.stream()
        .flatMap(curve -> curve.points().stream())
        .mapToDouble(figure)
        .filter(Double::isFinite);
  }

  private Axis timeAxis() {
    List<Double> ticks = curves.get(0).atRisk().stream().map(Curve.AtRisk::time).toList();
    double first =
        Math.min(
            all(Curve.Point::time).min().orElse(0), ticks.isEmpty() ? earliest() : ticks.get(0));
    double last =
        Math.max(
            all(Curve.Point::time).max().orElse(1),
            ticks.isEmpty() ? first : ticks.get(ticks.size() - 1));
    Axis axis = Axis.exact(first, last, ticks.isEmpty() ? 76 : 124, Svg.WIDTH - 28);
    return ticks.isEmpty()
        ? axis
        : new Axis(axis.low(), axis.high(), axis.from(), axis.to(), ticks);
  }

  private double earliest() {
    return captions.scale() == Selection.Scale.ORIGIN || captions.scale() == Selection.Scale.ENTRY
        ? 0
        : Double.MAX_VALUE;
  }

  private double highest() {
    if (!rising || stacked) {
      return 1;
    }
    double estimate = all(point -> point.value().estimate()).max().orElse(1);
    return Math.min(all(point -> point.value().upper()).max().orElse(estimate), 1.5 * estimate);
  }

  /** A figure's points, after the point at which the curve starts. */
  private List<Point> line(Plot plot, List<Curve.Point> points, ToDoubleFunction<Estimate> figure) {
    List<Point> line = new ArrayList<>(known(points, figure));
    if (chart.shape() != Chart.Curves.Shape.SMOOTH) {
      double start = steps || points.isEmpty() ? plot.x().low() : points.get(0).start();
      line.add(0, new Point(start, rising ? 0 : 1));
    }
    return line;
  }

  private void curve(Plot plot, List<Curve.Point> points, int series) {
    String colour = Svg.colour(series);
    if (chart.atChosenTimes()) {
      // Nothing is known of the curve between chosen times, so each is a mark with its limits.
      plot.marks(known(points, Estimate::estimate), "m-3 0h6", colour, 6, 1);
      for (Curve.Point point : points) {
        List<Point> limits =
            DoubleStream.of(point.value().lower(), point.value().upper())
                .filter(limit -> !Double.isNaN(limit))
                .mapToObj(limit -> new Point(point.time(), limit))
                .toList();
        svg.series(plot.path(limits, false), series);
      }
      return;
    }
    if (curves.size() <= MOST_BANDS) {
      plot.between(
          line(plot, points, Estimate::lower),
          line(plot, points, Estimate::upper),
          steps,
          colour,
          0.13);
    }
    svg.series(plot.path(line(plot, points, Estimate::estimate), steps), series);
    List<Curve.Point> censored =
        points.stream().filter(point -> steps && point.censored() > 0).toList();
    plot.marks(known(censored, Estimate::estimate), "m0 -4v8", colour, 1, 5);
  }

  private void stack(Plot plot, Curve curve) {
    List<List<Curve.Point>> causes =
        Stream.concat(
                Stream.of(curve.points()), curve.competing().stream().map(Curve.Competing::points))
            .toList();
    List<Point> below =
        line(plot, curve.points(), Estimate::estimate).stream()
            .map(p -> new Point(p.x(), 0))
            .toList();
    for (int series = 0; series < causes.size(); series++) {
      List<Point> own = line(plot, causes.get(series), Estimate::estimate);
      List<Point> floor = below;
      below =
          IntStream.range(0, floor.size())
              .mapToObj(i -> new Point(floor.get(i).x(), floor.get(i).y() + own.get(i).y()))
              .toList();
      plot.between(floor, below, true, Svg.colour(series), Svg.shade(series));
      svg.stroke(plot.path(below, true), Svg.colour(series), 1, "none");
    }
  }

  /** Writes the counts under the axis. With many groups it lists only those at risk. */
  private double numbersAtRisk(Axis x, double top) {
    double y = top;
    if (!curves.get(0).atRisk().isEmpty()) {
      y = counts(x, y, "atRisk", Curve.AtRisk::atRisk, false);
      if (curves.size() <= MOST_BANDS) {
        y = counts(x, y, "events", Curve.AtRisk::events, true);
        y = counts(x, y, "censored", Curve.AtRisk::censored, true);
      }
    }
    return y + 12;
  }

  /** Writes one count for each curve, and returns the height at which it ends. */
  private double counts(
      Axis x, double top, String word, ToDoubleFunction<Curve.AtRisk> count, boolean cumulative) {
    boolean several = curves.size() > 1;
    double y = top + (several ? 20 : 0);
    if (several) {
      svg.text(4, y, "start", language.word(word));
    }
    for (Curve curve : curves) {
      y += 16;
      svg.text(
          several ? 14 : 4,
          y,
          "start",
          several ? Svg.shorten(curve.group(), 11) : language.word(word));
      double total = 0;
      for (Curve.AtRisk row : curve.atRisk()) {
        total = count.applyAsDouble(row) + (cumulative ? total : 0);
        svg.text(x.at(row.time()), y, "middle", language.number(total));
      }
    }
    return y;
  }
}
