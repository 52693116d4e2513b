package org.riskset.render.chart;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/** A small chart of one patient's measurements of one number. */
public final class TrendChart {
  private static final int WIDTH = 260;
  private static final int PLOT = 56;
  private static final int LONGEST_LABEL = 6;

  private TrendChart() {}

  /** Draws at least two values, by their times in ticks. */
  public static String draw(
      String title,
      NavigableMap<Long, Double> values,
      LongFunction<String> time,
      Language language) {
    DoubleSummaryStatistics range =
        values.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
    DoubleFunction<String> label =
        level ->
            language.exact(level).length() <= LONGEST_LABEL
                ? language.exact(level)
                : language.number(level);
    Svg svg = new Svg(WIDTH);
    double top = svg.paragraph(svg.span(), 3, "start", title, Lettering.PLAIN) + 12;
    double margin = range.getMax() > range.getMin() ? 0 : Math.max(1, Math.abs(range.getMax()));
    Axis y =
        new Axis(
            range.getMin() - margin,
            range.getMax() + margin,
            top + PLOT,
            top,
            Stream.of(range.getMin(), range.getMax()).distinct().toList());
    Span span = svg.span().inset(Math.max(40, y.gutter(label)), 6);
    Axis x =
        new Axis(
            Ticks.toUnits(values.firstKey()),
            Ticks.toUnits(values.lastKey()),
            span.left(),
            span.right(),
            List.of());
    for (double level : y.ticks()) {
      svg.line(x.from(), y.at(level), x.to(), y.at(level), Svg.FAINT);
      svg.text(x.from() - 8, y.at(level) + 4, "end", label.apply(level), Lettering.SMALL);
    }
    List<Plot.Point> points =
        values.entrySet().stream()
            .map(value -> new Plot.Point(Ticks.toUnits(value.getKey()), value.getValue()))
            .toList();
    Plot plot = new Plot(svg, x, y);
    svg.series(plot.path(points, false), 0);
    plot.marks(points, "m-2.5 0h5", Svg.colour(0), 5, 1);
    double under = top + PLOT + 10;
    return svg.finish(
        title,
        4
            + Math.max(
                svg.paragraph(
                    span.column(0, 2, 8),
                    under,
                    "start",
                    time.apply(values.firstKey()),
                    Lettering.SMALL),
                svg.paragraph(
                    span.column(1, 2, 8),
                    under,
                    "end",
                    time.apply(values.lastKey()),
                    Lettering.SMALL)));
  }
}
