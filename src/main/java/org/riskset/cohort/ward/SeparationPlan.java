package org.riskset.cohort.ward;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.timeline.History;

/**
 * The events that take a merger back. Each of the duplicate's events returns to it as it now
 * stands, so a correction made since is kept. Whatever was first recorded after the merger stays.
 *
 * @param identifiers the identifiers that the kept record got from the duplicate, to be removed
 */
public record SeparationPlan(
    List<Event> ofKept, List<Event> ofDuplicate, Map<String, String> identifiers) {

  /** Plans from the two histories, and the merger as the kept record logged it. */
  public static SeparationPlan of(
      History kept, History duplicate, LoggedAction logged, String reason) {
    StaffAction.Merger merger = (StaffAction.Merger) logged.action();
    LongPredicate ofMerger = position -> position >= merger.first() && position < logged.position();
    List<Event> ofKept = new ArrayList<>();
    List<Event> ofDuplicate = new ArrayList<>();
    for (Recorded retraction : duplicate.events()) {
      if (ofMerger.test(retraction.position())) {
        long position = requireNonNull(retraction.event().target());
        Event original = at(duplicate, position).event();
        Long copy = merger.copies().get(position);
        Optional<Recorded> now = copy == null ? Optional.empty() : current(kept, at(kept, copy));
        now.ifPresent(live -> ofKept.add(Event.retraction(live.position(), reason)));
        if (copy == null || now.isPresent() || original.type() == Event.Type.ENTRY) {
          Event event = copy == null || now.isEmpty() ? original : now.get().event();
          boolean unchanged =
              copy == null
                  || now.isEmpty()
                  || Objects.equals(event.fact(), at(kept, copy).event().fact());
          ofDuplicate.add(
              MergerPlan.copy(
                  original.type() == Event.Type.ENTRY ? original : event,
                  unchanged ? fact(original) : restored(original, event)));
        }
      }
    }
    for (Recorded correction : kept.events()) {
      Long target = correction.event().target();
      if (ofMerger.test(correction.position()) && target != null) {
        Event original = at(kept, target).event();
        Optional<Recorded> now = current(kept, correction);
        boolean unchanged =
            now.isEmpty() || Objects.equals(now.get().event().fact(), correction.event().fact());
        Fact fact = unchanged ? fact(original) : restored(original, now.orElseThrow().event());
        ofKept.add(
            now.map(live -> Event.correction(live.position(), fact, reason))
                .orElse(Event.of(fact)));
      }
    }
    return new SeparationPlan(ofKept, ofDuplicate, borrowed(kept, ofMerger));
  }

  private static Fact fact(Event event) {
    return requireNonNull(event.fact());
  }

  private static Recorded at(History history, long position) {
    return history.events().stream()
        .filter(recorded -> recorded.position() == position)
        .findFirst()
        .orElseThrow();
  }

  /**
   * Follows an event's corrections to the live one. If it was retracted, an equal event that was
   * recorded later stands for it, as after another merger that was taken back.
   */
  private static Optional<Recorded> current(History history, Recorded event) {
    Recorded next = history.retractions().get(event.position());
    if (next == null) {
      return Optional.of(event);
    }
    if (next.event().fact() != null) {
      return current(history, next);
    }
    return history.events().stream()
        .filter(
            later ->
                later.position() > next.position()
                    && Objects.equals(later.event().fact(), event.event().fact()))
        .findFirst()
        .flatMap(again -> current(history, again));
  }

  /** An entry that became a change is an entry again, with the change's corrected values. */
  private static Fact restored(Event original, Event corrected) {
    Fact now = fact(corrected);
    return original.fact() instanceof Fact.Entry entry && !(now instanceof Fact.Entry)
        ? new Fact.Entry(
            now.at(),
            entry.origin(),
            entry.born(),
            now.site() == null ? entry.site() : now.site(),
            now.covariates())
        : now;
  }

  private static Map<String, String> borrowed(History kept, LongPredicate ofMerger) {
    Map<String, String> current = Identities.identifiers(kept);
    Map<String, String> removed = new LinkedHashMap<>();
    for (LoggedAction logged : kept.actions()) {
      if (ofMerger.test(logged.position())
          && logged.action() instanceof StaffAction.Identified added) {
        added.values().entrySet().stream()
            .filter(value -> value.getValue().equals(current.get(value.getKey())))
            .forEach(value -> removed.put(value.getKey(), ""));
      }
    }
    return removed;
  }
}
