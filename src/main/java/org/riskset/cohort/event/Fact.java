package org.riskset.cohort.event;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;

/** Something that happened to a patient. Times are {@link Ticks}. */
public sealed interface Fact {
  long at();

  Event.Type type();

  /** Returns the covariate values that this fact sets. */
  default Map<String, Value> covariates() {
    return Map.of();
  }

  /** Returns the site that has the patient from this time on, if this fact names one. */
  default @Nullable String site() {
    return null;
  }

  /** Observation starts, or starts again after an exit. */
  record Entry(
      long at,
      @Nullable Long origin,
      @Nullable Long born,
      @Nullable String site,
      Map<String, Value> covariates)
      implements Fact {
    @Override
    public Event.Type type() {
      return Event.Type.ENTRY;
    }
  }

  /**
   * These values hold from just after {@code at}. With a site, the patient is transferred there.
   */
  record Change(long at, Map<String, Value> covariates, @Nullable String site) implements Fact {
    public Change(long at, Map<String, Value> covariates) {
      this(at, covariates, null);
    }

    @Override
    public Event.Type type() {
      return Event.Type.CHANGE;
    }
  }

  /** The patient was under observation. */
  record Contact(long at) implements Fact {
    @Override
    public Event.Type type() {
      return Event.Type.CONTACT;
    }
  }

  /**
   * An outcome at {@code at} or, if {@code after} is given, at an unknown time in (after, at]. Its
   * covariates, such as a cause of death, hold only after it.
   */
  record Outcome(long at, String outcome, @Nullable Long after, Map<String, Value> covariates)
      implements Fact {
    public Outcome(long at, String outcome, @Nullable Long after) {
      this(at, outcome, after, Map.of());
    }

    @Override
    public Event.Type type() {
      return Event.Type.OUTCOME;
    }
  }

  /** Observation ends. */
  record Exit(long at) implements Fact {
    @Override
    public Event.Type type() {
      return Event.Type.EXIT;
    }
  }

  /** Describes the fact for a message, such as "the death on 2020-03-31". */
  default Message describe(Clock clock) {
    Message what =
        this instanceof Outcome outcome
            ? Message.of("the %s", outcome.outcome())
            : switch (type()) {
              case ENTRY -> Message.of("the entry");
              case CHANGE -> Message.of("the change");
              case EXIT -> Message.of("the exit");
              default -> Message.of("the contact");
            };
    return clock == Clock.DATE
        ? Message.of("%s on %s", what, Ticks.toDate(at()))
        : Message.of("%s at %s", what, clock.text(at()));
  }
}
