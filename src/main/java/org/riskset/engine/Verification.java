package org.riskset.engine;

import jakarta.inject.Singleton;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.live.LiveCohorts;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.log.append.EventLog;
import org.riskset.log.upkeep.LogVerifier;
import org.riskset.log.upkeep.VerificationResult;
import org.riskset.rows.tally.IncrementalTally;

/** Replays a cohort's log, and compares everything that is derived from the log with the replay. */
@Singleton
public final class Verification {
  private final EventLog log;
  private final LogVerifier stored;
  private final LiveCohorts live;
  private final MemoryCache cache;

  Verification(EventLog log, LogVerifier stored, LiveCohorts live, MemoryCache cache) {
    this.log = log;
    this.stored = stored;
    this.live = live;
    this.cache = cache;
  }

  public VerificationResult verify(String cohort) {
    VerificationResult result = stored.verify(cohort);
    return result.ok()
        ? new VerificationResult(result.position(), result.hash(), inMemory(cohort))
        : result;
  }

  private @Nullable Message inMemory(String cohort) {
    Snapshot current = live.current(log.head(cohort));
    Snapshot replayed = live.replay(current.head());
    for (int key = 0; key < current.keys(); key++) {
      if (!Objects.equals(current.timeline(key), replayed.timeline(key))
          || !current.card(key).equals(replayed.card(key))
          || !Objects.equals(current.id(key), replayed.id(key))) {
        return Message.of(
            "This node's memory differs from the replay for patient key %s. Stop it, run ./riskset rebuild, and start it again.",
            key);
      }
    }
    for (IncrementalTally<?> view : cache.all(current.head().key(), IncrementalTally.class)) {
      if (!view.agreesWith(current, replayed)) {
        return Message.of("A tally that this node maintains differs from the replay. Restart it.");
      }
    }
    return null;
  }
}
