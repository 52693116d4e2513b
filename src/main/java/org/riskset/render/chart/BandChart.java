package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.Multiples;
import org.riskset.render.chart.layout.RatioAxis;
import org.riskset.render.chart.layout.Readout;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Plot.Point;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.Bands.Band;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.TimeTicks;
import org.riskset.stats.Estimate;

/**
 * Ratios along a variable or over time, each with its band, on a logarithmic axis. The forest plot
 * of the model's other terms follows them.
 */
final class BandChart implements Drawing {
  private static final int MOST_PANELS = 12;
  private static final int FARTHEST = 4;
  private static final int LEAST_HEIGHT = 150;
  private static final double BAND = 0.18;

  private final Chart.Bands chart;
  private final Captions captions;
  private final Unit unit;
  private final List<Band> panels;

  BandChart(Chart.Bands chart, Captions captions, Unit unit) {
    this.chart = chart;
    this.captions = captions;
    this.unit = unit;
    panels = chart.panels().stream().limit(MOST_PANELS).toList();
  }

  @Override
  public double draw(Svg svg) {
    String heading =
        captions.say(Message.of("Ratios with their %s, on a logarithmic scale", captions.limits()));
    double y = svg.paragraph(svg.span(), 6, "start", captions.ofEvent(heading), Lettering.BOLD);
    if (panels.size() > 2 && !svg.isNarrow()) {
      y =
          Multiples.draw(
              svg,
              y,
              panels.stream().map(BandChart::title).toList(),
              (index, span, top) -> plot(svg, index, span, top, LEAST_HEIGHT));
    } else {
      double height = Math.max(LEAST_HEIGHT, svg.width() * (panels.size() == 1 ? 0.36 : 0.26));
      for (int index = 0; index < panels.size(); index++) {
        y = svg.paragraph(svg.span(), y + 8, "start", title(panels.get(index)), Lettering.PLAIN);
        y = plot(svg, index, svg.span(), y + 12, height);
      }
    }
    y = captions.notes(svg, y, notes());
    Chart.Forest others = chart.others();
    return others == null
        ? captions.noteOmitted(svg, y, 0)
        : new ForestChart(others, captions).draw(svg, y + 20);
  }

  private static String title(Band panel) {
    return (panel.group().isEmpty() ? "" : panel.group() + " · ") + panel.title();
  }

  private List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    if (panels.stream().anyMatch(panel -> !panel.knots().isEmpty())) {
      notes.add(Message.of("The square is the reference, and the triangles are the knots."));
    }
    if (panels.stream().anyMatch(this::isCut)) {
      notes.add(Message.of("Some figures lie beyond the axis, and are drawn at its edge."));
    }
    if (chart.panels().size() > panels.size()) {
      notes.add(
          Message.of("More panels are not drawn: %s.", chart.panels().size() - panels.size()));
    }
    return notes;
  }

  /**
   * The panels along one variable, or along time, share their scale, so that they can be compared.
   */
  private Axis ratios(Band panel) {
    return RatioAxis.around(
        panels.stream()
            .filter(other -> other.axis().equals(panel.axis()))
            .flatMap(other -> other.points().stream().map(Curve.Point::value))
            .toList(),
        FARTHEST);
  }

  private boolean isCut(Band panel) {
    Axis axis = ratios(panel);
    return panel.points().stream()
        .map(Curve.Point::value)
        .flatMapToDouble(own -> DoubleStream.of(own.estimate(), own.lower(), own.upper()))
        .map(Math::log10)
        .anyMatch(place -> place < axis.low() || place > axis.high());
  }

  private Axis across(Band panel, double left, double right) {
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                panel.points().stream()
                    .flatMapToDouble(at -> DoubleStream.of(at.start(), at.time())),
                DoubleStream.of(panel.reference()))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (!panel.axis().isEmpty()) {
      return Axis.exact(range.getMin(), range.getMax(), left, right);
    }
    double last = range.getMax() > range.getMin() ? range.getMax() : range.getMin() + 1;
    List<Double> ticks = TimeTicks.upTo(range.getMin(), last, Words.of(unit));
    return new Axis(ticks.get(0), last, left, right, ticks);
  }

  private double plot(Svg svg, int index, Span span, double top, double height) {
    Band panel = panels.get(index);
    DoubleFunction<String> ratio = tick -> captions.tick(RatioAxis.ratioAt(tick));
    Axis y = RatioAxis.upright(ratios(panel), top + height, top);
    Axis x = across(panel, span.left() + y.gutter(ratio), span.right() - 6);
    Plot plot = new Plot(svg, x.spaced(span, captions::tick), y);
    double under = plot.frame(span, captions::tick, ratio);
    svg.line(x.from(), y.at(0), x.to(), y.at(0), Svg.MUTED);
    for (List<Curve.Point> piece : pieces(panel)) {
      if (!Double.isNaN(piece.get(0).value().lower())) {
        svg.part(
            "band",
            index,
            () ->
                plot.between(
                    line(piece, Estimate::lower),
                    line(piece, Estimate::upper),
                    false,
                    Svg.colour(0),
                    BAND));
      }
      svg.part(
          "ratio", index, () -> svg.series(plot.path(line(piece, Estimate::estimate), false), 0));
    }
    marks(plot, panel);
    svg.probe(x, top, top + height, List.of(index));
    return svg.paragraph(
        new Span(x.from(), x.to()), under + 2, "middle", axisTitle(panel), Lettering.PLAIN);
  }

  private String axisTitle(Band panel) {
    return panel.axis().isEmpty() ? captions.time() : panel.axis();
  }

  /** A curve is one piece. Each period that has a ratio is a level piece of its own. */
  private static List<List<Curve.Point>> pieces(Band panel) {
    if (Double.isNaN(panel.points().get(0).start())) {
      return List.of(panel.points());
    }
    return panel.points().stream()
        .filter(period -> !Double.isNaN(period.value().estimate()))
        .map(period -> List.of(Curve.Point.at(period.start(), period.value(), 0), period))
        .toList();
  }

  private static List<Point> line(List<Curve.Point> points, ToDoubleFunction<Estimate> part) {
    return points.stream()
        .map(at -> new Point(at.time(), Math.log10(part.applyAsDouble(at.value()))))
        .toList();
  }

  private static void marks(Plot plot, Band panel) {
    if (panel.knots().isEmpty()) {
      return;
    }
    Svg svg = plot.svg();
    String knots =
        panel.knots().stream()
            .map(knot -> "M" + Svg.point(plot.x().at(knot), plot.y().from() - 8) + "l4 8h-8Z")
            .collect(Collectors.joining());
    svg.part("knots", () -> svg.fill(knots, Svg.MUTED, 1));
    double x = plot.x().at(panel.reference());
    double y = plot.y().at(0);
    svg.part(
        "reference",
        () ->
            svg.outlined(
                Svg.rectangle(x - 3.5, y - 3.5, x + 3.5, y + 3.5), Svg.PAPER, Svg.colour(0), 1.2));
  }

  /** The panels differ in their axes, so each stop has a value for its own panel alone. */
  @Override
  public Readout readout() {
    List<Readout.Stop> stops = new ArrayList<>();
    for (int index = 0; index < panels.size(); index++) {
      for (Curve.Point point : panels.get(index).points()) {
        stops.add(stop(index, point));
      }
    }
    return new Readout(
        panels.stream().map(panel -> new Readout.Series(title(panel), Svg.colour(0))).toList(),
        stops,
        captions.say(Message.of("In brackets: %s", captions.limits())));
  }

  private Readout.Stop stop(int index, Curve.Point point) {
    Language language = captions.language();
    Estimate value = point.value();
    Rounded ratio = Rounded.ratio(language, value.estimate(), value.lower(), value.upper());
    List<String> values = new ArrayList<>(Collections.nCopies(panels.size(), ""));
    values.set(index, captions.withLimits(ratio.estimate(), ratio.lower(), ratio.upper()));
    boolean period = !Double.isNaN(point.start());
    String end = language.number(point.time());
    return new Readout.Stop(
        period ? (point.start() + point.time()) / 2 : point.time(),
        axisTitle(panels.get(index))
            + ": "
            + (period
                ? captions.say(Message.of("%s to %s", language.number(point.start()), end))
                : end),
        values);
  }
}
