package org.riskset.intake.merge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.timeline.History;
import org.riskset.intake.read.FileFacts;

/**
 * A patient's live facts as an import would leave them, and the events that would make those
 * changes.
 */
final class PlannedChanges {
  /** A fact that is recorded, or new in the file, or recorded and then corrected by the file. */
  static final class Item {
    final @Nullable Recorded recorded;
    FileFacts.@Nullable Stated stated;
    Fact fact;
    @Nullable String visit;
    boolean withdrawn;

    private Item(@Nullable Recorded recorded, FileFacts.@Nullable Stated stated, Fact fact) {
      this.recorded = recorded;
      this.stated = stated;
      this.fact = fact;
      visit = recorded != null ? recorded.event().visit() : requireNonNull(stated).visit();
    }

    boolean isAltered() {
      return recorded == null
          || !fact.equals(recorded.event().fact())
          || !Objects.equals(visit, recorded.event().visit());
    }
  }

  private final List<Item> items = new ArrayList<>();

  private final boolean isNew;

  PlannedChanges(History history) {
    isNew = history.events().isEmpty();
    history
        .live()
        .forEach(live -> items.add(new Item(live, null, requireNonNull(live.event().fact()))));
  }

  /** Returns the live items in the order that they would have in the log. */
  List<Item> live() {
    return items.stream().filter(item -> !item.withdrawn).toList();
  }

  /** The recorded facts that pass a test. */
  List<Item> recorded(Predicate<Fact> test) {
    return isNew
        ? List.of()
        : items.stream()
            .filter(item -> !item.withdrawn && item.recorded != null && test.test(item.fact))
            .toList();
  }

  /**
   * The first recorded fact that passes a test, and that nothing in the file has been matched with.
   */
  Optional<Item> unmatched(Predicate<Fact> test) {
    return isNew
        ? Optional.empty()
        : recorded(test).stream().filter(item -> item.stated == null).findFirst();
  }

  long firstEntry() {
    return recorded(Fact.Entry.class::isInstance).stream()
        .mapToLong(item -> item.fact.at())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  long latest() {
    return recorded(fact -> true).stream().mapToLong(item -> item.fact.at()).max().orElseThrow();
  }

  void add(FileFacts.Stated stated, Fact fact) {
    items.add(new Item(null, stated, fact));
  }

  /**
   * Corrects a fact. The correction comes last in the log, so it overrides other values at the same
   * time.
   */
  void replace(Item item, Fact fact) {
    items.remove(item);
    items.add(item);
    item.fact = fact;
  }

  /** The item that gives a covariate its value just after a time. */
  @Nullable Item setting(String covariate, long time) {
    return last(fact -> fact.covariates().containsKey(covariate), time);
  }

  /** The last item up to a time that passes a test. */
  @Nullable Item last(Predicate<Fact> test, long time) {
    Item last = null;
    for (Item item : items) {
      if (!item.withdrawn
          && item.fact.at() <= time
          && test.test(item.fact)
          && (last == null || item.fact.at() >= last.fact.at())) {
        last = item;
      }
    }
    return last;
  }

  List<Event> events(String reason, Map<Fact, String> reasonsForExits) {
    List<Event> events = new ArrayList<>();
    for (Item item : items) {
      if (item.recorded == null) {
        events.add(
            new Event(
                    item.fact,
                    null,
                    item.fact instanceof Fact.Exit ? reasonsForExits.get(item.fact) : null)
                .doing(item.visit));
      } else if (item.withdrawn) {
        events.add(Event.retraction(item.recorded.position(), reason));
      } else if (item.isAltered()) {
        events.add(Event.correction(item.recorded.position(), item.fact, reason).doing(item.visit));
      }
    }
    return events;
  }
}
