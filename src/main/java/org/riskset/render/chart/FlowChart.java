package org.riskset.render.chart;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.stats.Estimate;

/** The flow of patients from enrolment to analysis, as STROBE asks, and then their outcomes. */
final class FlowChart implements Drawing {
  private static final int PADDING = 7;
  private static final int GAP = 8;
  private static final int MOST_GROUPS = 24;
  private static final Lettering FIGURE = new Lettering(16, true, Svg.INK);

  private final Chart.Flow chart;
  private final Captions captions;
  private final Language language;

  private record Words(String text, Lettering style) {}

  FlowChart(Chart.Flow chart, Captions captions) {
    this.chart = chart;
    this.captions = captions;
    language = captions.language();
  }

  private String count(double patients) {
    return Double.isNaN(patients)
        ? language.say(Message.of("withheld"))
        : language.number(patients);
  }

  private Words counted(String label, double patients, Lettering style) {
    return new Words(label + ": " + count(patients), style);
  }

  @Override
  public double draw(Svg svg) {
    Span all = svg.span();
    Span main = svg.isNarrow() ? all : all.column(0, 2, 0.08 * all.width());
    Span side = svg.isNarrow() ? all.inset(44, 0) : all.column(1, 2, 0.08 * all.width());
    double spine = svg.isNarrow() ? all.left() + 20 : main.middle();
    double y = 4;
    for (Chart.Flow.Stage stage : chart.stages()) {
      if (!stage.reason().isEmpty()) {
        List<Words> left = List.of(counted(stage.reason(), stage.excluded(), Lettering.PLAIN));
        double bottom = box(svg, "excluded", side, y + GAP, height(left, side), left);
        arrow(svg, spine, (y + GAP + bottom) / 2, side.left(), (y + GAP + bottom) / 2);
        arrow(svg, spine, y, spine, bottom + GAP);
        y = bottom + GAP;
      }
      List<Words> words = List.of(counted(stage.label(), stage.patients(), Lettering.BOLD));
      y = box(svg, "stage", main, y, height(words, main), words);
    }
    if (!chart.outcomes().isEmpty()) {
      if (endsWithEveryone()) {
        arrow(svg, spine, y, spine, y + 2 * GAP);
      }
      y =
          tray(
              svg,
              "outcome",
              y + 2 * GAP,
              outcomesTitle(),
              chart.outcomes().stream().map(this::outcome).toList());
    }
    if (!chart.groups().isEmpty()) {
      y =
          tray(
              svg,
              "group",
              y + GAP,
              Message.of("Outcomes in each group"),
              chart.groups().stream().limit(MOST_GROUPS).map(this::group).toList());
    }
    return captions.noteOmitted(svg, y, Math.max(0, chart.groups().size() - MOST_GROUPS));
  }

  /** The outcomes are also of those with no time at risk, whom the last stage leaves out. */
  private boolean endsWithEveryone() {
    return !chart.stages().isEmpty()
        && chart.stages().get(chart.stages().size() - 1).patients() == chart.patients();
  }

  private Message outcomesTitle() {
    return endsWithEveryone() || Double.isNaN(chart.patients())
        ? Message.of("Outcomes")
        : Message.of(
            "Outcomes among all %s selected, with or without time at risk",
            count(chart.patients()));
  }

  private String share(Chart.Flow.Outcome outcome) {
    Estimate share = outcome.share();
    return count(outcome.patients())
        + (Double.isNaN(share.estimate()) ? "" : " (" + rounded(share).estimate() + ")");
  }

  private Rounded rounded(Estimate share) {
    return Rounded.percent(language, share.estimate(), share.lower(), share.upper());
  }

  private List<Words> outcome(Chart.Flow.Outcome outcome) {
    Rounded share = rounded(outcome.share());
    String limits =
        captions.limits()
            + " "
            + captions.say(Message.of("%s to %s", share.lower(), share.upper()));
    return List.of(
        new Words(outcome.label(), Lettering.PLAIN),
        new Words(share(outcome), FIGURE),
        new Words(Double.isNaN(outcome.share().lower()) ? "" : limits, Lettering.NOTE));
  }

  private List<Words> group(Chart.Flow.Arm group) {
    return Stream.concat(
            Stream.of(
                new Words(group.label(), Lettering.BOLD),
                counted(language.word("patients"), group.patients(), Lettering.PLAIN)),
            group.outcomes().stream()
                .map(
                    outcome -> new Words(outcome.label() + ": " + share(outcome), Lettering.PLAIN)))
        .toList();
  }

  /** Draws boxes in rows within one frame, and returns the height at which that ends. */
  private double tray(Svg svg, String kind, double top, Message title, List<List<Words>> boxes) {
    Span inside = svg.span().inset(GAP, GAP);
    int columns = Math.max(1, Math.min(boxes.size(), (int) inside.width() / 170));
    double y = svg.paragraph(inside, top + GAP, "start", captions.say(title), Lettering.BOLD) - 2;
    for (int first = 0; first < boxes.size(); first += columns) {
      List<List<Words>> row = boxes.subList(first, Math.min(boxes.size(), first + columns));
      double height =
          row.stream()
              .mapToDouble(words -> height(words, inside.column(0, columns, GAP)))
              .max()
              .orElseThrow();
      double rowTop = y + GAP;
      for (int column = 0; column < row.size(); column++) {
        y = box(svg, kind, inside.column(column, columns, GAP), rowTop, height, row.get(column));
      }
    }
    svg.stroke(
        Svg.rectangle(svg.span().left(), top, svg.span().right(), y + GAP), Svg.FAINT, 1.5, "none");
    return y + GAP;
  }

  private static double height(List<Words> words, Span span) {
    return 2 * PADDING
        + words.stream()
            .mapToInt(part -> part.style().height(part.text(), span.width() - 2 * PADDING))
            .sum();
  }

  private static double box(
      Svg svg, String kind, Span span, double top, double height, List<Words> words) {
    String outline = Svg.rectangle(span.left(), top, span.right(), top + height);
    svg.part(
        kind,
        () -> {
          svg.fill(kind.equals("excluded") ? "" : outline, Svg.colour(0), 0.08);
          svg.stroke(outline, kind.equals("excluded") ? Svg.MUTED : Svg.colour(0), 1, "none");
          double y = top + PADDING + 1;
          for (Words part : words) {
            y =
                svg.paragraph(
                    span.inset(PADDING, PADDING),
                    y,
                    kind.equals("group") ? "start" : "middle",
                    part.text(),
                    part.style());
          }
        });
    return top + height;
  }

  /** Draws an arrow that points down or to the right. */
  private static void arrow(Svg svg, double x1, double y1, double x2, double y2) {
    svg.line(x1, y1, x2, y2, Svg.MUTED);
    svg.fill("M" + Svg.point(x2, y2) + (x1 == x2 ? "l-4 -7h8Z" : "l-7 -4v8Z"), Svg.MUTED, 1);
  }
}
