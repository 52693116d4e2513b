package org.riskset.render.figure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.text.DefaultQuestions;
import org.riskset.result.chart.PeriodCounts;

/**
 * The headline figures of a surveillance answer: those of its last complete period, against the
 * period before. Nothing is added up, so a viewer sees no number that the masked answer lacks.
 */
public final class PeriodFigures {
  private final Answer answer;
  private final Presentation in;
  private final Pace pace;
  private final Calendar calendar;
  private final List<PeriodCounts> rows;
  private final PeriodCounts last;
  private final LocalDate since;

  private PeriodFigures(Presentation in, Pace pace, Calendar calendar, LocalDate since) {
    this.answer = in.answer();
    this.in = in;
    this.pace = pace;
    this.calendar = calendar;
    this.since = since;
    rows = calendar.completeRows();
    last = rows.get(rows.size() - 1);
  }

  /**
   * Lists the figures, or none if no period is complete.
   *
   * @param answer the answer to the pace's question, with or without a census and a tally
   * @param since the trends leave out the periods that end before this day
   */
  public static List<KeyFigure> of(Answer answer, Pace pace, LocalDate since, Language language) {
    return Calendar.of(answer, language)
        .filter(
            calendar -> calendar.lastCompleteDay().filter(day -> !day.isBefore(since)).isPresent())
        .map(
            calendar ->
                new PeriodFigures(new Presentation(answer, language), pace, calendar, since).all())
        .orElse(List.of());
  }

  private List<KeyFigure> all() {
    List<KeyFigure> figures = new ArrayList<>();
    figures.add(
        inPeriod(
            Message.of("New patients"),
            row -> (pace == Pace.YEAR ? row.windowEntries() : row.entries()).value()));
    if (!Double.isNaN(calendar.chart().groups().get(0).population())) {
      figures.add(
          figure(
              Message.of("Incidence per 100,000"),
              KeyFigure.Kind.RATE,
              Message.of("%s days to %s", calendar.chart().window(), calendar.end(last)),
              PeriodCounts::incidence));
    }
    figures.add(events());
    // It is often withheld only to protect some other count, and would then be an empty card.
    if (!last.underFollowUp().withheld()) {
      figures.add(atEnd(Message.of("Under follow-up"), row -> row.underFollowUp().value()));
    }
    DefaultQuestions defaults = new DefaultQuestions(answer.head().definition());
    defaults
        .care()
        .flatMap(name -> census(name, defaults.highestCare(name)))
        .ifPresent(figures::add);
    defaults.test().flatMap(name -> tally(name, defaults.positive(name))).ifPresent(figures::add);
    return figures;
  }

  private KeyFigure events() {
    List<String> events = in.get(CommonParameters.EVENT);
    return pace == Pace.YEAR
        ? inPeriod(outcomes(events), row -> row.windowEvents().value())
        : inPeriod(
            outcomes(events.subList(0, 1)),
            row -> requireNonNull(row.outcomes().get(events.get(0))).value());
  }

  private Message outcomes(List<String> names) {
    return Message.of("%s", in.labels().outcomes(names));
  }

  /** Who was on the ward at the end of last month says little of today, so slow paces have none. */
  private Optional<KeyFigure> census(String category, String level) {
    return pace.compareTo(Pace.WEEK) <= 0 && last.census().containsKey(level)
        ? Optional.of(
            atEnd(
                Message.of("%s", in.labels().group(Map.of(category, level))),
                row -> requireNonNull(row.census().get(level)).value()))
        : Optional.empty();
  }

  /** A share of no tests at all does not exist, and is not shown as if it were withheld. */
  private Optional<KeyFigure> tally(String category, String level) {
    if (pace == Pace.YEAR || !last.tally().containsKey(level) || hasNoTally(last)) {
      return Optional.empty();
    }
    KeyFigure share =
        figure(
            Message.of("%s", in.labels().group(Map.of(category, level))),
            KeyFigure.Kind.SHARE,
            pace.period(last.period(), calendar.end(last)),
            row -> requireNonNullElse(row.shares().get(level), Double.NaN));
    return Optional.of(
        earlier().filter(PeriodFigures::hasNoTally).isPresent()
            ? KeyFigure.alone(
                share.title(),
                share.kind(),
                share.value(),
                share.period(),
                share.trend(),
                share.detail())
            : share);
  }

  private static boolean hasNoTally(PeriodCounts row) {
    return row.tally().values().stream().allMatch(count -> count.value() == 0);
  }

  private KeyFigure inPeriod(Message title, ToDoubleFunction<PeriodCounts> count) {
    return figure(
        title, KeyFigure.Kind.COUNT, pace.period(last.period(), calendar.end(last)), count);
  }

  private KeyFigure atEnd(Message title, ToDoubleFunction<PeriodCounts> count) {
    return figure(title, KeyFigure.Kind.COUNT, Message.of("On %s", calendar.end(last)), count);
  }

  private Optional<PeriodCounts> earlier() {
    int index = rows.size() - 1 - pace.rowsBack();
    return index < 0 ? Optional.empty() : Optional.of(rows.get(index));
  }

  private KeyFigure figure(
      Message title, KeyFigure.Kind kind, Message period, ToDoubleFunction<PeriodCounts> value) {
    return new KeyFigure(
        title,
        kind,
        value.applyAsDouble(last),
        period,
        earlier().stream().mapToDouble(value).findFirst(),
        pace.before(),
        rows.stream()
            .skip(Math.max(0, rows.size() - pace.rowsOfTrend()))
            .filter(row -> !calendar.end(row).isBefore(since))
            .map(value::applyAsDouble)
            .toList(),
        Optional.empty());
  }
}
