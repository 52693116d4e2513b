package org.riskset.report.layout;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.report.document.FirstPage;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.Count;

/**
 * A surveillance's last complete period beside the one before it. An unfinished period is in no
 * comparison, since it would look like a fall.
 */
final class LastPeriods {
  private final Presentation in;
  private final Language language;
  private final Chart.Periods counts;
  private final Chart.Periods.Series first;

  /** The index of the last complete period. */
  private final int last;

  private LastPeriods(Presentation in, Chart.Periods counts, Chart.Periods.Series first, int last) {
    this.in = in;
    this.language = in.language();
    this.counts = counts;
    this.first = first;
    this.last = last;
  }

  /** Empty if the answer is no surveillance, or has no complete period. */
  static Optional<LastPeriods> of(Presentation in) {
    if (!(in.answer().result().chart(in).orElse(null) instanceof Chart.Periods counts)) {
      return Optional.empty();
    }
    return counts.groups().stream()
        .filter(group -> group.heading().shown())
        .findFirst()
        .flatMap(
            first ->
                IntStream.range(0, first.periods().size())
                    .filter(index -> first.periods().get(index).isComplete())
                    .boxed()
                    .max(Integer::compare)
                    .map(last -> new LastPeriods(in, counts, first, last)));
  }

  boolean isUndivided() {
    return first.heading().label().isEmpty();
  }

  private double now(Chart.Periods.Series group, ToDoubleFunction<PeriodCounts> measure) {
    return last < group.periods().size()
        ? measure.applyAsDouble(group.periods().get(last))
        : Double.NaN;
  }

  private double before(Chart.Periods.Series group, ToDoubleFunction<PeriodCounts> measure) {
    return last > 0 && last < group.periods().size() && group.periods().get(last - 1).isComplete()
        ? measure.applyAsDouble(group.periods().get(last - 1))
        : Double.NaN;
  }

  private static double entries(PeriodCounts row) {
    return row.entries().value();
  }

  private String event() {
    return in.get(CommonParameters.EVENT).get(0);
  }

  private double events(PeriodCounts row) {
    Count count = row.outcomes().get(event());
    return count == null ? Double.NaN : count.value();
  }

  private <T> T byPeriod(T day, T week, T month) {
    return switch (counts.period()) {
      case "day" -> day;
      case "week" -> week;
      default -> month;
    };
  }

  /** The last complete period, in words. */
  Message name() {
    LocalDate start = first.periods().get(last).period();
    return byPeriod(
        Message.of("Figures for %s, the last complete day", start),
        Message.of("Figures for the week from %s, the last complete one", start),
        Message.of("Figures for the month from %s, the last complete one", start));
  }

  List<FirstPage.Tile> tiles() {
    List<FirstPage.Tile> tiles = new ArrayList<>();
    tiles.add(tile(language.word("entries"), LastPeriods::entries, language::number));
    tiles.add(tile(in.labels().outcome(event()), this::events, language::number));
    if (!Double.isNaN(first.population())) {
      tiles.add(
          tile(
              language.say(Message.of("Per 100,000 in %s days", counts.window())),
              PeriodCounts::incidence,
              value -> language.fixed(value, 1)));
    }
    tiles.add(
        tile(language.word("underFollowUp"), row -> row.underFollowUp().value(), language::number));
    return tiles;
  }

  private FirstPage.Tile tile(
      String label, ToDoubleFunction<PeriodCounts> measure, DoubleFunction<String> format) {
    double value = now(first, measure);
    double change = value - before(first, measure);
    String moved = ChangesSection.signed(change, format);
    Message note =
        Double.isNaN(value)
            ? Message.of("Withheld")
            : byPeriod(
                Message.of("%s on the day before", moved),
                Message.of("%s on the week before", moved),
                Message.of("%s on the month before", moved));
    return new FirstPage.Tile(
        label,
        format.apply(value),
        Double.isNaN(change) && !Double.isNaN(value) ? "" : language.say(note));
  }

  /** How the entries and the event moved, for an answer that has no groups. */
  Stream<Message> sentences() {
    LocalDate start = first.periods().get(last).period();
    Message when =
        byPeriod(
            Message.of("On %s", start),
            Message.of("In the week from %s", start),
            Message.of("In the month from %s", start));
    List<Message> entries =
        moved(when, Message.of("the number of entries"), LastPeriods::entries).toList();
    return Stream.concat(
        entries.stream(),
        moved(
            entries.isEmpty() ? when : Message.of("In the same period"),
            Message.of("the count of the outcome %s", in.labels().outcome(event())),
            this::events));
  }

  private Stream<Message> moved(
      Message when, Message what, ToDoubleFunction<PeriodCounts> measure) {
    double now = now(first, measure);
    double before = before(first, measure);
    if (Double.isNaN(now - before)) {
      return Stream.empty();
    }
    return Stream.of(
        now == before
            ? Message.of("%s, %s stayed at %s.", when, what, in.number(now))
            : now > before
                ? Message.of(
                    "%s, %s rose from %s to %s.", when, what, in.number(before), in.number(now))
                : Message.of(
                    "%s, %s fell from %s to %s.", when, what, in.number(before), in.number(now)));
  }

  /** Names the groups whose entries rose, and counts those that cannot be compared. */
  Stream<Message> risingGroups() {
    ToDoubleFunction<Chart.Periods.Series> rise =
        group -> now(group, LastPeriods::entries) - before(group, LastPeriods::entries);
    long unknown = counts.groups().stream().mapToDouble(rise).filter(Double::isNaN).count();
    if (unknown == counts.groups().size()) {
      return Stream.empty();
    }
    List<Message> rising =
        counts.groups().stream()
            .filter(group -> rise.applyAsDouble(group) > 0)
            .sorted(Comparator.comparingDouble(rise).reversed())
            .map(
                group ->
                    Message.of(
                        "%s (+%s)",
                        in.labels().levels(group.heading().levels()),
                        in.number(rise.applyAsDouble(group))))
            .toList();
    LocalDate start = first.periods().get(last).period();
    String title = new Subject(in).groups();
    Message said =
        rising.isEmpty()
            ? Message.of("%s: in the period from %s, entries rose in no group.", title, start)
            : Message.of(
                "%s: in the period from %s, entries rose in %s.",
                title, start, Message.list(rising.stream().limit(3).toList(), rising.size()));
    return Stream.of(
        unknown == 0
            ? said
            : Message.of("%s Groups that are too small to compare: %s.", said, unknown));
  }

  /** Says that a later period is left out, if there is one. */
  Stream<Message> unfinished() {
    return first.periods().stream()
        .skip(last + 1L)
        .limit(1)
        .map(
            row ->
                Message.of(
                    "The period from %s is not complete, and is left out of these comparisons.",
                    row.period()));
  }
}
