package org.riskset.feed.store;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.riskset.feed.definition.Feed;

/**
 * A stored feed, and how it stands.
 *
 * @param owner the id of the account under whose rights it runs
 * @param retracted the import whose retraction has paused it
 * @param silenceHours how long it may bring nothing new
 * @param arrivedAt when it last appended an event
 * @param refused its refused and retracted files that nobody has dealt with
 * @param partial its files with patients left out that nobody has dealt with
 */
public record FiledFeed(
    int key,
    String cohort,
    Feed feed,
    String owner,
    boolean paused,
    @Nullable Integer retracted,
    @Nullable Integer silenceHours,
    @Nullable Instant nextDue,
    Instant createdAt,
    @Nullable Instant arrivedAt,
    @Nullable Instant failingSince,
    int refused,
    int partial,
    Episode episode,
    @Nullable Unfinished unfinished) {
  /**
   * The latest episode of trouble.
   *
   * @param mailed the gravity of the trouble that has been mailed, or 0 once the episode is over
   * @param calmSince since when the trouble has been less grave than that
   */
  public record Episode(int number, int mailed, @Nullable Instant calmSince) {}

  /**
   * The run that is waiting or running. A feed has at most one.
   *
   * @param since when it was queued or, once it runs, started
   * @param abandoned whether its node has stopped renewing its lease
   */
  public record Unfinished(int number, boolean started, Instant since, boolean abandoned) {}

  public String id() {
    return feed.id();
  }

  /** Returns the time after which it counts as silent, unless something new arrives. */
  public @Nullable Instant silentAt() {
    return silenceHours == null
        ? null
        : requireNonNullElse(arrivedAt, createdAt).plus(Duration.ofHours(silenceHours));
  }

  public int openFiles() {
    return refused + partial;
  }

  public boolean isDue(Instant now) {
    return nextDue != null && !nextDue.isAfter(now) && unfinished == null;
  }

  /** Returns the path of its page. */
  public String path() {
    return "/cohorts/" + cohort + "/feeds/" + id();
  }
}
