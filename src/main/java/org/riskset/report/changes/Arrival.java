package org.riskset.report.changes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.report.edition.Edition;

/** Why a live event was not in an earlier edition. They are taken in in this order. */
enum Arrival {
  /** It was there, or it corrects one that was. */
  KNOWN,
  /** It is dated within the period that the earlier edition covered. */
  LATE,
  FOLLOW_UP;

  /** A patient's live events, by why they are new since an edition. */
  static Map<Arrival, List<Recorded>> sort(History history, Edition earlier) {
    long end = endOfPeriod(history, earlier);
    Map<Long, Long> roots = new HashMap<>();
    for (Recorded recorded : history.events()) {
      roots.put(
          recorded.position(), roots.getOrDefault(recorded.event().target(), recorded.position()));
    }
    return history.live().stream()
        .collect(
            Collectors.groupingBy(
                live ->
                    requireNonNull(roots.get(live.position())) <= earlier.head().position()
                        ? KNOWN
                        : at(live) <= end ? LATE : FOLLOW_UP));
  }

  /**
   * The number clock has no calendar, so there each patient's period ends with their own last
   * event.
   */
  private static long endOfPeriod(History history, Edition earlier) {
    return earlier.head().definition().clock() == Clock.DATE
        ? earlier.latest()
        : new History(
                history.events().stream()
                    .filter(e -> e.position() <= earlier.head().position())
                    .toList())
            .live().stream().mapToLong(Arrival::at).max().orElse(Timeline.NO_TIME);
  }

  private static long at(Recorded recorded) {
    return requireNonNull(recorded.event().fact()).at();
  }

  /** The history of a patient's sorted events, had none of a later kind than this been recorded. */
  History upTo(Map<Arrival, List<Recorded>> sorted, Edition earlier) {
    List<Recorded> events = new ArrayList<>();
    sorted.forEach(
        (arrival, some) -> events.addAll(arrival.compareTo(this) <= 0 ? some : List.of()));
    events.sort(Comparator.comparingLong(Recorded::position));
    boolean enteredLate =
        sorted.getOrDefault(LATE, List.of()).stream()
            .anyMatch(e -> e.event().type() == Event.Type.ENTRY);
    if (this == LATE
        && enteredLate
        && sorted.containsKey(FOLLOW_UP)
        && earlier.until().isPresent()) {
      // Their later events show that they were followed to the period's end, and so belonged in it.
      events.add(
          new Recorded(
              Long.MAX_VALUE, Event.of(new Fact.Contact(earlier.latest())), events.get(0).stamp()));
    }
    return new History(events);
  }
}
