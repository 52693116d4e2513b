package org.riskset.render.chart;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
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
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.TimeTicks;

/** One patient's follow-up: when they were observed, and what was recorded along the way. */
public final class TimelineChart {
  private static final int MOST_LANES = 8;
  private static final int MOST_LABEL = 170;
  private static final int LANE = 18;

  /** The gap before a label, in pixels. */
  private static final double GAP = 4;

  /** The least room in which a shortened label still says something. */
  private static final int LEAST_LABEL = 30;

  private final Svg svg = new Svg(Svg.WIDTH);
  private final Definition definition;
  private final Timeline timeline;
  private final Language language;
  private final ResultLabels labels;
  private final List<Variable> variables;
  private final Span names;
  private final Axis x;

  private TimelineChart(
      Definition definition, Timeline timeline, List<Fact> facts, Language language) {
    this.definition = definition;
    this.timeline = timeline;
    this.language = language;
    labels = new ResultLabels(definition, language);
    variables =
        Variable.covariates(definition).stream()
            .filter(v -> definition.covariates().slot(v.name()) >= 0)
            .toList();
    double widest =
        Lettering.PLAIN.widest(
            Stream.concat(
                Stream.of(language.word("followUp")),
                variables.stream().limit(MOST_LANES).map(v -> labels.variable(v.name()))));
    names = new Span(svg.span().left(), svg.span().left() + Math.min(MOST_LABEL, widest));
    x =
        axis(
            Ticks.toUnits(
                Math.min(
                    timeline.entry(), facts.stream().mapToLong(Fact::at).min().orElseThrow())));
  }

  public static String draw(
      Definition definition, Timeline timeline, List<Fact> facts, Language language) {
    return new TimelineChart(definition, timeline, facts, language).draw(facts);
  }

  private boolean isDated() {
    return definition.clock() == Clock.DATE;
  }

  private Axis axis(double first) {
    double last = Math.max(first + 1, Ticks.toUnits(timeline.latest()));
    List<Double> ticks =
        isDated()
            ? IntStream.rangeClosed(0, 4)
                .mapToObj(i -> Math.rint(first + (last - first) * i / 4))
                .distinct()
                .toList()
            : TimeTicks.upTo(first, last, Words.of(definition.unit())).stream()
                .filter(tick -> tick >= first)
                .toList();
    return new Axis(first, last, names.right() + 12, Svg.WIDTH - 50, ticks)
        .spaced(svg.span(), this::tick);
  }

  private String tick(double time) {
    return isDated() ? language.date(LocalDate.ofEpochDay((long) time)) : language.exact(time);
  }

  private double at(long ticks) {
    return x.at(Ticks.toUnits(ticks));
  }

  private String draw(List<Fact> facts) {
    double y = followUp(facts, outcomes(facts));
    for (Variable variable : variables.stream().limit(MOST_LANES).toList()) {
      y = lane(variable, y + 4);
    }
    y = Plot.bottomAxis(svg, x, y + 6, svg.span(), this::tick);
    if (!isDated()) {
      y =
          svg.paragraph(
              new Span(x.from(), x.to()),
              y + 2,
              "middle",
              language.word(Words.of(definition.unit())),
              Lettering.PLAIN);
    }
    if (variables.size() > MOST_LANES) {
      y =
          svg.paragraph(
              svg.span(),
              y + 2,
              "start",
              language.say(
                  Message.of("More fields are not drawn: %s.", variables.size() - MOST_LANES)),
              Lettering.NOTE);
    }
    return svg.finish(language.say(Message.of("The patient's timeline")), y + 4);
  }

  /**
   * Names the outcomes, with a line for each kind, and returns the height at which they end. A name
   * is not repeated where it would run into itself.
   */
  private double outcomes(List<Fact> facts) {
    Map<String, TreeSet<Double>> places = new LinkedHashMap<>();
    for (Fact fact : facts) {
      if (fact instanceof Fact.Outcome outcome) {
        places.computeIfAbsent(outcome.outcome(), name -> new TreeSet<>()).add(at(fact.at()));
      }
    }
    double y = 4;
    for (Map.Entry<String, TreeSet<Double>> kind : places.entrySet()) {
      double room = Math.max(kind.getValue().first(), Svg.WIDTH - kind.getValue().last()) - 16;
      String label =
          Lettering.PLAIN.shorten(labels.outcome(kind.getKey()), Math.max(room, Svg.WIDTH / 4.0));
      double width = Lettering.PLAIN.width(label);
      double free = 0;
      y += Lettering.PLAIN.leading();
      for (double place : kind.getValue()) {
        svg.fill("M" + Svg.point(place - 4, y - 11) + "h8l-4 8Z", Svg.colour(1), 1);
        Double next = kind.getValue().higher(place);
        if (place - 8 - width >= free) {
          svg.text(place - 8, y - 3, "end", label);
        } else if (place + 8 + width <= (next == null ? svg.span().right() : next - 8)) {
          svg.text(place + 8, y - 3, "start", label);
          free = place + 8 + width;
        }
        free = Math.max(free, place) + 8;
      }
    }
    return y;
  }

  private double followUp(List<Fact> facts, double top) {
    svg.text(names.left(), top + 15, "start", language.word("followUp"));
    for (int segment = 0; segment < timeline.segments(); segment++) {
      svg.box(
          at(timeline.start(segment)),
          top + 4,
          at(timeline.stop(segment)),
          top + 16,
          Svg.colour(0),
          0.35);
    }
    for (Fact fact : facts) {
      boolean outcome = fact instanceof Fact.Outcome;
      svg.stroke(
          "M" + Svg.point(at(fact.at()), top) + "v20",
          Svg.colour(outcome ? 1 : 0),
          outcome ? 4 : 1.5,
          "none");
    }
    return top + 22;
  }

  /** A value is written only where it fits before the next, so no figure covers another's span. */
  private double lane(Variable variable, double top) {
    double bottom =
        Math.max(
            top + LANE,
            svg.paragraph(
                names, top + 2, "start", labels.variable(variable.name()), Lettering.PLAIN));
    NavigableMap<Double, Value> changes = new TreeMap<>();
    Value last = Value.UNKNOWN;
    for (int segment = 0; segment < timeline.segments(); segment++) {
      Value value = variable.decode(variable.value(timeline, segment));
      svg.box(
          at(timeline.start(segment)), top, at(timeline.stop(segment)), top + LANE, Svg.FAINT, 0.5);
      if (!value.equals(last)) {
        changes.put(at(timeline.start(segment)), value);
      }
      last = value;
    }
    changes.forEach(
        (at, value) -> {
          svg.line(at, top, at, top + LANE, Svg.INK);
          double room =
              requireNonNullElse(changes.higherKey(at), (double) Svg.WIDTH) - at - GAP - 1;
          // A shortened number would be another number.
          String text =
              value instanceof Value.Level level
                  ? Lettering.PLAIN.shorten(
                      labels.level(variable.name(), level.name()), Math.max(LEAST_LABEL, room))
                  : language.value(value);
          if (Lettering.PLAIN.width(text) <= room) {
            svg.text(at + GAP, top + 14, "start", text);
          }
        });
    return bottom;
  }
}
