package org.riskset.render.chart.curve;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.Legend;
import org.riskset.render.chart.layout.Multiples;
import org.riskset.render.chart.layout.Readout;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Plot.Point;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.TimeTicks;

/**
 * Curves with their confidence bands and censor marks, and the numbers at risk under the axis. More
 * groups than can be told apart get a small panel each, on the same scales.
 */
public final class CurveChart implements Drawing {
  private static final int MOST_BANDS = 4;
  private static final int MOST_PANELS = 48;
  private static final int PANEL_HEIGHT = 96;

  /** How many times the highest estimate the axis may reach, to hold a band. */
  private static final double MOST_FLARE = 2.5;

  /** How far apart the groups' marks at one time are set, in pixels. */
  private static final int DODGE = 7;

  private final Chart.Curves chart;
  private final Captions captions;
  private final TimeScale time;
  private final boolean shares;
  private final List<Curve> curves;
  private final List<CurveReadout.Named> series = new ArrayList<>();
  private final List<CurveShapes> shapes;
  private final Axis across;
  private final double highest;

  /** A single group's incidence is stacked on its competing outcomes'. */
  private final boolean stacked;

  /**
   * How the time axis is counted.
   *
   * @param start when follow-up begins, or NaN if patients enter all along the scale
   */
  public record TimeScale(Unit unit, double start) {}

  /** Takes curves whose values are shares of the patients, or else hazards. */
  public CurveChart(Chart.Curves chart, Captions captions, TimeScale time, boolean shares) {
    this.chart = chart;
    this.captions = captions;
    this.time = time;
    this.shares = shares;
    curves = chart.curves().stream().limit(MOST_PANELS).toList();
    Curve first = curves.get(0);
    stacked = first.group().isEmpty() && !first.competing().isEmpty() && !chart.atChosenTimes();
    if (stacked) {
      add(captions.event(), first.points());
      first.competing().forEach(cause -> add(cause.outcome(), cause.points()));
    } else {
      curves.forEach(
          curve -> add(curve.group().isEmpty() ? captions.axis() : curve.group(), curve.points()));
    }
    across = timeAxis();
    double start = Double.isNaN(time.start()) ? across.low() : Math.max(across.low(), time.start());
    shapes = series.stream().map(own -> CurveShapes.of(chart, own.points(), start)).toList();
    highest = highest();
  }

  private void add(String name, List<Curve.Point> points) {
    series.add(
        new CurveReadout.Named(
            new Readout.Series(name, Svg.colour(inPanels() ? 0 : series.size())), points));
  }

  private boolean inPanels() {
    return curves.size() > Svg.MOST_SERIES;
  }

  @Override
  public Readout readout() {
    return new CurveReadout(chart, captions, shares).of(series);
  }

  private DoubleSummaryStatistics range(ToDoubleFunction<Curve.Point> figure) {
    return curves.stream()
        .flatMap(curve -> curve.points().stream())
        .mapToDouble(figure)
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  private Axis timeAxis() {
    DoubleSummaryStatistics range = range(Curve.Point::time);
    List<Double> all = curves.get(0).atRisk().stream().map(Curve.AtRisk::time).toList();
    // Chosen times may end long before follow-up does.
    long needed = all.stream().filter(tick -> tick < range.getMax()).count() + 1;
    List<Double> counted = all.stream().limit(needed).toList();
    range.combine(range(Curve.Point::start));
    counted.forEach(range::accept);
    if (counted.isEmpty() && !Double.isNaN(time.start())) {
      range.accept(time.start());
    }
    double first = range.getCount() == 0 ? 0 : range.getMin();
    double last = range.getMax() > first ? range.getMax() : first + 1;
    List<Double> ticks =
        counted.isEmpty() ? TimeTicks.upTo(first, last, Words.of(time.unit())) : counted;
    return new Axis(first, last, 0, 1, ticks.stream().filter(tick -> tick >= first).toList());
  }

  private double highest() {
    if (chart.direction() == Chart.Curves.Direction.FALLING) {
      return 1;
    }
    if (stacked) {
      return Math.min(1, shapes.stream().mapToDouble(shape -> shape.end().y()).sum());
    }
    // A band that flares where few are left would flatten the curve.
    double estimate = range(point -> point.value().estimate()).getMax();
    double upper = hasBands() ? range(point -> point.value().upper()).getMax() : estimate;
    return Math.max(
        estimate, chart.atChosenTimes() ? upper : Math.min(upper, MOST_FLARE * estimate));
  }

  private Axis valueAxis(double bottom, double top) {
    return Axis.round(0, highest, bottom, top, inPanels() ? 4 : 5);
  }

  private String valueTick(double value) {
    return shares ? captions.percentTick(value) : captions.tick(value);
  }

  @Override
  public double draw(Svg svg) {
    String title =
        captions.ofEvent(
            stacked
                ? captions.say(Message.of("Cumulative incidence of each outcome, stacked"))
                : captions.axis());
    double top = svg.paragraph(svg.span(), 6, "start", title, Lettering.BOLD);
    RiskRows counts = new RiskRows(svg, curves, captions.language());
    double bottom = inPanels() ? panels(svg, counts, top) : together(svg, counts, top);
    bottom = captions.notes(svg, bottom, notes(counts));
    return captions.noteOmitted(svg, bottom, chart.curves().size() - curves.size());
  }

  private boolean hasBands() {
    return (inPanels() || chart.atChosenTimes() || curves.size() <= MOST_BANDS)
        && range(point -> point.value().upper()).getCount() > 0;
  }

  private List<Message> notes(RiskRows counts) {
    List<Message> notes = new ArrayList<>();
    if (!stacked && hasBands()) {
      notes.add(
          chart.atChosenTimes()
              ? Message.of("Bars: %s.", captions.limits())
              : Message.of("Shaded: %s.", captions.limits()));
      if (range(point -> point.value().upper()).getMax() > valueAxis(0, 1).high()) {
        notes.add(Message.of("A band goes beyond the top of the axis."));
      }
    }
    if (!stacked
        && !chart.atChosenTimes()
        && shapes.stream().anyMatch(shape -> !shape.censored().isEmpty())) {
      notes.add(Message.of("Marks: censored."));
    }
    if (inPanels() && !counts.isEmpty()) {
      notes.add(Message.of("Grey rows: patients at risk."));
    }
    return notes;
  }

  private double together(Svg svg, RiskRows counts, double start) {
    double height = Math.max(180, Math.min(340, 0.37 * svg.width()));
    Legend legend = legend();
    double ends = chart.atChosenTimes() ? 0 : legend.roomAtEnds(svg, height);
    double top = (ends > 0 ? start : legend.above(svg, start)) + 14;
    Axis y = valueAxis(top + height, top);
    double labels = counts.gutter() == 0 ? 0 : counts.gutter() + counts.width(across.low()) / 2;
    double dodged = chart.atChosenTimes() ? DODGE * curves.size() / 2.0 : 0;
    Span span =
        svg.span().inset(Math.max(y.gutter(this::valueTick), labels), Math.max(ends, 8 + dodged));
    Plot plot = new Plot(svg, spaced(span, svg.span(), counts), y);
    double under = plot.frame(svg.span(), captions::tick, this::valueTick);
    List<Integer> all = IntStream.range(0, shapes.size()).boxed().toList();
    List<Point> last = stacked ? stack(plot) : lines(plot, all);
    if (ends > 0) {
      legend.atEnds(plot, last);
    }
    svg.probe(plot.x(), top, top + height, all);
    return counts.draw(
        plot.x(), svg.paragraph(span, under + 2, "middle", captions.time(), Lettering.PLAIN));
  }

  private Legend legend() {
    return new Legend(
        IntStream.range(0, stacked || !curves.get(0).group().isEmpty() ? series.size() : 0)
            .mapToObj(i -> new Legend.Key(i, series.get(i).series().name(), i))
            .toList(),
        stacked ? Legend.Sample.AREA : Legend.Sample.DASHED_LINE);
  }

  /** Lays the time axis along a span, with the ticks at which a label and the counts have room. */
  private Axis spaced(Span span, Span within, RiskRows counts) {
    return across
        .along(span.left(), span.right())
        .spaced(
            within,
            tick -> Math.max(Lettering.SMALL.width(captions.tick(tick)), counts.width(tick)),
            Math.max(0, across.ticks().indexOf(0.0)));
  }

  private double panels(Svg svg, RiskRows counts, double start) {
    double bottom =
        Multiples.draw(
            svg,
            start,
            curves.stream().map(Curve::group).toList(),
            (index, span, top) -> {
              Axis y = valueAxis(top + PANEL_HEIGHT, top);
              Plot plot =
                  new Plot(svg, spaced(span.inset(y.gutter(this::valueTick), 4), span, counts), y);
              double under = plot.frame(span, captions::tick, this::valueTick);
              lines(plot, List.of(index));
              svg.probe(plot.x(), top, top + PANEL_HEIGHT, List.of(index));
              return counts.drawUnder(curves.get(index), plot.x(), span, under + 1);
            });
    return svg.paragraph(svg.span(), bottom + 6, "middle", captions.time(), Lettering.PLAIN);
  }

  /** Draws some of the curves, and returns their ends. */
  @CanIgnoreReturnValue
  private List<Point> lines(Plot plot, List<Integer> some) {
    if (chart.atChosenTimes()) {
      for (int style = 0; style < some.size(); style++) {
        double shift = DODGE * (style - (some.size() - 1) / 2.0);
        Axis x = plot.x().along(plot.x().from() + shift, plot.x().to() + shift);
        shapes
            .get(some.get(style))
            .drawMarks(new Plot(plot.svg(), x, plot.y()), some.get(style), style);
      }
    } else {
      if (some.size() <= MOST_BANDS) {
        some.forEach(index -> shapes.get(index).drawBand(plot, index, some.indexOf(index)));
      }
      some.forEach(index -> shapes.get(index).drawLine(plot, index, some.indexOf(index)));
    }
    return some.stream().map(index -> shapes.get(index).end()).toList();
  }

  /** Draws each outcome's area on those before, and returns the middle of each at its end. */
  private List<Point> stack(Plot plot) {
    List<Point> middles = new ArrayList<>();
    List<Point> below =
        shapes.get(0).line().stream().map(point -> new Point(point.x(), 0)).toList();
    for (int index = 0; index < shapes.size(); index++) {
      int style = index;
      List<Point> own = shapes.get(index).line();
      List<Point> floor = below;
      List<Point> roof =
          IntStream.range(0, floor.size())
              .mapToObj(i -> new Point(floor.get(i).x(), floor.get(i).y() + own.get(i).y()))
              .toList();
      plot.svg()
          .part(
              "area",
              index,
              () -> plot.between(floor, roof, true, Svg.colour(style), Svg.shade(style)));
      plot.svg()
          .part(
              "line",
              index,
              () -> plot.svg().stroke(plot.path(roof, true), Svg.colour(style), 1, "none"));
      Point end = roof.get(roof.size() - 1);
      middles.add(new Point(end.x(), end.y() - shapes.get(index).end().y() / 2));
      below = roof;
    }
    return middles;
  }
}
