package org.riskset.source.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.riskset.base.Refusal;
import org.riskset.outside.Timekeeper;
import org.riskset.outside.WebCall;

/** The time and the retries that one export, or one check, may use. */
public final class RetryBudget {
  private static final int MOST_FAILURES = 5;

  /** A server may answer 429 for as long as an earlier export is running. */
  private static final int MOST_THROTTLED = 30;

  private static final Duration SHORTEST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(1);

  private final Timekeeper time;
  private final Instant deadline;
  private final Duration silence;
  private final boolean retries;

  private RetryBudget(Timekeeper time, TimeLimits limits, boolean retries) {
    this.time = time;
    this.deadline = time.now().plus(limits.export());
    this.silence = limits.silence();
    this.retries = retries;
  }

  public static RetryBudget ofExport(Timekeeper time, TimeLimits limits) {
    return new RetryBudget(time, limits, true);
  }

  /** Ten seconds, and no retry. */
  public static RetryBudget brief(Timekeeper time) {
    return new RetryBudget(
        time, new TimeLimits(WebCall.BRIEF.total(), WebCall.BRIEF.silence()), false);
  }

  /** Returns the limits of the next call. Refuses if there should be none. */
  public WebCall.Limits limits(long bytes) {
    Timekeeper.stopIfInterrupted();
    Duration left = Duration.between(time.now(), deadline);
    if (left.isNegative()) {
      throw outOfTime();
    }
    return new WebCall.Limits(left, silence, bytes);
  }

  /** Makes an attempt, and repeats it while it is refused as unavailable or as too frequent. */
  @CanIgnoreReturnValue
  public <T> T retrying(Supplier<T> attempt) {
    int failures = 0;
    int throttled = 0;
    while (true) {
      try {
        return attempt.get();
      } catch (Refusal refusal) {
        Timekeeper.stopIfInterrupted();
        boolean again =
            switch (refusal.kind()) {
              case UNAVAILABLE -> ++failures < MOST_FAILURES;
              case TOO_MANY -> ++throttled < MOST_THROTTLED;
              default -> false;
            };
        if (!again || !retries) {
          throw refusal;
        }
        Optional<Duration> asked =
            refusal instanceof TryLater reply ? reply.retryAfter() : Optional.empty();
        Duration wait = waitFor(asked, failures + throttled);
        if (!allows(wait)) {
          throw Refusal.invalid("%s %s", refusal.detail(), outOfTime().detail());
        }
        time.pause(wait);
      }
    }
  }

  /** Waits as long as a server has asked, or else twice as long as in the round before. */
  public void backOff(Optional<Duration> asked, int round) {
    pause(waitFor(asked, round));
  }

  public void pause(Duration wait) {
    if (!allows(wait)) {
      throw outOfTime();
    }
    time.pause(wait);
  }

  private static Duration waitFor(Optional<Duration> asked, int round) {
    Duration doubled = SHORTEST_WAIT.multipliedBy(1L << Math.min(round, 10));
    return asked
        .map(wait -> Collections.max(List.of(wait, SHORTEST_WAIT)))
        .orElse(Collections.min(List.of(doubled, LONGEST_BACKOFF)));
  }

  private boolean allows(Duration wait) {
    return wait.compareTo(Duration.between(time.now(), deadline)) <= 0;
  }

  private Refusal outOfTime() {
    return retries
        ? Refusal.invalid(
            "The export cannot finish within the source's TIME_LIMIT. Raise it, or export less.")
        : Refusal.unavailable("The source answers too slowly to be checked.");
  }
}
