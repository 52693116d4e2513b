package org.riskset.render.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.Forest.Line;

/**
 * One estimate a line, with its limits: ratios on a logarithmic axis, other figures on a plain one.
 */
final class ForestChart {
  private static final int MOST_LINES = 80;
  private static final int ROW = 24;

  private ForestChart() {}

  static String draw(Chart.Forest chart, Captions captions) {
    List<Line> all = chart.lines();
    boolean ratios = chart.ratios();
    String title = captions.language().word(chart.axis());
    List<Line> lines = all.stream().limit(MOST_LINES).toList();
    Language language = captions.language();
    DoubleUnaryOperator scale = ratios ? Math::log10 : value -> value;
    Axis x =
        axis(
            lines.stream()
                .flatMapToDouble(
                    line -> DoubleStream.of(line.estimate(), line.lower(), line.upper()))
                .map(scale)
                .filter(Double::isFinite),
            ratios);
    Svg svg = new Svg();
    double bottom = ROW * lines.size() + 16;
    svg.stroke("M" + Svg.point(x.at(0), 6) + "V" + bottom, Svg.INK, 1, "3 3");
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      double y = 18 + ROW * i;
      svg.text(6, y + 4, "start", Svg.shorten(label(line), 29));
      String limits =
          Double.isNaN(line.lower())
              ? ""
              : " (" + language.number(line.lower()) + " – " + language.number(line.upper()) + ")";
      svg.text(Svg.WIDTH - 6, y + 4, "end", language.number(line.estimate()) + limits);
      if (!Double.isNaN(line.lower() + line.upper())) {
        svg.series(
            "M"
                + Svg.point(x.at(scale.applyAsDouble(line.lower())), y)
                + "L"
                + Svg.point(x.at(scale.applyAsDouble(line.upper())), y),
            0);
      }
      if (!Double.isNaN(line.estimate())) {
        double at = x.at(scale.applyAsDouble(line.estimate()));
        svg.box(at - 4, y - 4, at + 4, y + 4, Svg.colour(0), 1);
      }
    }
    String caption =
        all.size() > lines.size()
            ? language.say(Message.of("%s: the first %s", title, lines.size()))
            : title;
    Plot.bottomAxis(
        svg,
        x,
        bottom,
        caption,
        tick ->
            language.exact(
                ratios
                    ? new BigDecimal(Math.pow(10, tick), new MathContext(2)).doubleValue()
                    : tick));
    return svg.finish(captions.title(), bottom + 50);
  }

  private static String label(Line line) {
    return line.labels().stream().filter(text -> !text.isEmpty()).collect(Collectors.joining(": "));
  }

  private static Axis axis(DoubleStream values, boolean ratios) {
    var range = DoubleStream.concat(values, DoubleStream.of(0)).summaryStatistics();
    if (!ratios) {
      return Axis.round(range.getMin(), range.getMax(), 220, 520);
    }
    double low = Math.max(-3, Math.min(range.getMin(), -0.31));
    double high = Math.min(3, Math.max(range.getMax(), 0.31));
    List<Double> ticks =
        IntStream.rangeClosed(-3, 3)
            .boxed()
            .flatMap(
                power ->
                    (high - low > 2.2 ? Stream.of(1) : Stream.of(1, 2, 5))
                        .map(digit -> power + Math.log10(digit)))
            .filter(tick -> tick >= low && tick <= high)
            .toList();
    return new Axis(low, high, 220, 520, ticks);
  }
}
