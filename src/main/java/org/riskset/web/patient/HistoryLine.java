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
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.timeline.History;
import org.riskset.language.Language;
import org.riskset.web.staff.Labels;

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
  static List<HistoryLine> of(History history, Labels labels, long seen) {
    Definition definition = labels.definition();
    Language language = labels.language();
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
              labels.timeWithUnit(fact.at()),
              what(item.event(), labels),
              details(item.event(), labels),
              item.stamp().by(),
              item.stamp().at(),
              language.say(struck),
              Math.max(item.position(), undone == null ? 0 : undone.position()) > seen));
    }
    return lines;
  }

  private static String what(Event event, Labels labels) {
    Fact fact = requireNonNull(event.fact());
    if (fact instanceof Fact.Outcome outcome) {
      return labels.outcome(outcome.outcome());
    }
    Message what =
        switch (fact.type()) {
          case ENTRY -> Message.of("Joined the study");
          case EXIT -> Message.of("Left the study");
          default -> fact.site() == null ? Message.of("Visit") : Message.of("Transferred");
        };
    return labels.language().say(what);
  }

  private static String details(Event event, Labels labels) {
    Fact fact = requireNonNull(event.fact());
    StringJoiner details = new StringJoiner("; ");
    BiConsumer<String, @Nullable Long> time =
        (word, at) ->
            Optional.ofNullable(at)
                .ifPresent(
                    known -> details.add(labels.language().word(word) + " " + labels.time(known)));
    labels.definition().protocol().visit(event.visit()).map(Visit::title).ifPresent(details::add);
    if (fact instanceof Fact.Outcome outcome) {
      time.accept("after", outcome.after());
    } else if (fact instanceof Fact.Entry entry) {
      time.accept("born", entry.born());
      time.accept("origin", entry.origin());
    }
    Optional.ofNullable(fact.site()).ifPresent(details::add);
    if (event.target() == null && event.reason() != null) {
      details.add(event.reason());
    }
    fact.covariates()
        .forEach(
            (name, value) ->
                details.add(labels.field(name) + ": " + labels.valueWithUnit(name, value)));
    return details.toString();
  }
}
