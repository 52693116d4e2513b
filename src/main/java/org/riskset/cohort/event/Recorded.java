package org.riskset.cohort.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An event with its position in the log. */
public record Recorded(long position, Event event, Stamp stamp) {
  /**
   * When an event was recorded, and by whom.
   *
   * @param importNumber the number of the import that it came from, if any
   */
  public record Stamp(Instant at, String by, @Nullable Integer importNumber) {}
}
