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
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;

/**
 * What a cohort records, and how it tells the time. {@code DefinitionRules} says which definitions
 * and amendments are sound.
 *
 * @param unit of the number clock's times, and of answers that ask for no other
 * @param minimumCell the smallest group that a viewer may see
 * @param contactDays how long after their last event a patient is overdue, if that is set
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
    @Nullable Integer contactDays) {

  /** What silence about a patient means. */
  public enum FollowUp {
    /** They are censored when last heard of. */
    ACTIVE,
    /** They stay at risk until the cutoff. */
    PASSIVE
  }

  /** Something that may happen to a patient. Nothing follows a terminal one. */
  public record Outcome(String name, @Nullable String label, boolean terminal) {}

  /** How many people have these levels: a denominator for rates. */
  public record Population(Map<String, String> levels, double size) {}

  /** The outcome's place in the declared order, or −1. */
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

  /** The terminal outcomes as a set of bits, by their place in the declared order. */
  public int terminalOutcomes() {
    int bits = 0;
    for (int index = 0; index < outcomes.size(); index++) {
      bits |= outcomes.get(index).terminal() ? 1 << index : 0;
    }
    return bits;
  }

  /** The unit of which {@link Ticks} are fractions. */
  public Unit clockUnit() {
    return clock == Clock.DATE ? Unit.DAYS : unit;
  }

  /** In ticks: how far an outcome at the time of entry is moved. */
  public long halfDay() {
    return Math.round(0.5 * Ticks.PER_UNIT / clockUnit().days());
  }

  public LocalDate today(Instant now) {
    return LocalDate.ofInstant(now, timeZone);
  }

  /** A length of time in ticks, in some unit. Rounding lets 0.7 weeks equal 4.9 days. */
  public double span(long ticks, Unit in) {
    if (in == clockUnit()) {
      return Ticks.toUnits(ticks);
    }
    return Math.rint(ticks * clockUnit().days() / in.days()) / Ticks.PER_UNIT;
  }

  /** A timeline holds a set of outcomes in the bits of an int. */
  public static final int MOST_OUTCOMES = 30;
}
