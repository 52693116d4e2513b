package org.riskset.cohort.definition;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;

/**
 * The outcomes that count as the event and as competing events. Each set is a bit set, indexed by
 * the declared order.
 *
 * @param recurrent whether the patient stays at risk after a non-terminal event
 * @param terminal the cohort's terminal outcomes
 */
public record Endpoint(int events, int competing, boolean recurrent, int terminal) {
  public static final int CENSORED = 0;
  public static final int EVENT = 1;
  public static final int COMPETING = 2;

  /** By default the event is the first outcome, and every other terminal one competes. */
  public static Endpoint of(
      Definition definition,
      @Nullable List<String> events,
      @Nullable List<String> competing,
      boolean recurrent) {
    int eventBits = events == null ? 1 : bits(definition, events);
    int competingBits =
        competing == null
            ? definition.terminalOutcomes() & ~eventBits
            : bits(definition, competing);
    if (eventBits == 0) {
      throw Refusal.invalid("event must name at least one outcome.");
    }
    if ((eventBits & competingBits) != 0) {
      throw Refusal.invalid(
          "%s cannot be both in event and in competing.",
          names(definition, eventBits & competingBits).get(0));
    }
    return new Endpoint(eventBits, competingBits, recurrent, definition.terminalOutcomes());
  }

  public Endpoint recurring() {
    return new Endpoint(events, competing, true, terminal);
  }

  private static int bits(Definition definition, List<String> outcomes) {
    return outcomes.stream()
        .mapToInt(name -> 1 << definition.requireOutcome(name))
        .reduce(0, (a, b) -> a | b);
  }

  /** The names of a set of outcomes, in declared order. */
  public static List<String> names(Definition definition, int bits) {
    return definition.outcomeNames().stream()
        .filter(name -> (bits >> definition.outcomeIndex(name) & 1) != 0)
        .toList();
  }

  /**
   * Chooses which of several simultaneous outcomes to report: the first event or competing event,
   * or else the first outcome. Among those that count, a non-terminal outcome comes first, since
   * nothing can follow a terminal one.
   */
  public int decisive(int outcomes) {
    int counted = outcomes & (events | competing);
    int earliest = (counted & ~terminal) != 0 ? counted & ~terminal : counted;
    return outcomes == 0 ? -1 : Integer.numberOfTrailingZeros(earliest != 0 ? earliest : outcomes);
  }

  /** Returns the status of a row that ends in this outcome; −1 means no outcome. */
  public int status(int outcome) {
    int bit = outcome < 0 ? 0 : 1 << outcome;
    return (events & bit) != 0 ? EVENT : (competing & bit) != 0 ? COMPETING : CENSORED;
  }
}
