package org.riskset.render.chart;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.RatioAxis;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.Forest.Line;
import org.riskset.stats.Estimate;

/**
 * One estimate a row, with its limits: ratios on a logarithmic axis, other figures on a plain one.
 * Where there is no room for columns, each row's words stand above its line.
 */
final class ForestChart implements Drawing {
  private static final int MOST_LINES = 80;
  private static final int ROW = 24;
  private static final int GAP = 12;
  private static final int LEAST_PLOT = 150;

  /** Estimates beyond this power of ten, or limits one power beyond the estimates, are cut off. */
  private static final int FARTHEST = 2;

  private final Chart.Forest chart;
  private final Captions captions;
  private final List<Line> lines;
  private final Axis scale;

  /** Where a row's label, line and figures go. */
  private record Columns(Span label, Axis x, Span figures, boolean beside) {}

  ForestChart(Chart.Forest chart, Captions captions) {
    this.chart = chart;
    this.captions = captions;
    lines = chart.lines().stream().limit(MOST_LINES).toList();
    scale = chart.ratios() ? ratioAxis() : plainAxis();
  }

  private double placed(double value) {
    return chart.ratios() ? Math.log10(value) : value;
  }

  private Axis plainAxis() {
    DoubleSummaryStatistics range =
        lines.stream()
            .flatMapToDouble(
                line -> DoubleStream.of(0, line.estimate(), line.lower(), line.upper()))
            .filter(Double::isFinite)
            .summaryStatistics();
    return Axis.round(range.getMin(), range.getMax(), 0, 1);
  }

  private Axis ratioAxis() {
    return RatioAxis.around(
        lines.stream()
            .map(line -> new Estimate(line.estimate(), Double.NaN, line.lower(), line.upper()))
            .toList(),
        FARTHEST);
  }

  private String tick(double place) {
    return captions.tick(chart.ratios() ? RatioAxis.ratioAt(place) : place);
  }

  private String figures(Line line) {
    if (line.reference()) {
      return captions.say(Message.of("Reference"));
    }
    Language language = captions.language();
    Rounded value =
        chart.ratios()
            ? Rounded.ratio(language, line.estimate(), line.lower(), line.upper())
            : Rounded.number(language, line.estimate(), line.lower(), line.upper());
    return captions.withLimits(value.estimate(), value.lower(), value.upper());
  }

  private static List<String> labels(Line line) {
    return line.labels().stream().filter(text -> !text.isEmpty()).toList();
  }

  /** All but the last of a line's labels, which it shares with its neighbours. */
  private static String heading(Line line) {
    return String.join(" · ", labels(line).subList(0, Math.max(0, labels(line).size() - 1)));
  }

  private static String label(Line line) {
    return labels(line).isEmpty() ? "" : labels(line).get(labels(line).size() - 1);
  }

  private Columns columns(Svg svg) {
    Span all = svg.span();
    double figures = Lettering.PLAIN.widest(lines.stream().map(this::figures));
    double labels =
        Math.min(
            0.36 * all.width(),
            GAP + Lettering.PLAIN.widest(lines.stream().map(ForestChart::label)));
    boolean beside = all.width() - labels - figures - 2 * GAP >= LEAST_PLOT;
    Span written = new Span(all.right() - Math.min(figures, 0.55 * all.width()), all.right());
    Span plot = beside ? all.inset(labels + GAP, written.width() + GAP) : all.inset(6, 6);
    return new Columns(
        new Span(all.left(), beside ? all.left() + labels : written.left() - GAP),
        scale.along(plot.left(), plot.right()).spaced(all, this::tick),
        written,
        beside);
  }

  @Override
  public double draw(Svg svg) {
    return draw(svg, 6);
  }

  /** Draws it from a height down. */
  double draw(Svg svg, double top) {
    Columns columns = columns(svg);
    String axis = captions.language().word(chart.axis());
    boolean limits = lines.stream().anyMatch(line -> !Double.isNaN(line.lower()));
    double y =
        4
            + svg.paragraph(
                svg.span(),
                top,
                "start",
                captions.ofEvent(limits ? axis + " (" + captions.limits() + ")" : axis),
                Lettering.BOLD);
    String heading = "";
    for (int index = 0; index < lines.size(); index++) {
      Line line = lines.get(index);
      if (!heading(line).isEmpty() && !heading(line).equals(heading)) {
        y = 2 + svg.paragraph(svg.span(), y + 6, "start", heading(line), Lettering.BOLD);
      }
      heading = heading(line);
      y = row(svg, columns, index, y);
    }
    y = Plot.bottomAxis(svg, columns.x(), y, svg.span(), this::tick);
    Span under = new Span(columns.x().from(), columns.x().to());
    y =
        svg.paragraph(
            under,
            y + 2,
            "middle",
            chart.ratios() ? captions.say(Message.of("%s, on a logarithmic scale", axis)) : axis,
            Lettering.SMALL);
    if (lines.stream()
        .anyMatch(line -> isCut(line.lower()) || isCut(line.upper()) || isCut(line.estimate()))) {
      y = captions.note(svg, y, Message.of("An arrow points to a figure beyond the axis."));
    }
    if (chart.lines().size() > lines.size()) {
      y =
          captions.note(
              svg,
              y,
              Message.of("More rows in the table: %s.", chart.lines().size() - lines.size()));
    }
    return captions.noteOmitted(svg, y, 0);
  }

  private boolean isCut(double value) {
    return placed(value) < scale.low() || placed(value) > scale.high();
  }

  /** Draws a row from a height down, and returns the height at which it ends. */
  private double row(Svg svg, Columns columns, int index, double top) {
    Line line = lines.get(index);
    Span label = columns.label().inset(heading(line).isEmpty() ? 2 : GAP - 2, 0);
    Lettering style = line.reference() ? Lettering.PLAIN.in(Svg.MUTED) : Lettering.PLAIN;
    double named = style.height(label(line), label.width());
    double written = style.height(figures(line), columns.figures().width());
    double words = Math.max(named, written) + ROW - style.leading();
    double bottom = top + words + (columns.beside() ? 0 : 14);
    double plotTop = columns.beside() ? top : top + words - 4;
    if (index % 2 == 0) {
      svg.box(0, top, svg.width(), bottom, Svg.FAINT, 0.25);
    }
    svg.part(
        "row",
        index,
        () -> {
          svg.paragraph(label, top + (words - named) / 2 + 1, "start", label(line), style);
          svg.paragraph(
              columns.figures(), top + (words - written) / 2 + 1, "end", figures(line), style);
          svg.line(columns.x().at(0), plotTop, columns.x().at(0), bottom, Svg.MUTED);
          marks(svg, columns.x(), line, (plotTop + bottom) / 2);
        });
    return bottom;
  }

  private void marks(Svg svg, Axis x, Line line, double y) {
    if (line.reference()) {
      String square = Svg.rectangle(x.at(0) - 3.5, y - 3.5, x.at(0) + 3.5, y + 3.5);
      svg.part(
          "reference",
          () -> {
            svg.fill(square, Svg.PAPER, 1);
            svg.stroke(square, Svg.colour(0), 1.2, "none");
          });
      return;
    }
    double[] known =
        DoubleStream.of(line.lower(), line.estimate(), line.upper())
            .filter(value -> !Double.isNaN(placed(value)))
            .toArray();
    if (known.length > 1) {
      String whisker =
          "M"
              + Svg.point(x.at(placed(known[0])), y)
              + "H"
              + Svg.number(x.at(placed(known[known.length - 1])));
      svg.part("limits", () -> svg.series(whisker, 0));
    }
    DoubleStream.of(known)
        .filter(this::isCut)
        .map(value -> x.at(placed(value)))
        .distinct()
        .forEach(
            edge ->
                svg.part(
                    "arrow",
                    () ->
                        svg.fill(
                            "M"
                                + Svg.point(edge, y)
                                + (edge == x.from() ? "l8" : "l-8")
                                + " -4.5v9Z",
                            Svg.colour(0),
                            1)));
    if (!Double.isNaN(placed(line.estimate())) && !isCut(line.estimate())) {
      double at = x.at(placed(line.estimate()));
      svg.part("estimate", () -> svg.box(at - 3.5, y - 3.5, at + 3.5, y + 3.5, Svg.colour(0), 1));
    }
  }
}
