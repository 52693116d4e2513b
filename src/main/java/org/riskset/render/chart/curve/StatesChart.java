package org.riskset.render.chart.curve;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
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

/**
 * The shares of patients in each state, stacked to 100%, in a panel for each group. A diagram of
 * the moves between the states follows.
 */
public final class StatesChart implements Drawing {
  private static final int MOST_PANELS = 24;
  private static final int MOST_COUNTED_STATES = 4;
  private static final int WIDEST_BAR = 36;
  private static final Lettering HEADING = new Lettering(12, true, Svg.INK);

  private final Chart.States chart;
  private final Captions captions;
  private final List<Chart.States.Stack> groups;
  private final int states;
  private final Axis across;

  public StatesChart(Chart.States chart, Captions captions) {
    this.chart = chart;
    this.captions = captions;
    groups = chart.groups().stream().limit(MOST_PANELS).toList();
    states = chart.labels().size();
    across = timeAxis();
  }

  private Axis timeAxis() {
    DoubleSummaryStatistics range =
        groups.stream()
            .flatMap(group -> group.shares().get(0).points().stream())
            .mapToDouble(Curve.Point::time)
            .summaryStatistics();
    List<Double> all = groups.get(0).followed().atRisk().stream().map(Curve.AtRisk::time).toList();
    // Chosen times may end long before follow-up does.
    List<Double> ticks =
        all.stream().limit(all.stream().filter(tick -> tick < range.getMax()).count() + 1).toList();
    ticks.forEach(range::accept);
    double first = range.getMin();
    return new Axis(first, range.getMax() > first ? range.getMax() : first + 1, 0, 1, ticks);
  }

  @Override
  public Readout readout() {
    List<CurveReadout.Named> series = new ArrayList<>();
    for (Chart.States.Stack group : groups) {
      for (int state = 0; state < states; state++) {
        series.add(
            new CurveReadout.Named(
                new Readout.Series(chart.labels().get(state), Svg.colour(state)),
                group.shares().get(state).points()));
      }
    }
    Chart.Curves steps =
        new Chart.Curves(
            Chart.Curves.Shape.STEPS,
            Chart.Curves.Direction.RISING,
            chart.atChosenTimes(),
            List.of(groups.get(0).followed()));
    return new CurveReadout(steps, captions, true).of(series);
  }

  @Override
  public double draw(Svg svg) {
    String title = captions.say(Message.of("Share of patients in each state, stacked"));
    double top = svg.paragraph(svg.span(), 6, "start", title, Lettering.BOLD);
    Legend legend =
        new Legend(
            IntStream.range(0, states)
                .mapToObj(state -> new Legend.Key(state, chart.labels().get(state), state))
                .toList(),
            Legend.Sample.AREA);
    RiskRows counts =
        new RiskRows(
            svg, groups.stream().map(Chart.States.Stack::followed).toList(), captions.language());
    double bottom =
        groups.get(0).followed().group().isEmpty()
            ? alone(svg, counts, legend.above(svg, top) + 14)
            : panels(svg, counts, legend.above(svg, top));
    bottom = captions.notes(svg, bottom, notes());
    bottom = captions.noteOmitted(svg, bottom, chart.groups().size() - groups.size());
    return new MovesDiagram(svg, chart, captions).draw(bottom + 16);
  }

  private List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    notes.add(
        countsEachState()
            ? Message.of("Those at risk are counted just before the moves at that time.")
            : Message.of("Grey rows: patients at risk."));
    if (states > Svg.MOST_SERIES) {
      notes.add(
          Message.of("Colours repeat: the states are stacked in their order, from the bottom."));
    }
    return notes;
  }

  private boolean countsEachState() {
    return groups.get(0).followed().group().isEmpty() && chart.living() <= MOST_COUNTED_STATES;
  }

  private double alone(Svg svg, RiskRows counts, double top) {
    double height = Math.max(180, Math.min(340, 0.37 * svg.width()));

    Plot plot = plot(svg, svg.span(), 8, top, height, counts);
    double under = plot.frame(svg.span(), captions::tick, captions::percentTick);
    stack(plot, 0);
    Span span = new Span(plot.x().from(), plot.x().to());
    under = svg.paragraph(span, under + 2, "middle", captions.time(), Lettering.PLAIN) + 4;
    if (!countsEachState()) {
      return counts.drawUnder(groups.get(0).followed(), plot.x(), svg.span(), under);
    }
    under = svg.paragraph(svg.span(), under, "start", captions.language().word("atRisk"), HEADING);
    for (int state = 0; state < chart.living(); state++) {
      Lettering style = Lettering.SMALL.in(Svg.colour(state));
      under = svg.paragraph(svg.span(), under + 2, "start", chart.labels().get(state), style);
      under = counts.drawUnder(groups.get(0).shares().get(state), plot.x(), svg.span(), under + 1);
    }
    return under;
  }

  private double panels(Svg svg, RiskRows counts, double start) {
    int most = Math.max(1, svg.width() / 220);
    int columns = groups.size() == 4 && most == 3 ? 2 : Math.min(groups.size(), most);
    double height = Math.max(120, Math.min(240, 0.55 * svg.width() / columns));
    double bottom =
        Multiples.draw(
            svg,
            start,
            columns,
            groups.stream().map(group -> group.followed().group()).toList(),
            (index, span, top) -> {
              Plot plot = plot(svg, span, 4, top, height, counts);
              double under = plot.frame(span, captions::tick, captions::percentTick);
              stack(plot, index);
              return counts.drawUnder(groups.get(index).followed(), plot.x(), span, under + 1);
            });
    return svg.paragraph(svg.span(), bottom + 6, "middle", captions.time(), Lettering.PLAIN);
  }

  private Plot plot(
      Svg svg, Span within, double right, double top, double height, RiskRows counts) {
    Axis y = new Axis(0, 1, top + height, top, List.of(0.0, 0.25, 0.5, 0.75, 1.0));
    double bars = chart.atChosenTimes() ? WIDEST_BAR / 2.0 : 0;
    Span span = within.inset(y.gutter(captions::percentTick), Math.max(right, bars));
    Axis x =
        across
            .along(span.left(), span.right())
            .spaced(
                within,
                tick -> Math.max(Lettering.SMALL.width(captions.tick(tick)), counts.width(tick)),
                Math.max(0, across.ticks().indexOf(0.0)));
    return new Plot(svg, x, y);
  }

  /** Draws each state's area on those before. */
  private void stack(Plot plot, int group) {
    List<Point> below = List.of();
    for (int state = 0; state < states; state++) {
      int style = state;
      List<Point> own =
          groups.get(group).shares().get(state).points().stream()
              .map(point -> new Point(point.time(), point.value().estimate()))
              .filter(point -> Double.isFinite(point.y()))
              .toList();
      List<Point> floor = state > 0 ? below : own.stream().map(at -> new Point(at.x(), 0)).toList();
      List<Point> roof =
          IntStream.range(0, own.size())
              .mapToObj(i -> new Point(own.get(i).x(), floor.get(i).y() + own.get(i).y()))
              .toList();
      plot.svg().part("area", state, () -> area(plot, floor, roof, style));

      below = roof;
    }
    List<Integer> series = IntStream.range(group * states, (group + 1) * states).boxed().toList();
    plot.svg().probe(plot.x(), plot.y().to(), plot.y().from(), series);
  }

  /** Nothing is known of the shares between chosen times, so each of those is a bar. */
  private void area(Plot plot, List<Point> floor, List<Point> roof, int style) {
    if (!chart.atChosenTimes()) {
      plot.between(floor, roof, true, Svg.colour(style), Svg.shade(style));
      // A white edge parts pale neighbours, and draws nothing of a state that is empty.
      plot.svg().stroke(plot.path(floor, true), Svg.PAPER, 0.5, "none");
      return;
    }
    double half = WIDEST_BAR / 2.0;
    for (int i = 1; i < roof.size(); i++) {
      half =
          Math.min(half, 0.45 * (plot.x().at(roof.get(i).x()) - plot.x().at(roof.get(i - 1).x())));
    }
    StringBuilder bars = new StringBuilder();
    for (int i = 0; i < roof.size(); i++) {
      double x = plot.x().at(roof.get(i).x());
      bars.append(
          Svg.rectangle(
              Math.max(plot.x().from(), x - half),
              plot.y().at(roof.get(i).y()),
              x + half,
              plot.y().at(floor.get(i).y())));
    }
    plot.svg().fill(bars.toString(), Svg.colour(style), Svg.shade(style));
  }
}
