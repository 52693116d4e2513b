package org.riskset.render.chart.period;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.Legend;
import org.riskset.render.chart.layout.Multiples;
import org.riskset.render.chart.layout.Readout;
import org.riskset.render.chart.period.Measure.Trace;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;

/**
 * Counts and rates by calendar period. A few series share a plot, more get a small panel each, and
 * very many a heat map.
 */
public final class PeriodChart implements Drawing {
  private static final int MOST_PANELS = 16;
  private static final int PANEL_HEIGHT = 76;
  private static final int CHARACTERS = 6;

  private final Chart.Periods chart;
  private final Captions captions;
  private final List<Measure> measures;
  private final PeriodAxis periods;

  public PeriodChart(Chart.Periods chart, Captions captions, ResultLabels labels) {
    this.chart = chart;
    this.captions = captions;
    measures = Measures.of(chart, labels);
    List<PeriodCounts> rows =
        chart.groups().stream()
            .filter(group -> group.heading().shown())
            .findFirst()
            .orElseThrow()
            .periods();
    periods =
        new PeriodAxis(
            rows.stream().map(PeriodCounts::period).toList(),
            (int) rows.stream().filter(PeriodCounts::isComplete).count(),
            captions.language());
  }

  @Override
  public double draw(Svg svg) {
    double y = -4;
    int undrawn = 0;
    for (Measure measure : measures) {
      y = svg.paragraph(svg.span(), y + 10, "start", measure.title(), Lettering.BOLD);
      if (measure.isOverlaid()) {
        y = together(svg, measure, y);
      } else if (measure.traces().size() <= MOST_PANELS) {
        y = panels(svg, measure, y);
      } else {
        y = new HeatMap(svg, measure, periods, captions).draw(y);
        undrawn += Math.max(0, measure.traces().size() - HeatMap.MOST_ROWS);
      }
    }
    y = captions.notes(svg, y, notes());
    if (undrawn > 0) {
      y =
          captions.note(
              svg, y, Message.of("Only the %s that reach highest are drawn.", HeatMap.MOST_ROWS));
    }
    return captions.noteOmitted(svg, y, undrawn);
  }

  private List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    notes.add(Message.of("%s to %s.", periods.starts().get(0), chart.until()));
    if (!chart.period().equals("day")) {
      notes.add(Message.of("Each period is dated by its first day."));
    }
    if (periods.endsIncomplete()) {
      notes.add(Message.of("Hatched or dashed: incomplete."));
    }
    List<Measure> plotted =
        measures.stream().filter(measure -> measure.traces().size() <= MOST_PANELS).toList();
    String thresholds =
        plotted.stream()
            .flatMap(measure -> thresholds(measure).stream())
            .map(captions::tick)
            .collect(Collectors.joining("; "));
    if (!thresholds.isEmpty()) {
      notes.add(Message.of("Dotted lines: risk bands from %s.", thresholds));
    }
    if (plotted.stream()
        .flatMap(measure -> measure.traces().stream())
        .anyMatch(trace -> trace.values().contains(Double.NaN))) {
      notes.add(Message.of("A gap or a cross is a figure that is withheld or does not exist."));
    }
    return notes;
  }

  /** The thresholds that some series reaches. */
  private static List<Double> thresholds(Measure measure) {
    double highest = measure.highest();
    return measure.thresholds().stream().filter(threshold -> threshold <= highest).toList();
  }

  private double together(Svg svg, Measure measure, double start) {
    List<Trace> traces = measure.traces();
    double height = Math.max(120, Math.min(260, svg.width() * (measures.size() > 1 ? 0.22 : 0.33)));
    Legend legend = legend(measure);
    double ends = legend.roomAtEnds(svg, height);
    double top =
        (ends > 0 ? start : legend.above(svg, start)) + (periods.endsIncomplete() ? 22 : 14);
    // All the plots have the same margins, so that their periods stand above one another.
    double right =
        measures.stream()
            .filter(Measure::isOverlaid)
            .mapToDouble(own -> legend(own).roomAtEnds(svg, height))
            .max()
            .orElseThrow();
    double gutter =
        measures.stream()
            .mapToDouble(own -> own.axis(0, 1, 5).gutter(value -> own.tick(value, captions)))
            .max()
            .orElseThrow();
    Plot plot =
        new Plot(
            svg,
            periods.along(svg.span().inset(gutter, Math.max(right, 4)), svg.span()),
            measure.axis(top + height, top, 5));
    periods.flag(svg, plot.x(), top);
    double bottom = plot(plot, svg.span(), measure, traces);
    if (ends > 0) {
      legend.atEnds(plot, traces.stream().map(new TraceShapes(plot, periods)::end).toList());
    }
    return bottom;
  }

  private static Legend legend(Measure measure) {
    return new Legend(
        measure.traces().stream()
            .filter(trace -> measure.traces().size() > 1)
            .map(trace -> new Legend.Key(trace.series(), trace.name(), measure.style(trace)))
            .toList(),
        Legend.Sample.SOLID_LINE);
  }

  private double panels(Svg svg, Measure measure, double start) {
    Axis scale = measure.axis(0, 1, 3);
    double gutter = scale.gutter(value -> measure.tick(value, captions));
    return Multiples.draw(
        svg,
        start,
        measure.traces().stream().map(Trace::name).toList(),
        (index, span, top) -> {
          Plot plot =
              new Plot(
                  svg,
                  periods.along(span.inset(gutter, 2), span),
                  scale.along(top + PANEL_HEIGHT, top));
          return plot(plot, span, measure, measure.traces().subList(index, index + 1));
        });
  }

  /** Draws some series in one plot, and returns the height at which its axis ends. */
  private double plot(Plot plot, Span within, Measure measure, List<Trace> traces) {
    Svg svg = plot.svg();
    if (periods.endsIncomplete()) {
      Span last = periods.incomplete(plot.x());
      svg.box(last.left(), plot.y().to(), last.right(), plot.y().from(), Svg.FAINT, 0.45);
    }
    double bottom = plot.frame(within, periods::label, value -> measure.tick(value, captions));
    svg.part(
        "thresholds",
        () ->
            thresholds(measure)
                .forEach(
                    threshold ->
                        svg.stroke(
                            "M"
                                + Svg.point(plot.x().from(), plot.y().at(threshold))
                                + "H"
                                + Svg.number(plot.x().to()),
                            Svg.MUTED,
                            1,
                            "1 3")));
    TraceShapes shapes = new TraceShapes(plot, periods);
    if (measure.kind() == Measure.Kind.FLOW && traces.size() == 1) {
      shapes.bars(traces.get(0));
    } else {
      traces.forEach(trace -> shapes.line(trace, measure.style(trace)));
    }
    svg.probe(
        plot.x(), plot.y().to(), plot.y().from(), traces.stream().map(Trace::series).toList());
    return bottom;
  }

  @Override
  public Readout readout() {
    Language language = captions.language();
    SortedMap<Integer, Readout.Series> series = new TreeMap<>();
    SortedMap<Integer, IntFunction<String>> values = new TreeMap<>();
    for (Measure measure : measures) {
      Set<Integer> drawn =
          HeatMap.rows(measure).stream().map(Trace::series).collect(Collectors.toSet());
      for (Trace trace : measure.traces()) {
        series.put(
            trace.series(), new Readout.Series(trace.name(), Svg.colour(measure.style(trace))));
        values.put(
            trace.series(),
            period ->
                drawn.contains(trace.series())
                    ? measure.written(trace.values().get(period), language)
                    : "");
      }
    }
    return new Readout(
        List.copyOf(series.values()),
        stops(Readout.mostStops(series.size(), CHARACTERS))
            .mapToObj(
                period ->
                    new Readout.Stop(
                        period,
                        title(period),
                        values.values().stream().map(value -> value.apply(period)).toList()))
            .toList(),
        "");
  }

  /** Of too many periods, the latest are all read out, and the earlier ones at intervals. */
  private IntStream stops(int most) {
    int earlier = Math.max(0, periods.size() - most / 2);
    return IntStream.concat(
        Readout.spread(earlier, most - most / 2), IntStream.range(earlier, periods.size()));
  }

  private String title(int period) {
    Message name = chart.name(periods.starts().get(period));
    return captions.say(period < periods.complete() ? name : Message.of("%s (incomplete)", name));
  }
}
