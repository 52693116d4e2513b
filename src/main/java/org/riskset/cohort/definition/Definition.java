package org.riskset.cohort.definition;

import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.field.Covariates;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;

/**
 * A cohort's covariates, outcomes, clock and other settings. {@code DefinitionRules} validates
 * definitions and amendments.
 *
 * @param unit the unit of times on the number clock, and the default unit of answers
 * @param minimumCell the smallest group that a viewer may see
 * @param contactDays the days after their last event at which a patient is overdue, or null
 */
public record Definition(
    String id,
    String name,
    @Nullable String description,
    Clock clock,
    Unit unit,
    FollowUp followUp,
    ZoneId timeZone,
    Covariates covariates,
    List<Outcome> outcomes,
    List<Population> population,
    int minimumCell,
    @Nullable Integer contactDays,
    Protocol protocol) {

  /** How the time after a patient's last event is counted. */
  public enum FollowUp {
    /** The patient is censored at their last event. */
    ACTIVE,
    /** The patient stays at risk until the cutoff. */
    PASSIVE
  }

  /** An outcome that a patient may have. A terminal one ends follow-up. */
  public record Outcome(String name, @Nullable String label, boolean terminal) {}

  /** The number of people with these levels, which is a denominator for rates. */
  public record Population(Map<String, String> levels, double size) {}

  /** Returns the outcome's index in the declared order, or −1. */
  public int outcomeIndex(String name) {
    for (int index = 0; index < outcomes.size(); index++) {
      if (outcomes.get(index).name().equals(name)) {
        return index;
      }
    }
    return -1;
  }

  /** As {@link #outcomeIndex}, but refuses a name that is not declared. */
  public int requireOutcome(String name) {
    int index = outcomeIndex(name);
    if (index < 0) {
      throw Refusal.invalid(
          "This cohort has no outcome %s. %s", quote(name), Words.remedy(name, outcomeNames()));
    }
    return index;
  }

  public List<String> outcomeNames() {
    return outcomes.stream().map(Outcome::name).toList();
  }

  /** Returns the terminal outcomes as a bit set, indexed by their declared order. */
  public int terminalOutcomes() {
    int bits = 0;
    for (int index = 0; index < outcomes.size(); index++) {
      bits |= outcomes.get(index).terminal() ? 1 << index : 0;
    }
    return bits;
  }

  /**
   * Returns the unit that {@link Ticks} subdivide: days on the date clock, otherwise the cohort's
   * unit.
   */
  public Unit clockUnit() {
    return clock == Clock.DATE ? Unit.DAYS : unit;
  }

  /** Returns half a day in ticks. An outcome at the time of entry is moved this much later. */
  public long halfDay() {
    return Math.round(0.5 * Ticks.PER_UNIT / clockUnit().days());
  }

  public LocalDate today(Instant now) {
    return LocalDate.ofInstant(now, timeZone);
  }

  /** Converts a duration from ticks to a unit. Rounding makes 0.7 weeks equal 4.9 days. */
  public double span(long ticks, Unit in) {
    if (in == clockUnit()) {
      return Ticks.toUnits(ticks);
    }
    return Math.rint(ticks * clockUnit().days() / in.days()) / Ticks.PER_UNIT;
  }

  /** A timeline holds a set of outcomes in the bits of an int. */
  public static final int MOST_OUTCOMES = 30;
}
