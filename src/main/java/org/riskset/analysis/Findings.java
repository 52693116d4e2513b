package org.riskset.analysis;

import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Message;

/** What a result, or one group of it, says to a reader. */
public interface Findings {
  /** The sentences that read it out, the most important first. */
  default Stream<Message> sentences(Presentation in) {
    return Stream.empty();
  }

  /** The one sentence that stands under its chart on a dashboard. */
  default Optional<Message> caption(Presentation in) {
    return sentences(in).findFirst();
  }

  /** Adds the numbers that a reader would quote, which an edition compares with the last one's. */
  default void headlines(Headlines out) {}
}
