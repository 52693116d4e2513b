package org.riskset.render.map;

import java.util.stream.Stream;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Lettering;
import java.util.List;
import org.riskset.render.svg.Svg;
import org.riskset.language.Language;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.riskset.base.Message;

/**
 * Draws levels' values on their areas, with a legend. Zero is white, an area without data is grey,
 * and a withheld one is hatched. Each level's area is the series of its index in the values.
 */
public final class MapChart {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 290;
  private static final int LEGEND = 150;
  private static final int MARGIN = 4;
  private static final int MOST_NAMED = 30;
  private static final String NO_DATA = "#c9ced4";

  private final Svg svg = new Svg(WIDTH);
  private final LevelValues values;
  private final AreaMatch match;
  private final Language language;
  private final Classes classes;
  private final double scale;
  private final double left;
  private final double bottom;

  public MapChart(Outlines outlines, AreaMatch match, LevelValues values, Language language) {
    this.values = values;
    this.match = match;
    this.language = language;
    double room = WIDTH - LEGEND - 4.0 * MARGIN;
    scale = Math.min(room / outlines.width(), (double) HEIGHT / outlines.height());
    left = MARGIN + (room - scale * outlines.width()) / 2;
    bottom = MARGIN + scale * outlines.height();
    classes =
        Classes.upTo(
            placed().filter(level -> level.state() == LevelValues.State.SHOWN).mapToDouble(values::value).max().orElse(0),
            !values.rates());
  }

  private Stream<LevelValues.Level> placed() {
    return values.levels().stream().filter(level -> match.levels().containsKey(level.name()));
  }

  /**
   * Returns SVG.
   *
   * @param unit what heads the legend
   * @param labels each level's label
   */
  public String draw(String title, String unit, UnaryOperator<String> labels) {
    match.others().values().forEach(shapes -> svg.part("no-level", () -> outline(rings(shapes), NO_DATA)));
    for (int index = 0; index < values.levels().size(); index++) {
      LevelValues.Level level = values.levels().get(index);
      List<Outlines.Shape> shapes = match.levels().get(level.name());
      if (shapes != null) {
        svg.part("area", index, () -> area(rings(shapes), level, labels.apply(level.name())));
      }
    }
    return svg.finish(title, Math.max(bottom, legend(unit)) + MARGIN);
  }

  private Rings rings(List<Outlines.Shape> shapes) {
    return Rings.of(shapes, scale, left, MARGIN);
  }

  private void outline(Rings rings, String colour) {
    svg.outlined(rings.path(), colour, Svg.MUTED, match.levels().size() > MOST_NAMED ? 0.3 : 0.8);
  }

  private void area(Rings rings, LevelValues.Level level, String label) {
    if (level.state() == LevelValues.State.SHOWN) {
      outline(rings, classes.colour(values.value(level)));
      if (match.levels().size() <= MOST_NAMED) {
        name(rings, label, values.value(level));
      }
    } else if (level.state() == LevelValues.State.WITHHELD) {
      outline(rings, Svg.PAPER);
      svg.stroke(rings.hatching(), Svg.MUTED, 1, "none");
    } else {
      outline(rings, NO_DATA);
    }
  }

  /** Writes the name and the value inside an area that has room for both, or else the value. */
  private void name(Rings rings, String label, double value) {
    String ink = classes.isDark(value) ? Svg.PAPER : Svg.INK;
    String number = language.fixed(value, values.rates() ? 1 : 0);
    double middle = rings.middle();
    Span tall = room(rings, middle, 15);
    Span low = room(rings, middle, 7);
    if (Math.max(Lettering.PLAIN.width(label), Lettering.BOLD.width(number)) + 4 <= tall.width()) {
      svg.text(tall.middle(), middle - 3, "middle", label, Lettering.PLAIN.in(ink));
      svg.text(tall.middle(), middle + 12, "middle", number, Lettering.BOLD.in(ink));
    } else if (Lettering.SMALL.width(number) + 4 <= low.width()) {
      svg.text(low.middle(), middle + 4, "middle", number, Lettering.SMALL.in(ink));
    }
  }

  private static Span room(Rings rings, double middle, double reach) {
    return DoubleStream.of(middle - reach, middle, middle + reach)
        .mapToObj(rings::widestAt)
        .reduce((a, b) -> new Span(Math.max(a.left(), b.left()), Math.min(a.right(), b.right())))
        .orElseThrow();
  }

  /** Draws the legend from the darkest class down, and returns the height at which it ends. */
  private double legend(String unit) {
    double y = svg.paragraph(new Span(WIDTH - LEGEND, WIDTH - MARGIN), MARGIN, "start", unit, Lettering.BOLD) + 6;
    for (int index = classes.upperEnds().size() - 1; index >= 0; index--) {
      y = key(y, classes.colour(classes.upperEnds().get(index)), classes.label(index, language));
    }
    y = key(y, Svg.PAPER, "0");
    if (placed().anyMatch(level -> level.state() == LevelValues.State.WITHHELD)) {
      double top = y;
      y = key(y, Svg.PAPER, language.say(Message.of("Withheld")));
      svg.hatch(WIDTH - LEGEND, top, WIDTH - LEGEND + 20, top + 14, Svg.MUTED);
    }
    boolean blank =
        !match.others().isEmpty()
            || placed().anyMatch(level -> level.state() == LevelValues.State.NO_POPULATION || level.state() == LevelValues.State.NOT_SELECTED);
    return blank ? key(y, NO_DATA, language.say(Message.of("No data"))) : y;
  }

  private double key(double top, String colour, String text) {
    double x = WIDTH - LEGEND;
    svg.part("key", () -> {
      svg.outlined(Svg.rectangle(x, top, x + 20, top + 14), colour, Svg.MUTED, 0.8);
      svg.paragraph(new Span(x + 26, WIDTH - MARGIN), top, "start", text, Lettering.SMALL);
    });
    return top + 5 + Lettering.SMALL.height(text, LEGEND - 26 - MARGIN);
  }
}
