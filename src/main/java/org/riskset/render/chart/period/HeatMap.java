package org.riskset.render.chart.period;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.period.Measure.Trace;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/** A row for each of many series, shaded by its value in each period. */
final class HeatMap {
  static final int MOST_ROWS = 120;

  /** For zero, and then for each step of the scale. */
  private static final List<String> SHADES =
      List.of("#f7fafc", "#d2e4f2", "#9cc5e3", "#559fce", "#1c70ae", "#0a3d6b");

  private static final String UNKNOWN = "#b9b2a6";
  private static final int ROW = 16;

  private final Svg svg;
  private final Measure measure;
  private final PeriodAxis periods;
  private final Captions captions;
  private final List<Double> steps;

  HeatMap(Svg svg, Measure measure, PeriodAxis periods, Captions captions) {
    this.svg = svg;
    this.measure = measure;
    this.periods = periods;
    this.captions = captions;
    steps = measure.axis(0, 1, SHADES.size() - 1).ticks();
  }

  /** The series that have rows: all of them in order, or of too many, those that reach highest. */
  static List<Trace> rows(Measure measure) {
    return measure.traces().stream()
        .sorted(Comparator.comparingDouble(trace -> -trace.highest()))
        .limit(MOST_ROWS)
        .sorted(Comparator.comparingInt(Trace::series))
        .toList();
  }

  /** Draws the map from a height down, and returns the height at which it ends. */
  double draw(double start) {
    List<Trace> rows = rows(measure);
    double room =
        Math.min(0.38 * svg.width(), Lettering.SMALL.widest(rows.stream().map(Trace::name)));
    boolean beside =
        rows.stream().allMatch(row -> Lettering.SMALL.wrap(row.name(), room).size() <= 2);
    Span names = beside ? new Span(svg.span().left(), svg.span().left() + room) : svg.span();
    Axis x = periods.along(svg.span().inset(beside ? room + 8 : 0, 0), svg.span());
    double y = key(start + 6) + (periods.endsIncomplete() ? 24 : 8);
    periods.flag(svg, x, y);
    for (Trace row : rows) {
      double under =
          svg.paragraph(names, y + 1, beside ? "end" : "start", row.name(), Lettering.SMALL);
      double top = beside ? y : under;
      double bottom = Math.max(under, top + ROW);
      cells(row, x, top, bottom);
      y = bottom + (beside ? 1 : 4);
    }
    return Plot.bottomAxis(svg, x, y, svg.span(), periods::label);
  }

  private String shade(double value) {
    return Double.isNaN(value)
        ? UNKNOWN
        : SHADES.get((int) steps.stream().filter(step -> value > step).count());
  }

  /** Neighbouring periods of one shade are one box. */
  private void cells(Trace row, Axis x, double top, double bottom) {
    List<String> shades = row.values().stream().map(this::shade).toList();
    Map<String, StringBuilder> boxes = new LinkedHashMap<>();
    for (int from = 0, to = 1; to <= shades.size(); to++) {
      if (to == shades.size() || !shades.get(to).equals(shades.get(from))) {
        boxes
            .computeIfAbsent(shades.get(from), shade -> new StringBuilder())
            .append(Svg.rectangle(x.at(from - 0.5), top, x.at(to - 0.5), bottom));
        from = to;
      }
    }
    svg.part(
        "cells",
        row.series(),
        () -> boxes.forEach((shade, path) -> svg.fill(path.toString(), shade, 1)));
    if (periods.endsIncomplete()) {
      Span last = periods.incomplete(x);
      boolean dark = SHADES.indexOf(shades.get(shades.size() - 1)) > SHADES.size() / 2;
      svg.part(
          "incomplete",
          row.series(),
          () -> svg.hatch(last.left(), top, last.right(), bottom, dark ? Svg.PAPER : Svg.MUTED));
    }
    svg.probe(x, top, bottom, List.of(row.series()));
  }

  private double key(double top) {
    Map<String, String> entries = new LinkedHashMap<>();
    for (double step : steps) {
      entries.put(shade(step), (step == 0 ? "" : "≤ ") + measure.tick(step, captions));
    }
    if (measure.traces().stream().anyMatch(trace -> trace.values().contains(Double.NaN))) {
      entries.put(UNKNOWN, captions.say(Message.of("No figure")));
    }
    double x = svg.span().left();
    double y = top;
    for (Map.Entry<String, String> entry : entries.entrySet()) {
      double width = 18 + Lettering.SMALL.width(entry.getValue());
      if (x + width > svg.span().right()) {
        x = svg.span().left();
        y += ROW + 2;
      }
      sample(x, y, entry.getKey(), entry.getValue());
      x += width + 12;
    }
    return y + ROW;
  }

  private void sample(double x, double y, String shade, String label) {
    svg.part(
        "shade",
        () -> {
          svg.box(x, y, x + 14, y + 14, shade, 1);
          svg.stroke(Svg.rectangle(x, y, x + 14, y + 14), Svg.FAINT, 1, "none");
          svg.text(x + 18, y + 11, "start", label, Lettering.SMALL);
        });
  }
}
