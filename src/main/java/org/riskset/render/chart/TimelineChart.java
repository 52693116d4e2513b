package org.riskset.render.chart;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.language.Language;

/** One patient's follow-up: when they were observed, and what was recorded along the way. */
public final class TimelineChart {
  private static final int MOST_LANES = 8;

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
      lane(svg, x, y, variable, timeline, language);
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

  private static void lane(
      Svg svg, Axis x, double y, Variable variable, Timeline timeline, Language language) {
    svg.text(4, y + 14, "start", Svg.shorten(variable.name(), 17));
    double free = 0;
    Value last = Value.UNKNOWN;
    for (int segment = 0; segment < timeline.segments(); segment++) {
      Value value = variable.decode(variable.value(timeline, segment));
      double at = x.at(Ticks.toUnits(timeline.start(segment)));
      svg.box(at, y, x.at(Ticks.toUnits(timeline.stop(segment))), y + 18, Svg.FAINT, 0.5);
      if (!value.equals(last)) {
        String text = Svg.shorten(language.value(value), 12);
        svg.line(at, y, at, y + 18, Svg.INK);
        if (at >= free) {
          svg.text(at + 4, y + 14, "start", text);
          free = at + 10 + 7.5 * text.length();
        }
      }
      last = value;
    }
  }
}
