package org.riskset.method.contrast;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupFigures;
import org.riskset.result.GroupHeading;
import org.riskset.result.Headline;
import org.riskset.stats.Estimate;

/**
 * One figure of every group that is shown, such as survival at a year, with its contrasts.
 *
 * @param name what is estimated
 * @param time when it is, or NaN
 * @param first the group that the others are compared with, which may be withheld
 */
public record Comparison(
    Presentation in,
    String name,
    double time,
    Kind kind,
    GroupHeading first,
    List<Figure> figures) {
  /** What is measured, which decides how a difference is written. */
  public enum Kind {
    SHARE,
    NUMBER,
    TIME
  }

  /** A group's figure. {@code atRisk} is NaN if it is not at one time, or is not counted. */
  public record Figure(
      GroupHeading group, double atRisk, Estimate value, @Nullable Contrast contrast) {}

  /**
   * The comparisons of some curves, one at each chosen time. There are none without {@code
   * contrast} and {@code times}.
   *
   * @param name what the curves estimate
   * @param groups all of them, with those that are withheld
   */
  public static <G extends GroupResult> List<Comparison> atTimes(
      Presentation in,
      String name,
      List<G> groups,
      Function<G, List<? extends ContrastedRow>> curve) {
    List<Double> times = in.find(Curves.TIMES).orElse(List.of());
    List<G> shown = groups.stream().filter(group -> group.heading().shown()).toList();
    if (!Contrasts.areIn(in) || groups.size() < 2 || shown.isEmpty()) {
      return List.of();
    }
    return IntStream.range(0, times.size())
        .mapToObj(
            i ->
                new Comparison(
                    in,
                    name,
                    times.get(i),
                    in.curveIsShare() ? Kind.SHARE : Kind.NUMBER,
                    groups.get(0).heading(),
                    shown.stream().map(group -> figure(group, curve.apply(group).get(i))).toList()))
        .toList();
  }

  private static Figure figure(GroupResult group, ContrastedRow row) {
    return new Figure(group.heading(), row.atRisk(), row.value(), row.contrast());
  }

  /** The comparison of a restricted mean. There is none without {@code contrast} and a mean. */
  public static <G extends GroupResult> List<Comparison> ofMeans(
      Presentation in, Message what, List<G> groups, Function<G, @Nullable Contrasted> mean) {
    List<Figure> figures = new ArrayList<>();
    for (G group : groups) {
      Contrasted own = group.heading().shown() ? mean.apply(group) : null;
      if (own != null) {
        figures.add(new Figure(group.heading(), Double.NaN, own.value(), own.contrast()));
      }
    }
    return !Contrasts.areIn(in) || groups.size() < 2 || figures.isEmpty()
        ? List.of()
        : List.of(
            new Comparison(
                in,
                in.language().say(what),
                Double.NaN,
                Kind.TIME,
                groups.get(0).heading(),
                figures));
  }

  /**
   * Reads out the last time at which every group has an estimate, as the curves' own sentence does,
   * and then each of the means.
   */
  public static Stream<Message> sentences(List<Comparison> atTimes, List<Comparison> means) {
    return sentencesOfCurves(List.of(atTimes), means);
  }

  /** Does the same where each group has several curves. */
  public static Stream<Message> sentencesOfCurves(
      List<List<Comparison>> curves, List<Comparison> means) {
    List<Comparison> all =
        Stream.concat(curves.stream().flatMap(List::stream), means.stream()).toList();
    if (!all.isEmpty() && !all.get(0).first().shown()) {
      return Stream.of(
          Message.of("The first group is withheld, and so are the comparisons with it."));
    }
    List<Message> said =
        Stream.concat(
                curves.stream().flatMap(atTimes -> quoted(atTimes, List.of())), means.stream())
            .flatMap(one -> one.known().limit(GroupFigures.MOST_LISTED - 1).map(one::sentence))
            .toList();
    long more = all.stream().flatMap(Comparison::known).count() - said.size();
    return more == 0
        ? said.stream()
        : Stream.concat(
            said.stream(), Stream.of(Message.of("More comparisons in the table: %s.", more)));
  }

  private static Stream<Comparison> quoted(List<Comparison> atTimes, List<Comparison> means) {
    return Stream.concat(
        atTimes.stream().filter(Comparison::isComplete).reduce((earlier, later) -> later).stream(),
        means.stream());
  }

  Message what() {
    return Double.isNaN(time)
        ? Message.of("%s", name)
        : Message.of("%s at %s", name, in.duration(time));
  }

  private boolean isComplete() {
    return figures.stream().allMatch(figure -> Double.isFinite(figure.value().estimate()));
  }

  private record Known(GroupHeading group, Contrast contrast) {}

  private Stream<Known> known() {
    return figures.stream()
        .flatMap(
            figure ->
                Stream.ofNullable(figure.contrast()).map(own -> new Known(figure.group(), own)))
        .filter(known -> Double.isFinite(known.contrast().difference().estimate()));
  }

  private Message sentence(Known known) {
    Contrast contrast = known.contrast();
    Rounded difference = difference(contrast);
    Message amount =
        switch (kind) {
          case SHARE -> Message.of("%s percentage points", difference.estimate());
          case TIME -> Message.of("%s %s", difference.estimate(), in.unit());
          case NUMBER -> Message.of("%s", difference.estimate());
        };
    Message gap =
        Double.isNaN(contrast.difference().p())
            ? amount
            : Message.of(
                "%s (%s; %s)",
                amount,
                in.limits(difference.lower(), difference.upper()),
                Comparisons.p(in, contrast.difference().p()));
    Message who =
        Message.of(
            "%s against %s",
            in.labels().levels(known.group().levels()), in.labels().levels(first.levels()));
    return Double.isNaN(contrast.ratio().p())
        ? Message.of("%s, %s: a difference of %s.", what(), who, gap)
        : Message.of(
            "%s, %s: a difference of %s, and a ratio of %s.",
            what(), who, gap, in.withLimits(ratio(contrast)));
  }

  /** What a difference is multiplied by, to be in the unit that people read. */
  double scale() {
    return kind == Kind.SHARE ? 100 : 1;
  }

  Rounded value(Estimate value) {
    return kind == Kind.SHARE
        ? Rounded.percent(in.language(), value.estimate(), value.lower(), value.upper())
        : Rounded.number(in.language(), value.estimate(), value.lower(), value.upper());
  }

  /** A rise has a plus sign, so that nobody need wonder which group is ahead. */
  Rounded difference(Contrast contrast) {
    Contrast.Difference own = contrast.difference();
    Rounded text =
        Rounded.number(
            in.language(), scale() * own.estimate(), scale() * own.lower(), scale() * own.upper());
    return new Rounded(
        (own.estimate() > 0 ? "+" : "") + text.estimate(), text.lower(), text.upper());
  }

  Rounded ratio(Contrast contrast) {
    Contrast.Ratio own = contrast.ratio();
    return Rounded.ratio(in.language(), own.estimate(), own.lower(), own.upper());
  }

  /** Adds the differences that are read out, for an edition to compare with the last one's. */
  public static void headlines(Headlines out, List<Comparison> atTimes, List<Comparison> means) {
    quoted(atTimes, means).forEach(one -> one.headlines(out));
  }

  private void headlines(Headlines out) {
    known()
        .limit(GroupFigures.MOST_LISTED - 1)
        .forEach(
            known ->
                out.add(
                    Message.of(
                        "%s: %s less %s",
                        what(),
                        in.labels().levels(known.group().levels()),
                        in.labels().levels(first.levels())),
                    kind == Kind.SHARE ? Headline.Kind.SHARE : Headline.Kind.NUMBER,
                    known.contrast().difference(),
                    Contrast.Difference::estimate));
  }
}
