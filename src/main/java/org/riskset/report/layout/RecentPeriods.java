package org.riskset.report.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.report.document.Document;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.Periods.Series;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.Count;

/**
 * Builds the table of a surveillance's last five periods: every measure for one group, or the
 * incidence for several.
 */
final class RecentPeriods {
  private static final int PERIODS = 5;
  private static final int SHADES = 4;

  private final Chart.Periods counts;
  private final Presentation in;
  private final Language language;
  private final List<List<Document.Cell>> rows = new ArrayList<>();

  private RecentPeriods(Chart.Periods counts, Presentation in) {
    this.in = in;
    this.counts = counts;
    this.language = in.language();
  }

  static Optional<Document.Sheet> of(Presentation in, Numbering numbering) {
    return in.answer().result().chart(in).orElse(null) instanceof Chart.Periods counts
        ? Optional.of(new RecentPeriods(counts, in).sheet(numbering))
        : Optional.empty();
  }

  private static List<PeriodCounts> recent(Series group) {
    return group
        .periods()
        .subList(Math.max(0, group.periods().size() - PERIODS), group.periods().size());
  }

  private Document.Sheet sheet(Numbering numbering) {
    Series first =
        counts.groups().stream().filter(group -> group.heading().shown()).findFirst().orElseThrow();
    List<PeriodCounts> periods = recent(first);
    boolean rates = counts.groups().stream().anyMatch(group -> !Double.isNaN(group.population()));
    String incidence = language.say(Message.of("Per 100,000 in %s days", counts.window()));
    boolean single = first.heading().label().isEmpty();
    if (single) {
      measures(periods, rates ? incidence : null);
    } else {
      for (Series group : counts.groups()) {
        if (group.heading().shown()) {
          add(
              in.name(group.heading()),
              recent(group),
              period -> rates ? banded(period) : figure(period.entries().value()));
        } else {
          add(in.name(group.heading()), periods, period -> figure(Double.NaN));
        }
      }
    }
    List<Document.Cell> columns =
        Stream.concat(
                Stream.of(Document.Cell.words(language.say(Message.of("Period from")))),
                periods.stream()
                    .map(
                        period ->
                            Document.Cell.figure(
                                language.date(period.period()) + (period.isComplete() ? "" : "*"))))
            .toList();
    String note =
        language.say(
            periods.stream().allMatch(PeriodCounts::isComplete)
                ? Message.of("The last period runs to %s.", counts.until())
                : Message.of(
                    "* Not complete: it is counted to %s, so do not compare it with the others.",
                    counts.until()));
    Subject subject = new Subject(in);
    return new Document.Sheet(
        numbering.table(
            single
                ? subject.table(language.say(Message.of("The last five periods")))
                : subject.figure(rates ? incidence : language.word("entries"))),
        columns,
        rows,
        rates ? note + " " + bands() : note);
  }

  private void measures(List<PeriodCounts> periods, @Nullable String incidence) {
    add(language.word("entries"), periods, period -> figure(period.entries().value()));
    addLevels(
        outcome -> language.word("outcome") + ": " + in.labels().outcome(outcome),
        periods,
        PeriodCounts::outcomes);
    add(language.word("underFollowUp"), periods, period -> figure(period.underFollowUp().value()));
    addLevels(
        level -> in.labels().group(Map.of(counts.census(), level)), periods, PeriodCounts::census);
    for (String level : periods.get(0).tally().keySet()) {
      add(
          in.labels().group(Map.of(counts.tallied(), level)),
          periods,
          period ->
              Document.Cell.figure(
                  language.number(requireNonNull(period.tally().get(level)).value())
                      + " ("
                      + language.percent(requireNonNull(period.shares().get(level)))
                      + ")"));
    }
    if (incidence != null) {
      add(
          language.say(Message.of("%s, per million in %s days", in.event(), counts.window())),
          periods,
          period -> Document.Cell.figure(language.fixed(period.eventRate(), 1)));
      add(incidence, periods, this::banded);
    }
  }

  private void addLevels(
      UnaryOperator<String> label,
      List<PeriodCounts> periods,
      Function<PeriodCounts, Map<String, Count>> levels) {
    for (String level : levels.apply(periods.get(0)).keySet()) {
      add(
          label.apply(level),
          periods,
          period -> figure(requireNonNull(levels.apply(period).get(level)).value()));
    }
  }

  private void add(
      String label, List<PeriodCounts> periods, Function<PeriodCounts, Document.Cell> cell) {
    rows.add(
        Stream.concat(Stream.of(Document.Cell.words(label)), periods.stream().map(cell)).toList());
  }

  private Document.Cell figure(double value) {
    return Document.Cell.figure(language.number(value));
  }

  /**
   * Returns the incidence with its risk band. The band is written as well as shaded, for greyscale
   * printing.
   */
  private Document.Cell banded(PeriodCounts period) {
    Long band = period.band();
    if (band == null || Double.isNaN(period.incidence())) {
      return figure(Double.NaN);
    }
    int shade = (int) Math.ceil(SHADES * band.doubleValue() / counts.thresholds().size());
    return new Document.Cell(
        language.fixed(period.incidence(), 1) + " [" + band + "]",
        Document.Cell.Kind.FIGURE,
        shade);
  }

  private String bands() {
    return language.say(
        Message.of(
            "Risk bands, in brackets: %s.",
            IntStream.range(0, counts.thresholds().size())
                .mapToObj(i -> "[" + (i + 1) + "] ≥ " + language.number(counts.thresholds().get(i)))
                .collect(Collectors.joining("; "))));
  }
}
