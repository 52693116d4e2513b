package org.riskset.dashboard.board;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.render.figure.Calendar;
import org.riskset.render.figure.CurveFigures;
import org.riskset.render.figure.KeyFigure;
import org.riskset.render.figure.Pace;
import org.riskset.render.figure.PeriodFigures;
import org.riskset.render.text.DefaultQuestions;
import org.riskset.result.Warning;

/**
 * Answers the questions of one drawing of a dashboard, for one caller and under its filters. Each
 * question is asked once, and a dashboard of the past replays the log once for all of them.
 */
public final class Inquiry {
  /** The headline figures, and what a reader must know of them. */
  public record Lead(List<KeyFigure> figures, List<Message> notes, List<Warning> warnings) {}

  private static final int MOST_FIGURES = 6;

  private final Analyses analyses;
  private final Caller caller;
  private final Head today;
  private final Snapshot snapshot;
  private final Filters filters;
  private final Language language;
  private final Map<List<Object>, Answer> answers = new HashMap<>();
  private @Nullable Pace pace;

  /**
   * Starts an inquiry.
   *
   * @param today the log's head, whose threshold masks the answers
   * @param snapshot the whole cohort, now or at the filters' position
   */
  public Inquiry(
      Analyses analyses,
      Caller caller,
      Head today,
      Snapshot snapshot,
      Filters filters,
      Language language) {
    this.analyses = analyses;
    this.caller = caller;
    this.today = today;
    this.snapshot = snapshot;
    this.filters = filters;
    this.language = language;
  }

  public Caller caller() {
    return caller;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public Filters filters() {
    return filters;
  }

  public Language language() {
    return language;
  }

  /** Answers a question that the filters have governed, and that has no position of its own. */
  public Answer answer(Filters.Governed governed) {
    Question question = Analyses.dated(today, governed.question());
    Analyses.check(caller, question);
    return answers.computeIfAbsent(
        question.key(),
        absent ->
            filters.asOf() == null
                ? analyses.answer(caller, snapshot.head(), question)
                : analyses.disclose(
                    caller, analyses.fromScratch(snapshot.seenBy(caller), question), today));
  }

  /** The latest position that any answer has. While events arrive, it may pass the snapshot's. */
  public long latestPosition() {
    return answers.values().stream()
        .mapToLong(answer -> answer.head().position())
        .reduce(snapshot.head().position(), Math::max);
  }

  /** The filters' pace, or a week where there is a population, or else what suits the counts. */
  public Pace pace() {
    if (pace == null) {
      pace =
          filters.pace() != null
              ? filters.pace()
              : snapshot.definition().population().isEmpty()
                  ? Pace.suiting(
                      answer(filters.fromTheStart().govern(Pace.YEAR.question())), language)
                  : Pace.WEEK;
    }
    return pace;
  }

  /** The question of a panel of counts or of an analysis. */
  public Filters.Governed question(Panel panel) {
    return filters.govern(
        panel.kind() == Panel.Kind.COUNTS ? pace().question() + panel.subject() : panel.subject());
  }

  /**
   * The whole selection's counts by period, with the census and the tally that the cohort suggests.
   */
  public Answer counts() {
    DefaultQuestions defaults = new DefaultQuestions(snapshot.definition());
    return answer(
        filters
            .fromTheStart()
            .govern(
                pace().question()
                    + defaults.care().map(name -> "&census=" + Arguments.encode(name)).orElse("")
                    + defaults.test().map(name -> "&tally=" + Arguments.encode(name)).orElse("")));
  }

  public Lead lead() {
    Definition definition = snapshot.definition();
    if (definition.clock() != Clock.DATE) {
      return ofCurve(
          Message.of("This cohort has no dates, so there is no earlier period to compare with."));
    }
    Answer counts = counts();
    List<KeyFigure> figures =
        PeriodFigures.of(
            counts, pace(), requireNonNullElse(filters.from(), LocalDate.MIN), language);
    if (figures.isEmpty()) {
      return ofCurve(
          Message.of("No complete period has anything to count, so there is no comparison."));
    }
    Calendar calendar = Calendar.of(counts, language).orElseThrow();
    Stream<KeyFigure> risk =
        definition.population().isEmpty()
            ? CurveFigures.risks(curve(), language).stream().limit(1)
            : Stream.empty();
    return new Lead(
        Stream.concat(figures.stream(), risk).limit(MOST_FIGURES).toList(),
        List.of(
            Message.of(
                "Complete periods only. The counts run to %s, and late reports may still raise them.",
                calendar.chart().until())),
        Stream.concat(silence(calendar).stream(), counts.warnings().stream()).toList());
  }

  /**
   * Warns if the figures' period has days after the cohort's latest event, which may be unreported.
   */
  private Optional<Warning> silence(Calendar calendar) {
    LocalDate latest = Ticks.toDate(snapshot.latest());
    return calendar
        .lastCompleteDay()
        .filter(latest::isBefore)
        .map(
            end ->
                new Warning(
                    Warning.Code.INTERPRETATION,
                    Message.of(
                        "Nothing is recorded after %s, so a fall may only be late reporting.",
                        latest)));
  }

  private Answer curve() {
    return answer(filters.govern(new DefaultQuestions(snapshot.definition()).curve()));
  }

  private Lead ofCurve(Message note) {
    Answer curve = curve();
    if (!curve.totals().shown()) {
      return new Lead(
          List.of(), List.of(Message.of("This rests on too few patients to be shown.")), List.of());
    }
    return new Lead(
        Stream.concat(
                CurveFigures.counts(curve, language).stream(),
                CurveFigures.risks(curve, language).stream())
            .toList(),
        List.of(note),
        List.of());
  }
}
