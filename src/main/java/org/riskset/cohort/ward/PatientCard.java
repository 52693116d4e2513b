package org.riskset.cohort.ward;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.timeline.ByteCodec;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;

/**
 * What the staff's lists and searches need of one patient, besides the timeline. It is small enough
 * to keep in memory for a whole country.
 *
 * @param identifiers the values in the protocol's order, empty where there is none
 * @param openQueries how many queries are not closed
 * @param lastAttempt when the last unanswered call was noted, if there was one
 */
public record PatientCard(
    List<String> identifiers,
    List<String> formerIds,
    List<DoneVisit> done,
    int openQueries,
    @Nullable Instant lastAttempt) {
  public static final PatientCard BLANK = new PatientCard(List.of(), List.of(), List.of(), 0, null);

  /** Makes the cards of one definition. */
  public static final class Maker {
    private final Protocol protocol;
    private final boolean hasProtocol;
    private final QueryFinder queries;

    public Maker(Definition definition) {
      protocol = definition.protocol();
      hasProtocol = !protocol.equals(Protocol.NONE);
      queries = new QueryFinder(definition);
    }

    /** Returns null for a blank card, which most patients of a plain cohort have. */
    public @Nullable PatientCard of(History history, @Nullable Timeline timeline) {
      if (timeline == null || (!hasProtocol && history.actions().isEmpty())) {
        return null;
      }
      Map<String, String> values = Identities.identifiers(history);
      Map<DoneVisit, List<Recorded>> done = DoneVisit.of(protocol.visits(), history, timeline);
      List<LoggedAction> attempts = Identities.attempts(history);
      PatientCard card =
          new PatientCard(
              values.isEmpty()
                  ? List.of()
                  : List.copyOf(
                      protocol.identifiers().stream()
                          .map(identifier -> values.getOrDefault(identifier.name(), ""))
                          .toList()),
              List.copyOf(Identities.formerIds(history)),
              List.copyOf(done.keySet()),
              (int)
                  queries.of(history, timeline, done).stream()
                      .filter(query -> query.state() != Query.State.CLOSED)
                      .count(),
              attempts.isEmpty() ? null : attempts.get(attempts.size() - 1).stamp().at());
      return card.equals(BLANK) ? null : card;
    }
  }

  /** Returns the identifiers that have a value, by name. */
  public Map<String, String> identifiersByName(Protocol protocol) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int index = 0; index < identifiers.size(); index++) {
      if (!identifiers.get(index).isEmpty()) {
        values.put(protocol.identifiers().get(index).name(), identifiers.get(index));
      }
    }
    return values;
  }

  /** Estimates the memory that the card uses, with its words in the search index. */
  public long bytes() {
    return 100
        + 28L * done.size()
        + Stream.concat(identifiers.stream(), formerIds.stream())
            .mapToLong(text -> 60 + 4L * text.length())
            .sum();
  }

  /** Serialises a card. Only the same build needs to be able to read it. */
  public static void write(@Nullable PatientCard card, ByteCodec codec) {
    codec.put(card == null ? -1 : card.openQueries);
    if (card != null) {
      for (List<String> texts : List.of(card.identifiers, card.formerIds)) {
        codec.put(texts.size());
        texts.forEach(codec::put);
      }
      codec.put(card.done.size());
      card.done.forEach(
          visit -> IntStream.of(visit.visit(), visit.repeat(), visit.day()).forEach(codec::put));
      codec.put(Objects.toString(card.lastAttempt, null));
    }
  }

  public static @Nullable PatientCard read(ByteCodec codec) {
    int openQueries = (int) codec.number();
    if (openQueries < 0) {
      return null;
    }
    List<String> identifiers = list(codec, () -> requireNonNull(codec.text()));
    List<String> formerIds = list(codec, () -> requireNonNull(codec.text()));
    List<DoneVisit> done =
        list(
            codec,
            () -> new DoneVisit((int) codec.number(), (int) codec.number(), (int) codec.number()));
    String attempt = codec.text();
    return new PatientCard(
        identifiers, formerIds, done, openQueries, attempt == null ? null : Instant.parse(attempt));
  }

  private static <T> List<T> list(ByteCodec codec, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (long left = codec.number(); left > 0; left--) {
      items.add(item.get());
    }
    return List.copyOf(items);
  }
}
