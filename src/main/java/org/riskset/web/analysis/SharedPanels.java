package org.riskset.web.analysis;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.live.MemoryCache;
import org.riskset.log.store.Head;

/**
 * Lets the dashboards that were told of one position share one rendering of each panel, however
 * fast the log grows.
 */
@Singleton
final class SharedPanels {
  /**
   * How long a rendering is shared. It is short, so that none outlasts a restore of the database.
   */
  private static final long LONGEST_NANOSECONDS = 1_000_000_000;

  /** A panel's markup, and the position that it shows. */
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

  SharedPanels(MemoryCache cache, Analyses analyses) {
    this.analyses = analyses;
    this.cache = cache;
  }

  /**
   * Returns a panel's markup at the given position or a later one. Callers who pass equal names
   * must have the same access rights.
   */
  String of(Head head, Question question, List<Object> name, long position, Supplier<Drawn> draw) {
    MemoryCache.Key key =
        new MemoryCache.Key(head.key(), List.of(Slot.class, name, head.definition().minimumCell()));
    Slot slot = cache.get(key, Slot.class, Slot::new);
    return analyses.inTurn(
        question,
        slot.lock,
        () -> {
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
        });
  }
}
