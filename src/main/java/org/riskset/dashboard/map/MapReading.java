package org.riskset.dashboard.map;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Variable;
import org.riskset.dashboard.board.Filters;
import org.riskset.dashboard.board.Inquiry;
import org.riskset.live.Snapshot;
import org.riskset.render.figure.Calendar;
import org.riskset.render.map.LevelValues;

/**
 * What a dashboard's map shows. With dates, that is the entries in the chosen period, or else in a
 * window up to the last complete period. Without dates, it is the patients.
 *
 * @param question the question whose answer has the values
 * @param counted what is counted, and when
 */
public record MapReading(
    Filters.Governed question,
    Answer answer,
    LevelValues values,
    Message counted,
    List<Message> notes) {
  /** The longest window that surveillance takes. */
  private static final int MOST_DAYS = 366;

  /** Past this, weekly rows for every level would take too long to mask and to read. */
  private static final int MOST_BY_WEEK = 50;

  /** Returns nothing if the period has no day that is counted. */
  public static Optional<MapReading> of(Inquiry inquiry, String category, List<String> levels) {
    Snapshot snapshot = inquiry.snapshot();
    Variable variable = Variable.named(snapshot.definition(), snapshot.sites(), category);
    Predicate<String> selected =
        level ->
            inquiry.filters().conditions().stream()
                .filter(condition -> condition.variable().equals(category))
                .allMatch(condition -> condition.admits(variable, level));
    String by = "by=" + Arguments.encode(category);
    if (snapshot.definition().clock() == Clock.DATE) {
      return Calendar.of(inquiry.counts(), inquiry.language())
          .flatMap(calendar -> ofEntries(inquiry, calendar, by, levels, selected));
    }
    Filters.Governed question = inquiry.filters().govern("summary?" + by);
    Answer answer = inquiry.answer(inquiry.filters().govern("kaplan-meier?times=0&" + by));
    double leftOut = answer.totals().excluded().missing().value();
    return Optional.of(
        new MapReading(
            question,
            answer,
            LevelValues.ofPatients(answer, levels, selected),
            Message.of("Patients with any follow-up"),
            leftOut == 0
                ? List.of()
                : List.of(
                    Double.isNaN(leftOut)
                        ? Message.of("Some patients lack a value, and are left out.")
                        : Message.of(
                            "Left out for lack of a value: %s.",
                            inquiry.language().number(leftOut)))));
  }

  private static Optional<MapReading> ofEntries(
      Inquiry inquiry,
      Calendar calendar,
      String by,
      List<String> levels,
      Predicate<String> selected) {
    Filters filters = inquiry.filters();
    LocalDate until = calendar.chart().until();
    LocalDate from = filters.from();
    LocalDate end = from == null ? calendar.lastCompleteDay().orElse(until) : until;
    long wanted = from == null ? inquiry.pace().window() : ChronoUnit.DAYS.between(from, end) + 1;
    if (wanted < 1) {
      return Optional.empty();
    }
    long days = Math.min(wanted, MOST_DAYS);
    // Where it can, the map shares its answer with the panel of counts, so both withhold the same.
    Filters.Governed question =
        from == null && levels.size() <= MOST_BY_WEEK && days == calendar.chart().window()
            ? filters.govern(inquiry.pace().question() + "&" + by)
            : filters
                .undated()
                .govern("surveillance?period=month&window=" + days + "&cutoff=" + end + "&" + by);
    Answer answer = inquiry.answer(question);
    LevelValues values = LevelValues.ofWindow(answer, end, levels, selected, inquiry.language());
    LocalDate start = end.minusDays(days - 1);
    return Optional.of(
        new MapReading(
            question,
            answer,
            values,
            values.rates()
                ? Message.of("New patients per 100,000, %s to %s", start, end)
                : Message.of("New patients, %s to %s", start, end),
            days < wanted
                ? List.of(
                    Message.of("A map counts at most the last %s days of the period.", MOST_DAYS))
                : List.of()));
  }
}
