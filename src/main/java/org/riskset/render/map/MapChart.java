package org.riskset.render.map;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/**
 * Draws levels' values on their areas, with a legend. Zero is white, an area without data is grey,
 * and a withheld one is hatched. Each level's area is the series of its index in the values.
 */
public final class MapChart {
  private static final int WIDTH = 340;
  private static final int HEIGHT = 280;
  private static final int MARGIN = 8;
  private static final int MOST_NAMED = 30;
  private static final String NO_DATA = "#b9bfc6";

  /** Not white, or a lake would look like an area with no patients. */
  private static final String BACKDROP = "#e6f0f7";

  private record Key(String colour, String text, boolean hatched) {}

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
    double room = WIDTH - 2.0 * MARGIN;
    scale = Math.min(room / outlines.width(), (double) HEIGHT / outlines.height());
    left = MARGIN + (room - scale * outlines.width()) / 2;
    bottom = 2 * MARGIN + scale * outlines.height();
    classes =
        Classes.upTo(
            placed()
                .filter(level -> level.state() == LevelValues.State.SHOWN)
                .mapToDouble(values::value)
                .max()
                .orElse(0),
            !values.rates());
  }

  private Stream<LevelValues.Level> placed() {
    return values.levels().stream().filter(level -> match.levels().containsKey(level.name()));
  }

  /** Returns SVG, given each level's label. */
  public String draw(String title, UnaryOperator<String> labels) {
    svg.box(0, 0, WIDTH, bottom, BACKDROP, 1);
    match
        .others()
        .values()
        .forEach(shapes -> svg.part("no-level", () -> outline(rings(shapes), NO_DATA)));
    for (int index = 0; index < values.levels().size(); index++) {
      LevelValues.Level level = values.levels().get(index);
      List<Outlines.Shape> shapes = match.levels().get(level.name());
      if (shapes != null) {
        svg.part("area", index, () -> area(rings(shapes), level, labels.apply(level.name())));
      }
    }
    return svg.finish(title, legend());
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

  private List<Key> keys() {
    List<Key> keys = new ArrayList<>(List.of(new Key(Svg.PAPER, "0", false)));
    for (int index = 0; index < classes.upperEnds().size(); index++) {
      keys.add(
          new Key(
              classes.colour(classes.upperEnds().get(index)),
              classes.label(index, language),
              false));
    }
    Set<LevelValues.State> states =
        placed().map(LevelValues.Level::state).collect(Collectors.toSet());
    if (states.contains(LevelValues.State.WITHHELD)) {
      keys.add(new Key(Svg.PAPER, language.say(Message.of("Withheld")), true));
    }
    if (!match.others().isEmpty()
        || states.contains(LevelValues.State.NO_POPULATION)
        || states.contains(LevelValues.State.NOT_SELECTED)) {
      keys.add(new Key(NO_DATA, language.say(Message.of("No data")), false));
    }
    return keys;
  }

  /** Draws the legend in rows under the map, and returns the height at which it ends. */
  private double legend() {
    Message unit = values.rates() ? Message.of("Per 100,000") : Message.of("Patients");
    double top =
        svg.paragraph(svg.span(), bottom + 5, "start", language.say(unit), Lettering.BOLD) + 3;
    double x = svg.span().left();
    for (Key key : keys()) {
      double width = 20 + Lettering.SMALL.width(key.text());
      if (x + width > svg.span().right()) {
        x = svg.span().left();
        top += 18;
      }
      key(key, x, top);
      x += width + 10;
    }
    return top + 18;
  }

  private void key(Key key, double x, double top) {
    svg.part(
        "class",
        () -> {
          svg.outlined(Svg.rectangle(x, top, x + 16, top + 13), key.colour(), Svg.MUTED, 0.8);
          if (key.hatched()) {
            svg.hatch(x, top, x + 16, top + 13, Svg.MUTED);
          }
          svg.text(x + 20, top + 11, "start", key.text(), Lettering.SMALL);
        });
  }
}
