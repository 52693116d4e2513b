package org.riskset.render.chart;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;

/** A small chart of one patient's measurements of one number. */
public final class TrendChart {
  private static final int WIDTH = 260;
  private static final int HEIGHT = 118;
  private static final int LEFT = 56;
  private static final int TOP = 32;
  private static final int BOTTOM = 88;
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
    Axis x =
        new Axis(
            Ticks.toUnits(values.firstKey()),
            Ticks.toUnits(values.lastKey()),
            LEFT,
            WIDTH - 10,
            List.of());
    double margin = range.getMax() > range.getMin() ? 0 : Math.max(1, Math.abs(range.getMax()));
    Axis y = new Axis(range.getMin() - margin, range.getMax() + margin, BOTTOM, TOP, List.of());
    Svg svg = new Svg();
    svg.text(2, 15, "start", Svg.shorten(title, 36));
    for (double level : new TreeSet<>(List.of(range.getMin(), range.getMax()))) {
      svg.line(x.from(), y.at(level), x.to(), y.at(level), Svg.FAINT);
      String exact = language.exact(level);
      svg.text(
          LEFT - 8,
          y.at(level) + 4,
          "end",
          exact.length() <= LONGEST_LABEL ? exact : language.number(level));
    }
    StringJoiner line = new StringJoiner("L", "M", "");
    values.forEach(
        (at, value) -> {
          double across = x.at(Ticks.toUnits(at));
          double up = y.at(value);
          line.add(Svg.point(across, up));
          svg.box(across - 2.5, up - 2.5, across + 2.5, up + 2.5, Svg.colour(0), 1);
        });
    svg.series(line.toString(), 0);
    svg.text(x.from(), HEIGHT - 8, "start", time.apply(values.firstKey()));
    svg.text(x.to(), HEIGHT - 8, "end", time.apply(values.lastKey()));
    return svg.finish(title, WIDTH, HEIGHT);
  }
}
