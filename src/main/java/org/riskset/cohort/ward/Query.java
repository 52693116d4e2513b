package org.riskset.cohort.ward;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;

/**
 * A question about a patient's values. A person raises it, or a check does.
 *
 * @param position of the note that raised it, or of the event that failed the check
 * @param about the position of the event that it asks about, if any
 * @param notes the note that raised it, if a person did, and then its answers and its closure
 */
public record Query(
    long position,
    Cause cause,
    @Nullable String field,
    @Nullable Long about,
    Recorded.Stamp raised,
    List<LoggedAction> notes) {
  /** The API uses these names. */
  public enum Cause {
    /** A person asked. */
    ASKED,
    /** A number is outside its usual range. */
    UNUSUAL,
    /** A visit lacks a value that its form requires. */
    REQUIRED,
    /** A field has a value where its {@code showIf} does not hold. */
    NOT_APPLICABLE
  }

  /** The API uses these names. */
  public enum State {
    OPEN,
    ANSWERED,
    CLOSED
  }

  /** Its id in the API. */
  public String id() {
    return cause == Cause.ASKED ? "" + position : position + "-" + field;
  }

  public State state() {
    return has(StaffAction.Note.Kind.CLOSURE)
        ? State.CLOSED
        : has(StaffAction.Note.Kind.ANSWER) ? State.ANSWERED : State.OPEN;
  }

  private boolean has(StaffAction.Note.Kind kind) {
    return notes.stream().anyMatch(logged -> ((StaffAction.Note) logged.action()).kind() == kind);
  }

  /** Makes the note that answers or closes it. */
  public StaffAction.Note reply(StaffAction.Note.Kind kind, String text) {
    return new StaffAction.Note(kind, text, position, cause == Cause.ASKED ? null : field);
  }
}
