package org.riskset.feed.store;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;

/**
 * A file that a run received. Its components are part of the API.
 *
 * @param number counts the files of all the feed's runs
 * @param open whether it was refused, retracted or imported in part, and nobody has dealt with that
 * @param skipped the patients who were left out for their problems
 */
public record ReceivedFile(
    @JsonProperty("file") int number,
    int run,
    String name,
    State state,
    boolean open,
    @JsonProperty("import") @Nullable Integer importNumber,
    int rows,
    long appended,
    int enrolled,
    int skipped) {
  /** What became of it or, in a dry run, would. The names are stored, and are part of the API. */
  public enum State {
    IMPORTED,
    /** It had nothing new, so no import was recorded. */
    UNCHANGED,
    REFUSED,
    RETRACTED
  }

  /** Sums it up in a word. A file that had patients left out is not just "imported". */
  public String outcome() {
    return skipped > 0 && state != State.RETRACTED ? "partial" : Words.of(state);
  }
}
