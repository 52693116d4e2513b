package org.riskset.cohort.rules;

import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;

/** Validates a single event against the definition, without looking at the patient's history. */
public final class EventRules {
  private final Definition definition;
  private final LocalDate today;

  public EventRules(Definition definition, Instant now) {
    this.definition = definition;
    this.today = definition.today(now);
  }

  public void check(Event event) {
    if (event.reason() != null) {
      Text.checkProse("reason", event.reason());
    } else if (event.target() != null) {
      throw Refusal.invalid("A retraction or a correction needs a reason.");
    }
    Fact fact = event.fact();
    if (fact == null) {
      return;
    }
    checkPast("at", fact.at());
    if (fact.site() != null) {
      Text.checkLine("site", fact.site());
    }
    if (event.visit() != null) {
      definition.protocol().requireVisit(event.visit());
    }
    event
        .identifiers()
        .forEach((name, value) -> definition.protocol().requireIdentifier(name).check(value));
    fact.covariates().forEach(this::checkValue);
    if (fact instanceof Fact.Entry entry) {
      checkEntry(entry);
    } else if (fact instanceof Fact.Outcome outcome) {
      definition.requireOutcome(outcome.outcome());
      checkNotLater("after", outcome.after(), outcome.at());
    } else if (fact instanceof Fact.Change && fact.covariates().isEmpty() && fact.site() == null) {
      throw Refusal.invalid(
          "A change needs at least one covariate. To record a visit alone, use a contact.");
    }
  }

  public void checkPast(String field, long time) {
    if (definition.clock() == Clock.DATE && time > Ticks.of(today)) {
      throw Refusal.invalid(
          "%s is %s, which is in the future: today is %s in %s.",
          field, Ticks.toDate(time), today, definition.timeZone());
    }
  }

  public void checkValue(String name, Value value) {
    RecordedCovariate covariate = requireRecorded(name);
    if (!(value instanceof Value.Unknown)) {
      covariate.check(value);
    }
  }

  /** Returns the covariate of this name, and refuses one that is derived or not declared. */
  public RecordedCovariate requireRecorded(String name) {
    return definition.covariates().requireRecorded(name);
  }

  private void checkEntry(Fact.Entry entry) {

    if (definition.clock() == Clock.NUMBER) {
      if (entry.origin() != null && entry.origin() != 0) {
        throw Refusal.invalid(
            "On the number clock the origin is always 0. For a late entry, give a later at.");
      }
      if (entry.at() < 0) {
        throw Refusal.invalid(
            "An entry cannot be at %s, before the origin at 0.",
            definition.clock().text(entry.at()));
      }
    }
    checkNotLater("origin", entry.origin(), entry.at());
    checkNotLater("born", entry.born(), entry.at());
  }

  private void checkNotLater(String field, @Nullable Long time, long at) {
    if (time != null && time > at) {
      throw Refusal.invalid(
          "%s (%s) cannot be later than the event itself (%s).",
          field, definition.clock().text(time), definition.clock().text(at));
    }
  }

  public static void checkPatient(String id) {
    Text.checkLine("patient", id);
    if (!id.equals(id.strip())) {
      throw Refusal.invalid("The patient id %s starts or ends with a space. Remove it.", quote(id));
    }
  }
}
