package org.riskset.live;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.log.store.Pseudonyms;
import org.riskset.log.store.Sites;

/**
 * Keeps a snapshot of each cohort that is in use. A read first brings it up to date, so it reflects
 * every write acknowledged before it began, on any node.
 */
@Startup // so that its metrics exist from the start
@Singleton
public final class LiveCohorts {
  /** A replay holds a second copy of a cohort, so only a few may run at once. */
  private static final int MOST_REPLAYS = 2;

  /** A cohort's newest snapshot. */
  private static final class State implements MemoryCache.Kept {
    private final ReentrantLock lock = new ReentrantLock();

    private volatile @Nullable Snapshot snapshot;

    @Override
    public long bytes() {
      Snapshot held = snapshot;
      return held == null ? 0 : held.bytes();
    }
  }

  private final LogReader reader;
  private final MemoryCache cache;
  private final Checkpoints checkpoints;
  private final Counter rewinds;
  private final Semaphore replays = new Semaphore(MOST_REPLAYS, true);

  LiveCohorts(LogReader reader, MemoryCache cache, Checkpoints checkpoints, MeterRegistry meters) {
    this.rewinds = meters.counter("riskset.log.rewinds");
    this.checkpoints = checkpoints;
    this.reader = reader;
    this.cache = cache;
  }

  /** The cohort at this head, or at a later one. */
  public Snapshot current(Head head) {
    MemoryCache.Key key = MemoryCache.Key.root(head.key());
    State state = cache.get(key, State.class, State::new);
    Snapshot known = state.snapshot;
    if (known != null && known.head().hash().equals(head.hash())) {
      return known;
    }
    state.lock.lock();
    try {
      Snapshot level = level(state.snapshot, head);
      state.snapshot = level;
      cache.weigh(key);
      return level;
    } finally {
      state.lock.unlock();
    }
  }

  /**
   * Returns the current snapshot as a caller may see it. The view of their sites counts towards the
   * cache's limit.
   */
  public Snapshot current(Head head, Caller caller) {
    Snapshot whole = current(head);
    Sites sites = caller.sites();
    if (sites.areAll()) {
      return whole.namedFor(caller);
    }
    MemoryCache.Key key = new MemoryCache.Key(head.key(), sites);
    Snapshot part = whole.within(sites, cache.get(key, SiteView.class, () -> new SiteView(sites)));
    cache.weigh(key);
    return part.namedFor(caller);
  }

  /**
   * Finds a patient by id, or in a pseudonymous snapshot by pseudonym alone, since its reader must
   * not learn which ids exist.
   */
  public int keyOf(Snapshot snapshot, String patient) {
    Optional<Integer> key =
        snapshot.isPseudonymous()
            ? new Pseudonyms(snapshot.head())
                .patient(patient).stream()
                    .filter(own -> own >= 0 && snapshot.timeline(own) != null)
                    .boxed()
                    .findFirst()
            : reader.patient(snapshot.head(), patient, snapshot.open()).map(Patient::key);
    return key.orElseThrow(() -> LogReader.noSuchPatient(patient));
  }

  private Snapshot level(@Nullable Snapshot known, Head head) {
    if (known != null) {
      Head held = known.head();
      // A snapshot ahead of the head means that another reader advanced it first, or that the
      // database has been restored.
      if (held.position() >= head.position() && reader.continues(held, held)) {
        return known;
      }
      if (held.definition().equals(head.definition()) && reader.continues(held, head)) {
        return known.advance(
            head,
            action ->
                reader.forEachPatientSince(
                    head,
                    held.position(),
                    action.andThen(
                        patient -> {
                          if (patient.id() == null) {
                            cache.forgetDerived(head.key());
                          }
                        })));
      }
    }
    if (known != null && !reader.continues(known.head(), known.head())) {
      noteRewind(known.head());
    }
    cache.forgetDerived(head.key());
    return Snapshot.restore(checkpoints, reader, head).orElseGet(() -> replay(head));
  }

  /** The cohort at exactly this head, made from the log alone. */
  public Snapshot replay(Head head) {
    replays.acquireUninterruptibly();
    try {
      return cache.lend(
          head, 1, () -> Snapshot.of(head, action -> reader.forEachPatient(head, action)));
    } finally {
      replays.release();
    }
  }

  /**
   * Drops a cohort from memory if its snapshot predates its last erasure, or comes from a log that
   * the database no longer has.
   */
  void forgetOutdated() {
    for (int cohort : cache.cohorts()) {
      long erasure = reader.lastErasure(cohort);
      for (State state : cache.all(cohort, State.class)) {
        Snapshot held = state.snapshot;
        if (held != null && !reader.continues(held.head(), held.head())) {
          noteRewind(held.head());
          cache.forget(MemoryCache.Key.root(cohort));
        } else if (held != null && held.head().position() < erasure) {
          cache.forget(MemoryCache.Key.root(cohort));
        }
      }
    }
  }

  private void noteRewind(Head held) {
    rewinds.increment();
    Logger.getLogger(LiveCohorts.class)
        .warnf(
            "The database no longer has the log of %s. It has been restored or has failed over, so this node drops its memory of the cohort.",
            held);
  }
}
