package org.riskset.cohort.event;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One step in a patient's record: a fact, a retraction of an earlier event, or both at once, which
 * is a correction.
 *
 * @param target the position of the event that is retracted or corrected
 * @param reason the reason for an exit, a retraction or a correction
 * @param visit the planned visit that a contact, a change or an outcome does, whatever its date
 * @param identifiers those that an entry gives, by name
 */
public record Event(
    @Nullable Fact fact,
    @Nullable Long target,
    @Nullable String reason,
    @Nullable String visit,
    Map<String, String> identifiers) {
  /** The log stores these names, so they must never change. */
  public enum Type {
    ENTRY,
    CHANGE,
    CONTACT,
    OUTCOME,
    EXIT,
    RETRACTION
  }

  public Event {
    if (fact == null && target == null) {
      throw new IllegalArgumentException("An event needs a fact or a target");
    }
  }

  public Event(@Nullable Fact fact, @Nullable Long target, @Nullable String reason) {
    this(fact, target, reason, null, Map.of());
  }

  public Event doing(@Nullable String plannedVisit) {
    return new Event(fact, target, reason, plannedVisit, identifiers);
  }

  public Event identifying(Map<String, String> values) {
    return new Event(fact, target, reason, visit, values);
  }

  public static Event of(Fact fact) {
    return new Event(fact, null, null);
  }

  public static Event retraction(long target, String reason) {
    return new Event(null, target, reason);
  }

  public static Event correction(long target, Fact fact, String reason) {
    return new Event(fact, target, reason);
  }

  public Type type() {
    return fact == null ? Type.RETRACTION : fact.type();
  }
}
