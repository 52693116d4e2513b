package org.riskset.render.chart;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.language.Language;

/** One patient's follow-up: when they were observed, and what was recorded along the way. */
public final class TimelineChart {
  private static final int MOST_LANES = 8;

  /** About the width of one character, and the gap before a label, in pixels. */
  private static final double CHARACTER = 7.3;

  private static final double GAP = 4;

  private TimelineChart() {}

  public static String draw(
      Definition definition, Timeline timeline, List<Fact> facts, Language language) {
    double first =
        Ticks.toUnits(
            Math.min(timeline.entry(), facts.stream().mapToLong(Fact::at).min().orElseThrow()));
    Axis plain =
        Axis.exact(
            first, Math.max(first + 1, Ticks.toUnits(timeline.latest())), 130, Svg.WIDTH - 50);
    boolean dated = definition.clock() == Clock.DATE;
    List<Double> ticks =
        dated
            ? IntStream.rangeClosed(0, 4)
                .mapToObj(i -> Math.rint(first + (plain.high() - first) * i / 4))
                .distinct()
                .toList()
            : plain.ticks();
    Axis x = new Axis(plain.low(), plain.high(), plain.from(), plain.to(), ticks);
    Svg svg = new Svg();
    svg.text(4, 36, "start", language.word("followUp"));
    for (int segment = 0; segment < timeline.segments(); segment++) {
      svg.box(
          x.at(Ticks.toUnits(timeline.start(segment))),
          26,
          x.at(Ticks.toUnits(timeline.stop(segment))),
          38,
          Svg.colour(0),
          0.35);
    }
    for (Fact fact : facts) {
      double at = x.at(Ticks.toUnits(fact.at()));
      svg.stroke(
          "M" + Svg.point(at, 22) + "v20",
          Svg.colour(fact instanceof Fact.Outcome ? 1 : 0),
          fact instanceof Fact.Outcome ? 4 : 1.5,
          "none");
      if (fact instanceof Fact.Outcome outcome) {
        svg.text(at, 16, "middle", Svg.shorten(outcome.outcome(), 14));
      }
    }
    double y = 48;
    for (Variable variable :
        Variable.covariates(definition).stream()
            .filter(v -> definition.covariates().slot(v.name()) >= 0)
            .limit(MOST_LANES)
            .toList()) {
      lane(svg, x, y, variable, definition, timeline, language);
      y += 22;
    }
    Plot.bottomAxis(
        svg,
        x,
        y + 4,
        dated ? "" : language.word(Words.of(definition.unit())),
        t -> dated ? language.date(LocalDate.ofEpochDay((long) t)) : language.number(t));
    return svg.finish(language.say(Message.of("The patient's timeline")), y + (dated ? 32 : 48));
  }

  /** A value is written only where it fits before the next, so no figure covers another's span. */
  private static void lane(
      Svg svg,
      Axis x,
      double y,
      Variable variable,
      Definition definition,
      Timeline timeline,
      Language language) {
    String label = requireNonNull(definition.covariates().find(variable.name())).label();
    svg.text(4, y + 14, "start", Svg.shorten(requireNonNullElse(label, variable.name()), 17));
    NavigableMap<Double, Value> changes = new TreeMap<>();
    Value last = Value.UNKNOWN;
    for (int segment = 0; segment < timeline.segments(); segment++) {
      Value value = variable.decode(variable.value(timeline, segment));
      double at = x.at(Ticks.toUnits(timeline.start(segment)));
      svg.box(at, y, x.at(Ticks.toUnits(timeline.stop(segment))), y + 18, Svg.FAINT, 0.5);
      if (!value.equals(last)) {
        changes.put(at, value);
      }
      last = value;
    }
    Guidance guidance = definition.protocol().guidanceOf(variable.name());
    changes.forEach(
        (at, value) -> {
          svg.line(at, y, at, y + 18, Svg.INK);
          double end = requireNonNullElse(changes.higherKey(at), (double) Svg.WIDTH);
          int room = (int) ((end - at - GAP) / CHARACTER);
          // A shortened number would be another number.
          String text =
              value instanceof Value.Level level
                  ? Svg.shorten(guidance.labelOf(level.name()), Math.max(4, room))
                  : language.value(value);
          if (text.length() <= room) {
            svg.text(at + GAP, y + 14, "start", text);
          }
        });
  }
}
