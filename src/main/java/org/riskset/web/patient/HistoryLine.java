package org.riskset.web.patient;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.History;
import org.riskset.language.Language;

/**
 * One event of a patient's page.
 *
 * @param struck why and by whom it was retracted or corrected, or blank
 */
public record HistoryLine(
    long position,
    String at,
    String what,
    String details,
    String by,
    Instant recordedAt,
    String struck,
    boolean unseen) {
  /**
   * Lists the events in time order. Those after position {@code seen} were recorded while the page
   * was open.
   */
  static List<HistoryLine> of(
      History history, Definition definition, Language language, long seen) {
    Map<Long, Recorded> retractions = history.retractions();
    List<HistoryLine> lines = new ArrayList<>();
    for (Recorded item :
        history.events().stream()
            .filter(e -> e.event().fact() != null)
            .sorted(Comparator.comparingLong(e -> requireNonNull(e.event().fact()).at()))
            .toList()) {
      Fact fact = requireNonNull(item.event().fact());
      Recorded undone = retractions.get(item.position());
      Message struck =
          undone == null
              ? Message.of("%s", "")
              : Message.of(
                  "Withdrawn by %s, %s: %s",
                  undone.stamp().by(),
                  language.instant(undone.stamp().at(), definition.timeZone()),
                  requireNonNullElse(undone.event().reason(), ""));
      lines.add(
          new HistoryLine(
              item.position(),
              time(definition, language, fact.at()),
              language.word("event " + Words.of(fact.type())),
              details(item.event(), definition, language),
              item.stamp().by(),
              item.stamp().at(),
              language.say(struck),
              Math.max(item.position(), undone == null ? 0 : undone.position()) > seen));
    }
    return lines;
  }

  private static String time(Definition definition, Language language, long at) {
    return definition.clock() == Clock.DATE
        ? language.date(Ticks.toDate(at))
        : language.exact(Ticks.toUnits(at));
  }

  private static String details(Event event, Definition definition, Language language) {
    StringJoiner details = new StringJoiner("; ");
    BiConsumer<String, @Nullable Long> time =
        (word, at) ->
            Optional.ofNullable(at)
                .ifPresent(
                    known ->
                        details.add(language.word(word) + " " + time(definition, language, known)));
    if (event.fact() instanceof Fact.Outcome outcome) {
      details.add(
          requireNonNullElse(
              definition.outcomes().get(definition.outcomeIndex(outcome.outcome())).label(),
              outcome.outcome()));
      time.accept("after", outcome.after());
    } else if (event.fact() instanceof Fact.Entry entry) {
      time.accept("born", entry.born());
      time.accept("origin", entry.origin());
      Optional.ofNullable(entry.site()).ifPresent(details::add);
    } else if (event.target() == null && event.reason() != null) {
      details.add(event.reason());
    }
    requireNonNull(event.fact())
        .covariates()
        .forEach((name, value) -> details.add(name + ": " + language.value(value)));
    return details.toString();
  }
}
