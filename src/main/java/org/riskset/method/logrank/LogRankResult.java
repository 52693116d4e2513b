package org.riskset.method.logrank;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.curve.GroupFigures;
import org.riskset.method.curve.GroupTest;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.From;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/** A weighted log-rank test of all the groups, and of each pair if that was asked for. */
record LogRankResult(
    @Nullable ChiSquareTest test, @KeptWhenWithheld List<Group> groups, @Nullable List<Pair> pairs)
    implements GroupTest {
  record Group(
      @JsonUnwrapped GroupHeading heading,
      @From("events") double observed,
      @From("events") double expected)
      implements GroupResult {}

  record Pair(
      @KeptWhenWithheld @Shown(as = Shown.Style.GROUP) String first,
      @KeptWhenWithheld @Shown(as = Shown.Style.GROUP) String second,
      double statistic,
      double p,
      @Shown(as = Shown.Style.P_VALUE) double adjustedP) {}

  List<Pair> allPairs() {
    return pairs == null ? List.of() : pairs;
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    List<GroupFigures.Figure> ratios = new ArrayList<>();
    for (Group group : groups) {
      double ratio = group.observed() / group.expected();
      if (!Double.isFinite(ratio)) {
        return GroupTest.super.sentences(in);
      }
      ratios.add(
          new GroupFigures.Figure(
              group.heading().levels(),
              ratio,
              Rounded.ratio(in.language(), ratio, Double.NaN, Double.NaN)));
    }
    return Stream.concat(
        GroupTest.super.sentences(in),
        ratios.size() < 2
            ? Stream.empty()
            : Stream.of(
                GroupFigures.sentence(
                    in, Message.of("Events observed for each one expected"), ratios)));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return Chart.forest(
        "observed over expected",
        true,
        groups.stream()
            .filter(group -> group.heading().shown())
            .map(
                group ->
                    Chart.Forest.Line.point(
                        in.name(group.heading()), group.observed() / group.expected())));
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    List<String> withheld =
        groups.stream()
            .map(Group::heading)
            .filter(heading -> !heading.shown())
            .map(GroupHeading::group)
            .toList();
    allPairs().stream()
        .filter(pair -> withheld.contains(pair.first()) || withheld.contains(pair.second()))
        .forEach(mask::withhold);
    // The expected counts add up to the total of events, which is hidden if any group's is.
    if (!withheld.isEmpty()
        || groups.stream()
            .anyMatch(group -> mask.counts().isSmall(group.heading().events().value()))) {
      groups.forEach(group -> mask.cell(group, Group::expected).hide());
    }
  }
}
