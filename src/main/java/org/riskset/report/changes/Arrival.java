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
import org.riskset.cohort.ward.Identities;
import org.riskset.report.edition.Edition;

/**
 * How a live event relates to an earlier edition. A comparison adds the events in the order of
 * these constants.
 */
enum Arrival {
  /** The event was in the earlier edition, or corrects one that was. */
  KNOWN,
  /** The event is new, but is dated within the period that the earlier edition covered. */
  LATE,
  FOLLOW_UP;

  /** Groups a patient's live events by how they relate to an earlier edition. */
  static Map<Arrival, List<Recorded>> sort(History history, Edition earlier) {
    long end = endOfPeriod(history, earlier);
    Map<Long, Long> roots = new HashMap<>();
    // A merger's copy is as old as the event that it copies.
    Identities.absorbed(history)
        .forEach(merger -> merger.copies().forEach((original, copy) -> roots.put(copy, original)));
    for (Recorded recorded : history.events()) {
      roots.putIfAbsent(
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
   * Returns the end of the period that the earlier edition covered. The number clock has no
   * calendar, so there each patient's period ends at their own last event in that edition.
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

  /** Returns the patient's history with only the events of this kind and the kinds before it. */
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
      // Later events show that the patient was followed to the end of the period, so add a contact
      // there.
      events.add(
          new Recorded(
              Long.MAX_VALUE, Event.of(new Fact.Contact(earlier.latest())), events.get(0).stamp()));
    }
    return new History(events);
  }
}
