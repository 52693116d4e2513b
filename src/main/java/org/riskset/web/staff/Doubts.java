package org.riskset.web.staff;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Query;

/** Words what is valid but unlikely, for the user to confirm. */
final class Doubts {
  private static final int LONG_AGO_DAYS = 90;

  private Doubts() {}

  /** Asks about an outcome that ends follow-up, and about a date long ago. */
  static Stream<String> ofEvents(List<Event> events, Labels labels) {
    List<Message> doubts = new ArrayList<>();
    LocalDate today = labels.definition().today(Instant.now());
    for (Fact fact : events.stream().flatMap(event -> Stream.ofNullable(event.fact())).toList()) {
      if (fact instanceof Fact.Outcome outcome && labels.isTerminal(fact)) {
        doubts.add(
            Message.of(
                "You are recording %s, which ends this patient's follow-up.",
                Message.of(
                    "%s (%s)", quote(labels.outcome(outcome.outcome())), labels.time(fact.at()))));
      }
      if (labels.definition().clock() == Clock.DATE) {
        long days = ChronoUnit.DAYS.between(Ticks.toDate(fact.at()), today);
        if (days > LONG_AGO_DAYS) {
          doubts.add(Message.of("%s was %s days ago.", Ticks.toDate(fact.at()), days));
        }
      }
    }
    return doubts.stream().map(labels.language()::say);
  }

  /**
   * Asks about a query that saving would raise. It quotes the value, so that confirming one value
   * does not confirm another.
   */
  static String ofQuery(Query query, History history, Labels labels) {
    String field = requireNonNull(query.field());
    return history.live().stream()
        .filter(recorded -> recorded.position() == query.position())
        .map(recorded -> requireNonNull(recorded.event().fact()))
        .flatMap(fact -> Stream.ofNullable(fact.covariates().get(field)))
        .map(
            value ->
                labels
                    .language()
                    .say(
                        Message.of(
                            "%s You entered %s.",
                            labels.question(query), labels.valueWithUnit(field, value))))
        .findFirst()
        .orElseGet(() -> labels.question(query));
  }
}
