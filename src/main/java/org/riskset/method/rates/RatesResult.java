package org.riskset.method.rates;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.curve.GroupFigures;
import org.riskset.result.GroupHeading;
import org.riskset.result.Headline;
import org.riskset.result.Mask;
import org.riskset.result.SmallCounts;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.curve.Rate;

/** A rate for each group, and for each of its intervals if there are breaks. */
record RatesResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  /** A rate, and its ratio to the first group's. A rate times its person-time is its count. */
  record Figures(
      double personTime,
      @From("events") @JsonUnwrapped Rate.Limits rate,
      @From("events") Rate.@Nullable Limits ratio) {}

  record Row(
      @Shown(as = Shown.Style.TIME) double start,
      @Shown(as = Shown.Style.TIME) double end,
      Count events,
      @JsonUnwrapped Figures figures) {}

  record Group(
      @JsonUnwrapped GroupHeading heading,
      @JsonUnwrapped Figures figures,
      @Nullable List<Row> table)
      implements GroupResult {
    List<Row> intervals() {
      return table == null ? List.of() : table;
    }

    /** A group whose rate is withheld says so, since the others' sentence leaves it out. */
    @Override
    public Stream<Message> sentences(Presentation in) {
      return Double.isNaN(figures.rate().estimate())
          ? Stream.of(Message.of("No rate is shown."))
          : Stream.empty();
    }

    GroupFigures.Figure figure(Presentation in) {
      Rate.Limits rate = figures.rate();
      return new GroupFigures.Figure(
          heading.levels(),
          rate.estimate(),
          Rounded.number(in.language(), rate.estimate(), rate.lower(), rate.upper()));
    }

    @Override
    public void headlines(Headlines out) {
      out.add(out.word("rate"), Headline.Kind.NUMBER, figures.rate(), Rate.Limits::estimate);
    }
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    List<GroupFigures.Figure> rates =
        groups.stream()
            .map(group -> group.figure(in))
            .filter(rate -> !Double.isNaN(rate.value()))
            .toList();
    Message what = Message.of("Events per %s of follow-up", in.duration(in.get(RatesAnalysis.PER)));
    return rates.isEmpty() ? Stream.empty() : Stream.of(GroupFigures.sentence(in, what, rates));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return Chart.forest(
        in.language()
            .say(Message.of("Events per %s of follow-up", in.duration(in.get(RatesAnalysis.PER)))),
        false,
        groups.stream()
            .filter(group -> group.heading().shown())
            .map(
                group -> {
                  Rate.Limits rate = group.figures().rate();
                  return new Chart.Forest.Line(
                      List.of(in.name(group.heading())),
                      rate.estimate(),
                      rate.lower(),
                      rate.upper());
                }));
  }

  /** A group's intervals add up to its events, and a ratio gives the first group's rate away. */
  @Override
  public void mask(Mask mask, Presentation in) {
    for (Group group : groups) {
      SmallCounts.Cell events = mask.cell(group.heading(), GroupHeading::events);
      mask.counts().one(events);
      mask.counts()
          .partsOf(
              events, group.intervals().stream().map(row -> mask.cell(row, Row::events)).toList());
      Group first = groups.get(0);
      if (mask.cell(first.heading(), GroupHeading::events).isHidden()) {
        mask.cell(group.figures(), Figures::ratio).hide();
      }
      for (int i = 0; i < group.intervals().size(); i++) {
        if (first.intervals().isEmpty()
            || mask.cell(first.intervals().get(i), Row::events).isHidden()) {
          mask.cell(group.intervals().get(i).figures(), Figures::ratio).hide();
        }
      }
    }
  }
}
