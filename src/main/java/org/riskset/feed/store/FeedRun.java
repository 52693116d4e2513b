package org.riskset.feed.store;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;

/**
 * One run of a feed. Its components are part of the API.
 *
 * @param requestedBy null if the schedule started it
 * @param retry whether it also takes the files that nobody has dealt with
 * @param attempt 1, or more if it continues a run whose node stopped
 * @param failure why it failed or was interrupted, in the feed's language
 */
public record FeedRun(
    @JsonProperty("run") int number,
    State state,
    @Nullable String requestedBy,
    boolean dryRun,
    boolean retry,
    int attempt,
    Instant queuedAt,
    @Nullable Instant startedAt,
    @Nullable Instant endedAt,
    @Nullable String failure,
    List<String> notes,
    Totals totals) {
  /** The constants' names are stored, and are part of the API. */
  public enum State {
    WAITING,
    RUNNING,
    /** It dealt with every file, though it may have refused some. */
    DONE,
    FAILED,
    /** Its node stopped, or the feed was paused or changed. The files that it imported stay. */
    INTERRUPTED
  }

  /** What a run is asked to do. */
  public record Order(@Nullable String requestedBy, boolean dryRun, boolean retry) {
    public static final Order SCHEDULED = new Order(null, false, false);
  }

  /** The numbers of files received and refused, events, new patients and patients left out. */
  public record Totals(int files, int refused, long appended, long enrolled, long skipped) {}

  /** Sums it up in a word. A run that refused a file or left patients out is not just "done". */
  public String outcome() {
    if (state != State.DONE) {
      return Words.of(state);
    }
    return totals.refused() > 0
        ? "refused"
        : totals.skipped() > 0 ? "partial" : totals.appended() > 0 ? "done" : "unchanged";
  }

  public Order order() {
    return new Order(requestedBy, dryRun, retry);
  }
}
