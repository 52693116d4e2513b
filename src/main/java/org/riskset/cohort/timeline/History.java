package org.riskset.cohort.timeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;

/**
 * All of one patient's events in log order. An event is live until it is retracted or corrected.
 *
 * @param actions what the staff did to the record, in log order. None of it affects the timeline.
 */
public record History(List<Recorded> events, List<LoggedAction> actions) {
  public static final History EMPTY = new History(List.of());

  public History(List<Recorded> events) {
    this(events, List.of());
  }

  public History plus(LoggedAction action) {
    return new History(events, Stream.concat(actions.stream(), Stream.of(action)).toList());
  }

  /** Returns the history as it stood at a position of the log. */
  public History upTo(long position) {
    boolean whole =
        position() <= position
            && (actions.isEmpty() || actions.get(actions.size() - 1).position() <= position);
    return whole
        ? this
        : new History(
            events.stream().filter(event -> event.position() <= position).toList(),
            actions.stream().filter(action -> action.position() <= position).toList());
  }

  /**
   * Returns this history with more events. Refuses a retraction or correction whose target is not a
   * live event of this patient. It does not look for contradictions: {@link #check} does.
   */
  public History plus(List<Recorded> more) {
    List<Recorded> all = new ArrayList<>(events.size() + more.size());
    all.addAll(events);
    for (Recorded next : more) {
      if (next.event().target() != null) {
        checkTarget(all, next.event().target());
      }
      all.add(next);
    }
    return new History(Collections.unmodifiableList(all), actions);
  }

  private static void checkTarget(List<Recorded> earlier, long target) {
    Recorded named =
        earlier.stream()
            .filter(recorded -> recorded.position() == target)
            .findFirst()
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "Position %s is not an event of this patient. To move an event between patients, send a retraction and the new event together.",
                        target));
    if (named.event().fact() == null) {
      throw Refusal.conflict(
          "Position %s is itself a retraction. To restore what it withdrew, record that again.",
          target);
    }
    for (Recorded recorded : earlier) {
      if (Objects.equals(recorded.event().target(), target)) {
        throw Refusal.conflict(
            "The event at position %s was already retracted or corrected, at position %s.",
            target, recorded.position());
      }
    }
  }

  /** Maps the position of each retracted or corrected event to the event that withdrew it. */
  public Map<Long, Recorded> retractions() {
    Map<Long, Recorded> byTarget = new HashMap<>();
    for (Recorded recorded : events) {
      if (recorded.event().target() != null) {
        byTarget.put(recorded.event().target(), recorded);
      }
    }
    return byTarget;
  }

  /** Returns the events that have a fact and are not retracted or corrected, in log order. */
  public List<Recorded> live() {
    Map<Long, Recorded> dead = retractions();
    List<Recorded> live = new ArrayList<>(events.size());
    for (Recorded recorded : events) {
      if (recorded.event().fact() != null && !dead.containsKey(recorded.position())) {
        live.add(recorded);
      }
    }
    return live;
  }

  /** Whether there is a live entry. */
  public boolean isEnrolled() {
    return !events.isEmpty()
        && live().stream().anyMatch(recorded -> recorded.event().fact() instanceof Fact.Entry);
  }

  /** The position of the last event, or 0. */
  public long position() {
    return events.isEmpty() ? 0 : events.get(events.size() - 1).position();
  }

  /**
   * Checks the history and returns its timeline, or null if it has no live event.
   *
   * @throws Contradiction if its facts contradict each other
   */
  public @Nullable Timeline check(Definition definition) {
    Projection projection = new Projection(definition, facts());
    if (projection.contradiction() != null) {
      throw projection.contradiction();
    }
    return projection.timeline();
  }

  /**
   * Returns the timeline, or null without a live entry. It ignores contradictory facts, which occur
   * only when the log is read up to a position inside a batch.
   */
  public @Nullable Timeline timeline(Definition definition) {
    return new Projection(definition, facts()).timeline();
  }

  /**
   * Returns the first contradiction among facts given in recorded order, or null if there is none.
   */
  public static @Nullable Contradiction contradiction(Definition definition, List<Fact> facts) {
    return new Projection(definition, facts).contradiction();
  }

  private List<Fact> facts() {
    List<Fact> facts = new ArrayList<>(events.size());
    for (Recorded recorded : live()) {
      facts.add(requireNonNull(recorded.event().fact()));
    }
    return facts;
  }
}
