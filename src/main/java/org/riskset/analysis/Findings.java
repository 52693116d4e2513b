package org.riskset.analysis;

import java.util.stream.Stream;
import org.riskset.base.Message;

/** What a result, or one group of it, says to a reader. */
public interface Findings {
  /** The sentences that read it out, the most important first. */
  default Stream<Message> sentences(Presentation in) {
    return Stream.empty();
  }

  /** Adds the numbers that a reader would quote, which an edition compares with the last one's. */
  default void headlines(Headlines out) {}
}
