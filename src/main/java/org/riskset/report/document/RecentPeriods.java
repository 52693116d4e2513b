package org.riskset.report.document;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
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
  private final Language language;
  private final List<List<Document.Cell>> rows = new ArrayList<>();

  private RecentPeriods(Chart.Periods counts, Language language) {
    this.counts = counts;
    this.language = language;
  }

  static Optional<Document.Sheet> of(AnalysisResult result, Presentation in) {
    return result.chart(in).orElse(null) instanceof Chart.Periods counts
        ? Optional.of(new RecentPeriods(counts, in.language()).sheet())
        : Optional.empty();
  }

  private static List<PeriodCounts> recent(Series group) {
    return group
        .periods()
        .subList(Math.max(0, group.periods().size() - PERIODS), group.periods().size());
  }

  private Document.Sheet sheet() {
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
              group.heading().group(),
              recent(group),
              period -> rates ? banded(period) : figure(period.entries().value()));
        } else {
          add(group.heading().group(), periods, period -> figure(Double.NaN));
        }
      }
    }
    List<Document.Cell> columns =
        Stream.concat(
                Stream.of(Document.Cell.words(language.say(Message.of("Period from")))),
                periods.stream()
                    .map(period -> Document.Cell.figure(language.date(period.period()))))
            .toList();
    String note = language.say(Message.of("The last period runs to %s.", counts.until()));
    return new Document.Sheet(
        single
            ? language.say(Message.of("The last five periods"))
            : rates ? incidence : language.word("entries"),
        columns,
        rows,
        rates ? note + " " + bands() : note);
  }

  private void measures(List<PeriodCounts> periods, @Nullable String incidence) {
    add(language.word("entries"), periods, period -> figure(period.entries().value()));
    addLevels(language.word("outcome"), periods, PeriodCounts::outcomes);
    add(language.word("underFollowUp"), periods, period -> figure(period.underFollowUp().value()));
    addLevels(language.word("census"), periods, PeriodCounts::census);
    for (String level : periods.get(0).tally().keySet()) {
      add(
          counts.tallied() + ": " + level,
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
          language.word("eventRate"),
          periods,
          period -> Document.Cell.figure(language.fixed(period.eventRate(), 1)));
      add(incidence, periods, this::banded);
    }
  }

  private void addLevels(
      String label, List<PeriodCounts> periods, Function<PeriodCounts, Map<String, Count>> levels) {
    for (String level : levels.apply(periods.get(0)).keySet()) {
      add(
          label + ": " + level,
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
        language.fixed(period.incidence(), 1) + " [" + band + "]", "figure band" + shade);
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
