package org.riskset.cohort.event;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that the staff did to a patient's record, and that did not happen to the patient. It is
 * in the log with its author and time, but it never changes follow-up.
 */
public sealed interface StaffAction {
  /** The log stores these names, so they must never change. */
  enum Type {
    IDENTIFIERS,
    NOTE,
    RENAMING,
    MERGER,
    SEPARATION
  }

  Type type();

  default @Nullable String reason() {
    return null;
  }

  /** Sets some identifiers. An empty value removes one. */
  record Identified(Map<String, String> values, @Nullable String reason) implements StaffAction {
    @Override
    public Type type() {
      return Type.IDENTIFIERS;
    }
  }

  /**
   * A note on the record.
   *
   * @param about for a query, the position of the event that it asks about, if any; for the other
   *     kinds but an attempt, the position of the query or the note that they follow
   * @param field the covariate that a query asks about. An answer or a closure has one only if a
   *     check raised the query, and {@code about} is then the event's position.
   */
  record Note(Kind kind, String text, @Nullable Long about, @Nullable String field)
      implements StaffAction {
    /** The log stores these names, so they must never change. */
    public enum Kind {
      /** A call that nobody answered. */
      ATTEMPT,
      QUERY,
      ANSWER,
      CLOSURE,
      /** Takes back an attempt that was noted by mistake. */
      WITHDRAWAL
    }

    @Override
    public Type type() {
      return Type.NOTE;
    }
  }

  /** Corrects the patient's id. */
  record Renaming(String from, String to, String reason) implements StaffAction {
    @Override
    public Type type() {
      return Type.RENAMING;
    }
  }

  /**
   * Joins two records of one person. Each of them logs it, after the events that made it.
   *
   * @param kept whether this is the record that goes on
   * @param other the other record's key
   * @param otherId its id at the time
   * @param first the position of the first event that the merger made
   * @param copies for the record that goes on, the position of each event's copy, by its own
   */
  record Merger(
      boolean kept, int other, String otherId, long first, Map<Long, Long> copies, String reason)
      implements StaffAction {
    @Override
    public Type type() {
      return Type.MERGER;
    }
  }

  /** Takes back the merger with another record. Each of them logs it. */
  record Separation(int other, String otherId, String reason) implements StaffAction {
    @Override
    public Type type() {
      return Type.SEPARATION;
    }
  }
}
