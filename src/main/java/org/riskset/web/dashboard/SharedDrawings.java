package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.live.MemoryCache;
import org.riskset.log.store.Head;
import org.riskset.web.shared.PageContext;

/**
 * Lets the browsers that were told of one position share one drawing, however fast the log grows.
 */
@Singleton
final class SharedDrawings {
  /** How long a drawing is shared. It is short, so that none outlasts a restore of the database. */
  private static final long LONGEST_NANOSECONDS = 1_000_000_000;

  /** Markup, and the position that it shows. */
  record Drawn(long position, String html) {}

  private static final class Slot implements MemoryCache.Kept {
    final ReentrantLock lock = new ReentrantLock();
    @Nullable Drawn drawn;
    long at;
    volatile long bytes;

    @Override
    public long bytes() {
      return bytes;
    }
  }

  private final MemoryCache cache;
  private final Analyses analyses;

  SharedDrawings(MemoryCache cache, Analyses analyses) {
    this.analyses = analyses;
    this.cache = cache;
  }

  /**
   * Returns markup at the given position or a later one. Only callers with the same role, sites and
   * language share it.
   *
   * @param name all else that the markup depends on
   * @param question the one question that it answers, if that may have to wait for the pool of fits
   */
  String of(
      PageContext page,
      Object name,
      @Nullable Question question,
      long position,
      Supplier<Drawn> draw) {
    Head head = requireNonNull(page.head());
    Caller caller = requireNonNull(page.caller());
    MemoryCache.Key key =
        new MemoryCache.Key(
            head.key(),
            List.of(
                Slot.class,
                name,
                page.language(),
                caller.grant().role(),
                caller.sites(),
                head.definition().minimumCell()));
    Slot slot = cache.get(key, Slot.class, Slot::new);
    Supplier<String> shared = () -> take(key, slot, position, draw);
    if (question != null) {
      return analyses.inTurn(question, slot.lock, shared);
    }
    slot.lock.lock();
    try {
      return shared.get();
    } finally {
      slot.lock.unlock();
    }
  }

  private String take(MemoryCache.Key key, Slot slot, long position, Supplier<Drawn> draw) {
    Drawn drawn = slot.drawn;
    if (drawn == null
        || drawn.position() < position
        || System.nanoTime() - slot.at > LONGEST_NANOSECONDS) {
      try {
        drawn = draw.get();
        slot.drawn = drawn;
        slot.at = System.nanoTime();
        slot.bytes = 2L * drawn.html().length();
      } finally {
        cache.weigh(key);
      }
    }
    return drawn.html();
  }
}
