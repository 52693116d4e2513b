package org.riskset.render.chart;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.chart.Plot.Point;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;

/**
 * Entries by period, and below them the incidence with its thresholds; or else a census or a tally.
 */
final class EpidemicChart {
  private static final int HEIGHT = 150;
  private static final int DWARFING = 4;

  private final Captions captions;
  private final Language language;
  private final Chart.Periods chart;
  private final List<Chart.Periods.Series> parts;
  private final List<PeriodCounts> rows;
  private final Svg svg = new Svg();
  private double top = 8;

  EpidemicChart(Chart.Periods chart, Captions captions) {
    this.chart = chart;
    this.captions = captions;
    language = captions.language();
    parts =
        chart.groups().stream()
            .filter(group -> group.heading().shown())
            .limit(Svg.MOST_SERIES)
            .toList();
    rows = parts.get(0).periods();
  }

  String draw() {
    boolean single = parts.size() == 1;
    boolean rates = !Double.isNaN(parts.get(0).population());
    Set<String> census = rows.get(0).census().keySet();
    Set<String> shares = rows.get(0).shares().keySet();
    if (single && !(census.isEmpty() && shares.isEmpty())) {
      levels(
          "census", census, true, (row, level) -> requireNonNull(row.census().get(level)).value());
      levels("shares", shares, false, (row, level) -> requireNonNull(row.shares().get(level)));
    } else {
      if (single) {
        bars();
      } else if (!rates) {
        groups(row -> row.entries().value(), language.word("entries"));
      }
      if (rates) {
        thresholds(
            groups(
                PeriodCounts::incidence,
                language.say(Message.of("Per 100,000 in %s days", chart.window()))));
      }
    }
    return captions.finish(svg, top, parts.size());
  }

  /** A point for each period, which is NaN where the value is withheld. */
  private static List<Point> series(
      List<PeriodCounts> table, ToDoubleFunction<PeriodCounts> value) {
    return IntStream.range(0, table.size())
        .mapToObj(i -> new Point(i, value.applyAsDouble(table.get(i))))
        .toList();
  }

  private Plot panel(String title, List<String> names, List<List<Point>> all) {
    top = svg.legend(names, top + 12, false) + 8;
    int every = Math.max(1, (rows.size() + 5) / 6);
    List<Double> ticks =
        IntStream.iterate(every / 3, i -> i < rows.size(), i -> i + every)
            .asDoubleStream()
            .boxed()
            .toList();
    Plot plot =
        new Plot(
            svg,
            new Axis(-0.5, rows.size() - 0.5, 76, Svg.WIDTH - 44, ticks),
            Axis.round(0, highest(all), top + HEIGHT, top));
    plot.frame("", i -> language.date(rows.get((int) i).period()), title, language::exact);
    top += HEIGHT + 30;
    return plot;
  }

  private void bars() {
    List<Point> entries = series(rows, row -> row.entries().value());
    Plot plot =
        panel(
            language.word("entries") + " / " + language.word(chart.period()),
            List.of(),
            List.of(entries));
    List<Point> known = entries.stream().filter(point -> point.y() > 0).toList();
    if (rows.size() > Svg.WIDTH / 3) {
      List<Point> all =
          entries.stream()
              .map(point -> new Point(point.x(), point.y() > 0 ? point.y() : 0))
              .toList();
      plot.between(
          all.stream().map(point -> new Point(point.x(), 0)).toList(),
          all,
          true,
          Svg.colour(0),
          0.75);
    } else {
      known.forEach(
          p ->
              svg.box(
                  plot.x().at(p.x() - 0.42),
                  plot.y().at(p.y()),
                  plot.x().at(p.x() + 0.42),
                  plot.y().at(0),
                  Svg.colour(0),
                  0.75));
    }
  }

  @CanIgnoreReturnValue
  private Plot groups(ToDoubleFunction<PeriodCounts> value, String title) {
    return lines(
        title,
        parts.size() == 1 ? List.of() : parts.stream().map(part -> part.heading().group()).toList(),
        parts.stream().map(part -> series(part.periods(), value)).toList());
  }

  /**
   * Draws a line for each level, if there are any. A much larger one may get a panel of its own.
   */
  private void levels(
      String field,
      Set<String> levels,
      boolean maySplit,
      BiFunction<PeriodCounts, String, Double> value) {
    if (levels.isEmpty()) {
      return;
    }
    List<String> names = levels.stream().limit(Svg.MOST_SERIES).toList();
    Function<String, List<Point>> of = name -> series(rows, row -> value.apply(row, name));
    List<String> bySize =
        names.stream()
            .sorted(Comparator.comparingDouble(name -> -highest(List.of(of.apply(name)))))
            .toList();
    // Those at home would flatten those on a ward.
    boolean apart =
        names.size() > 1
            && maySplit
            && highest(List.of(of.apply(bySize.get(0))))
                > DWARFING * highest(List.of(of.apply(bySize.get(1))));
    List<String> rest =
        names.stream().filter(name -> !apart || !name.equals(bySize.get(0))).toList();
    lines(language.word(field), rest, rest.stream().map(of).toList());
    if (apart) {
      lines(Svg.shorten(bySize.get(0), 22), List.of(), List.of(of.apply(bySize.get(0))));
    }
  }

  private static double highest(List<List<Point>> all) {
    return all.stream()
        .flatMap(List::stream)
        .mapToDouble(Point::y)
        .filter(Double::isFinite)
        .max()
        .orElse(1);
  }

  /** A line breaks where a value is withheld. */
  @CanIgnoreReturnValue
  private Plot lines(String title, List<String> names, List<List<Point>> all) {
    Plot plot = panel(title, names, all);
    for (int series = 0; series < all.size(); series++) {
      List<Point> points = all.get(series);
      for (int from = 0, to = 0; to <= points.size(); to++) {
        if (to == points.size() || Double.isNaN(points.get(to).y())) {
          svg.series(plot.path(points.subList(from, to), false), series);
          plot.marks(
              to - from == 1 ? points.subList(from, to) : List.of(),
              "m-2 0h4",
              Svg.colour(series),
              4,
              1);
          from = to + 1;
        }
      }
    }
    return plot;
  }

  private void thresholds(Plot plot) {
    for (double threshold : chart.thresholds()) {
      if (threshold <= plot.y().high()) {
        double y = plot.y().at(threshold);
        svg.stroke("M" + Svg.point(plot.x().from(), y) + "H" + plot.x().to(), "#6b6b6b", 1, "2 4");
        svg.text(plot.x().to() + 4, y + 4, "start", language.number(threshold));
      }
    }
  }
}
