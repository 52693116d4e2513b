package org.riskset.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.cohort.Ward;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.Contradiction;
import org.riskset.cohort.timeline.History;
import org.riskset.db.Digest;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;

/** A cohort in memory that takes random late events, corrections and retractions. */
final class RandomCohort {
  private final Definition definition;
  private final Random random;
  private final boolean unbroken;
  private final List<History> histories = new ArrayList<>();
  private final Set<Integer> touched = new TreeSet<>();
  private long position = 1;
  private Snapshot followed;

  RandomCohort(Definition definition, long seed) {
    this(definition, seed, false);
  }

  /**
   * @param unbroken whether follow-up runs from the origin, with no exit or change of age, as every
   *     analysis allows
   */
  RandomCohort(Definition definition, long seed, boolean unbroken) {
    this.unbroken = unbroken;
    this.definition = definition;
    this.random = new Random(seed);
    followed = replay();
  }

  /** Tries some events, keeping those that leave a possible history. */
  void disturb(int attempts) {
    for (int i = 0; i < attempts; i++) {
      int key =
          histories.isEmpty() || random.nextInt(5) == 0
              ? histories.size()
              : random.nextInt(histories.size());
      History history = key < histories.size() ? histories.get(key) : History.EMPTY;
      try {
        History next = history.plus(List.of(Ward.recorded(position + 1, event(history))));
        var unused = next.check(definition);
        position++;
        touched.add(key);
        if (key == histories.size()) {
          histories.add(next);
        }
        histories.set(key, next);
      } catch (Contradiction impossible) {
        // the log would have refused it too
      }
    }
  }

  private Event event(History history) {
    List<Recorded> live = history.live();
    if (live.isEmpty()) {
      return Event.of(entry(random.nextInt(20), true));
    }
    long target = live.get(random.nextInt(live.size())).position();
    return switch (random.nextInt(8)) {
      case 0 -> Event.retraction(target, "wrong");
      case 1 -> Event.correction(target, fact(), "wrong");
      default -> Event.of(fact());
    };
  }

  private Fact fact() {
    int at = random.nextInt(30 + (int) position / 10);
    return switch (random.nextInt(9)) {
      case 0 -> entry(at, false);
      case 1 -> unbroken ? Ward.contact(at) : Ward.exit(at);
      case 2 -> Ward.contact(at);
      case 3 -> Ward.outcome(at, "relapse");
      case 4 -> Ward.outcome(at, "discharge");
      case 5 -> Ward.outcome(at, "death");
      case 6 -> new Fact.Outcome(Ward.day(at), "death", Ward.day(at - random.nextInt(6)));
      default ->
          new Fact.Change(Ward.day(at), unbroken ? Map.of("drug", values().get("drug")) : values());
    };
  }

  private Fact entry(int at, boolean first) {
    return new Fact.Entry(
        Ward.day(at),
        first && !unbroken && random.nextInt(3) == 0
            ? (Long) Ward.day(at - random.nextInt(8))
            : null,
        first && random.nextInt(6) > 0 ? (Long) Ward.day(-9000 - random.nextInt(20)) : null,
        "site " + random.nextInt(2 + (int) position / 150),
        values());
  }

  private Map<String, Value> values() {
    return Map.of(
        "drug",
            random.nextInt(9) == 0
                ? Value.UNKNOWN
                : new Value.Level(random.nextBoolean() ? "A" : "B"),
        "age", random.nextInt(9) == 0 ? Value.UNKNOWN : new Value.Amount(55 + random.nextInt(10)));
  }

  /** The last snapshot, advanced by the patients who have changed. */
  Snapshot follow() {
    followed =
        followed.advance(head(), action -> touched.forEach(key -> action.accept(patient(key))));
    touched.clear();
    return followed;
  }

  int enrolled() {
    return (int)
        histories.stream()
            .filter(history -> facts(history).anyMatch(Fact.Entry.class::isInstance))
            .count();
  }

  /** As the log has them, up to a time. */
  int deaths(long until) {
    return (int)
        histories.stream()
            .flatMap(RandomCohort::facts)
            .filter(
                fact ->
                    fact instanceof Fact.Outcome outcome
                        && outcome.outcome().equals("death")
                        && outcome.at() <= until)
            .count();
  }

  /** The patients who have had either terminal outcome, up to a time. */
  int ended(long until) {
    return (int)
        histories.stream()
            .filter(
                history ->
                    facts(history)
                        .anyMatch(
                            fact ->
                                fact instanceof Fact.Outcome outcome
                                    && !outcome.outcome().equals("relapse")
                                    && outcome.at() <= until))
            .count();
  }

  private static Stream<Fact> facts(History history) {
    return history.live().stream().map(recorded -> recorded.event().fact());
  }

  Snapshot replay() {
    return Snapshot.of(
        head(),
        action -> IntStream.range(0, histories.size()).mapToObj(this::patient).forEach(action));
  }

  private Patient patient(int key) {
    return new Patient(key, "p" + key, histories.get(key));
  }

  private Head head() {
    return new Head(
        1, definition, position, Digest.of(position), histories.size(), Digest.of("secret"));
  }
}
