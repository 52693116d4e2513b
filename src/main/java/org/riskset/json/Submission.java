package org.riskset.json;

import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Event;

/**
 * An event that someone asks to append.
 *
 * @param patient null for a retraction, whose target identifies the patient
 * @param basedOn the last position that its author had seen
 */
public record Submission(@Nullable String patient, Event event, @Nullable Long basedOn) {
  public static Submission of(String patient, Event event) {
    return new Submission(patient, event, null);
  }
}
