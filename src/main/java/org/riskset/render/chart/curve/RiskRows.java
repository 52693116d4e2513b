package org.riskset.render.chart.curve;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.riskset.language.Language;
import org.riskset.render.chart.layout.Legend;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Curve;

/**
 * The counts under a time axis. A few groups have KMunicate's rows, of those at risk, censored and
 * with the event so far; more groups, or a phone, have only those at risk.
 */
final class RiskRows {
  private static final Lettering COUNTS = Lettering.SMALL;
  private static final double MOST_GUTTER = 0.24;

  /** What a row counts. */
  private enum Row {
    AT_RISK("atRisk", Curve.AtRisk::atRisk),
    CENSORED("censored", Curve.AtRisk::censored),
    COMPETING("competing", Curve.AtRisk::competing),
    EVENTS("events", Curve.AtRisk::events);

    private final String word;

    @SuppressWarnings("ImmutableEnumChecker") // an accessor has no state
    private final ToIntFunction<Curve.AtRisk> count;

    Row(String word, ToIntFunction<Curve.AtRisk> count) {
      this.word = word;
      this.count = count;
    }

    double at(Curve curve, double time) {
      return curve.atRisk().stream()
          .filter(counts -> this == AT_RISK ? counts.time() == time : counts.time() <= time)
          .mapToInt(count)
          .sum();
    }
  }

  private final Svg svg;
  private final List<Curve> curves;
  private final Language language;
  private final List<Row> rows;

  RiskRows(Svg svg, List<Curve> curves, Language language) {
    this.svg = svg;
    this.curves = curves;
    this.language = language;
    boolean full = !svg.isNarrow() && curves.size() <= (svg.width() >= Svg.WIDTH ? 3 : 2);
    boolean competing =
        curves.stream()
            .flatMap(curve -> curve.atRisk().stream())
            .anyMatch(at -> at.competing() > 0);
    rows =
        Stream.of(Row.values())
            .filter(row -> !curves.get(0).atRisk().isEmpty())
            .filter(row -> row == Row.AT_RISK || (full && (competing || row != Row.COMPETING)))
            .toList();
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  /** The width of the widest count at a time. */
  double width(double time) {
    return COUNTS.widest(
        rows.stream()
            .flatMap(row -> curves.stream().map(curve -> language.number(row.at(curve, time)))));
  }

  /** The width of the labels to the left of the counts, or 0 if they have lines of their own. */
  double gutter() {
    if (rows.size() != 1) {
      return isEmpty() ? 0 : COUNTS.widest(rows.stream().map(row -> language.word(row.word))) + 8;
    }
    double names = Legend.SAMPLE + COUNTS.widest(curves.stream().map(Curve::group)) + 14;
    return curves.get(0).group().isEmpty() || svg.isNarrow() || names > MOST_GUTTER * svg.width()
        ? 0
        : names;
  }

  /** Writes the table from a height down, and returns the height at which it ends. */
  double draw(Axis x, double top) {
    if (isEmpty()) {
      return top;
    }
    double y = top + 4;
    if (rows.size() == 1) {
      y =
          svg.paragraph(
              svg.span(), y, "start", language.word("atRisk"), new Lettering(12, true, Svg.INK));
    }
    for (int series = 0; series < curves.size(); series++) {
      int own = series;
      double start = y + (rows.size() > 1 ? 5 : 2);
      Curve curve = curves.get(series);
      boolean beside = rows.size() == 1 && gutter() > 0;
      double under =
          start + (beside ? 0 : COUNTS.height(curve.group(), svg.span().width() - Legend.SAMPLE));
      svg.part(
          "counts",
          series,
          () -> {
            name(curve, own, start);
            for (int row = 0; row < rows.size(); row++) {
              labelled(rows.get(row), curve, x, under + row * COUNTS.leading());
            }
          });
      y = under + rows.size() * COUNTS.leading();
    }
    return y;
  }

  private void name(Curve curve, int style, double top) {
    if (!curve.group().isEmpty()) {
      Legend.Sample.DASHED_LINE.draw(svg, svg.span().left(), top + 7, style);
      svg.paragraph(
          svg.span().inset(Legend.SAMPLE, 0),
          top,
          "start",
          curve.group(),
          COUNTS.in(Svg.colour(style)));
    }
  }

  private void labelled(Row row, Curve curve, Axis x, double top) {
    if (rows.size() > 1) {
      svg.paragraph(
          svg.span(),
          top,
          "start",
          language.word(row.word),
          row == Row.AT_RISK ? COUNTS : Lettering.NOTE);
    }
    counts(row, curve, x, svg.span(), top);
  }

  /** Writes only those at risk, under one of many small panels. */
  double drawUnder(Curve curve, Axis x, Span within, double top) {
    if (isEmpty()) {
      return top;
    }
    svg.box(within.left(), top - 1, within.right(), top + COUNTS.leading() - 1, Svg.FAINT, 0.45);
    counts(Row.AT_RISK, curve, x, within, top);
    return top + COUNTS.leading();
  }

  private void counts(Row row, Curve curve, Axis x, Span within, double top) {
    svg.part(
        row.word,
        () -> {
          for (double tick : x.ticks()) {
            String count = language.number(row.at(curve, tick));
            svg.text(
                within.centre(x.at(tick), COUNTS.width(count)),
                top + COUNTS.size() - 1,
                "middle",
                count,
                row == Row.AT_RISK ? COUNTS : Lettering.NOTE);
          }
        });
  }
}
