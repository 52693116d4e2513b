package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.riskset.base.Message;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.Multiples;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;

/** Observed against predicted risk, in a square panel for each time and group. */
final class CalibrationChart implements Drawing {
  private static final int MOST_PANELS = 12;
  private static final int LEAST_PANEL = 220;
  private static final int LONGEST_SIDE = 340;

  /** Room for "100%", so that panels with different scales are of one size. */
  private static final int LEAST_GUTTER = 40;

  private static final String DOT = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0";

  private final Captions captions;
  private final DoubleFunction<String> duration;
  private final List<Chart.Calibration.AtTime> panels;
  private final int omitted;
  private final Message scored;

  CalibrationChart(Chart.Calibration chart, Captions captions, DoubleFunction<String> duration) {
    this.captions = captions;
    this.duration = duration;
    scored = chart.scored();
    panels = chart.panels().stream().limit(MOST_PANELS).toList();
    omitted = chart.panels().size() - panels.size();
  }

  @Override
  public double draw(Svg svg) {
    String title = captions.ofEvent(captions.say(Message.of("Observed against predicted risk")));
    double y = svg.paragraph(svg.span(), 6, "start", title, Lettering.BOLD);
    y =
        Multiples.draw(
            svg,
            y,
            columns(svg),
            panels.stream().map(this::title).toList(),
            (index, span, top) -> plot(svg, panels.get(index), span, top));
    return captions.noteOmitted(svg, captions.notes(svg, y, notes()), 0);
  }

  private List<Message> notes() {
    List<Message> notes = new ArrayList<>(List.of(scored));
    notes.add(
        Message.of(
            "Each dot is a group of patients with similar predictions, and its bar the %s of their observed risk. Above the diagonal the model predicts too little risk, and below it too much.",
            captions.limits()));
    long unknown =
        panels.stream()
            .flatMap(panel -> panel.bins().stream())
            .filter(bin -> !isKnown(bin))
            .count();
    if (unknown > 0) {
      notes.add(
          Message.of(
              "Risk groups that are withheld, or not followed for long enough: %s.", unknown));
    }
    if (omitted > 0) {
      notes.add(Message.of("More panels are not drawn: %s.", omitted));
    }
    return notes;
  }

  private static boolean isKnown(Chart.Calibration.Bin bin) {
    return !Double.isNaN(bin.observed());
  }

  /** Where there is room, each group has a row and each time a column. */
  private int columns(Svg svg) {
    int most = Math.max(1, svg.width() / LEAST_PANEL);
    long times = panels.stream().mapToDouble(Chart.Calibration.AtTime::time).distinct().count();
    if (times > 1 && times <= most) {
      return (int) times;
    }
    return panels.size() == 4 && most == 3 ? 2 : Math.min(panels.size(), most);
  }

  private String title(Chart.Calibration.AtTime panel) {
    String time = captions.say(Message.of("Observed risk by %s", duration.apply(panel.time())));
    return panel.group().isEmpty() ? time : panel.group() + " · " + time;
  }

  /** The groups of one time share their scale. */
  private double highest(double time) {
    return panels.stream()
        .filter(panel -> panel.time() == time)
        .flatMap(panel -> panel.bins().stream())
        .flatMapToDouble(bin -> DoubleStream.of(bin.predicted(), bin.observed(), bin.upper()))
        .filter(Double::isFinite)
        .max()
        .orElse(1);
  }

  private double plot(Svg svg, Chart.Calibration.AtTime panel, Span span, double top) {
    Axis scale = Axis.round(0, highest(panel.time()), 0, 1, 5);
    double left = span.left() + Math.max(LEAST_GUTTER, scale.gutter(captions::percentTick));
    double side = Math.min(LONGEST_SIDE, span.right() - 6 - left);
    Plot plot =
        new Plot(
            svg,
            scale.along(left, left + side).spaced(span, captions::percentTick),
            scale.along(top + side, top));
    double bottom = plot.frame(span, captions::percentTick, captions::percentTick);
    String diagonal = "M" + Svg.point(left, top + side) + "L" + Svg.point(left + side, top);
    svg.part("diagonal", () -> svg.stroke(diagonal, Svg.MUTED, 1, "4 3"));
    panel.bins().stream().filter(CalibrationChart::isKnown).forEach(bin -> mark(plot, bin));
    return svg.paragraph(
        new Span(left, left + side),
        bottom + 2,
        "middle",
        captions.language().word("predicted risk"),
        Lettering.PLAIN);
  }

  private static void mark(Plot plot, Chart.Calibration.Bin bin) {
    Svg svg = plot.svg();
    double x = plot.x().at(bin.predicted());
    if (Double.isFinite(bin.lower() + bin.upper())) {
      String bar =
          "M" + Svg.point(x, plot.y().at(bin.lower())) + "V" + Svg.number(plot.y().at(bin.upper()));
      svg.part("limits", () -> svg.stroke(bar, Svg.colour(0), 1.2, "none"));
    }
    String dot = "M" + Svg.point(x, plot.y().at(bin.observed())) + DOT;
    svg.part("bin", () -> svg.fill(dot, Svg.colour(0), 1));
  }
}
