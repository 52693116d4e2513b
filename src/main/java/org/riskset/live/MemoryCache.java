package org.riskset.live;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.log.store.Head;

/**
 * A cache of snapshots and of state derived from them. Over its size limit it evicts the least
 * recently used entries, but never the one used last, however large.
 */
@Startup // so that its metrics exist from the start
@Singleton
public final class MemoryCache {
  /** A cached value, whose size may change while it is cached. */
  public interface Kept {
    long bytes();
  }

  /** Identifies a cohort's snapshot (the root key), or a value derived from that snapshot. */
  public record Key(int cohort, Object name) {
    private static final Object ROOT = new Object();

    static Key root(int cohort) {
      return new Key(cohort, ROOT);
    }

    boolean isRoot() {
      return name.equals(ROOT);
    }
  }

  /** Bytes added to each entry's size, so that the number of small entries is bounded too. */
  private static final int OVERHEAD = 4096;

  /** The approximate size of a snapshot for each event in its log. */
  private static final long BYTES_PER_EVENT = 110;

  private record Slot(Kept kept, long bytes) {}

  private final long limit;
  private final Map<Key, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);
  private long used;
  private long lent;

  @Inject
  MemoryCache(
      @ConfigProperty(name = "riskset.memory-percent") int percentOfHeap, MeterRegistry meters) {
    this(Runtime.getRuntime().maxMemory() / 100 * percentOfHeap);
    meters.gauge("riskset.memory.kept.bytes", this, MemoryCache::used);
  }

  public MemoryCache(long bytes) {
    limit = bytes;
  }

  public synchronized <T extends Kept> T get(Key key, Class<T> type, Supplier<T> maker) {
    return type.cast(slots.computeIfAbsent(key, absent -> new Slot(maker.get(), 0)).kept());
  }

  /** Records an entry's current size, and evicts others if the cache is over its limit. */
  public synchronized void weigh(Key key) {
    Slot slot = slots.get(key);
    if (slot == null) {
      return;
    }
    Slot weighed = new Slot(slot.kept(), slot.kept().bytes() + OVERHEAD);
    slots.put(key, weighed);
    used += weighed.bytes() - slot.bytes();
    if (used > limit) {
      for (Key oldest : List.copyOf(slots.keySet())) {
        if (used > limit && !oldest.equals(key) && !oldest.equals(Key.root(key.cohort()))) {
          forget(oldest);
        }
      }
    }
  }

  /**
   * Runs work that temporarily needs the memory of the given number of snapshots of a cohort. It
   * first waits until all such work fits in nine tenths of the limit, or no other is running.
   */
  public <T> T lend(Head head, int snapshots, Supplier<T> work) {
    long bytes = snapshots * BYTES_PER_EVENT * head.position();
    take(bytes);
    try {
      return work.get();
    } finally {
      giveBack(bytes);
    }
  }

  private synchronized void take(long bytes) {
    try {
      while (lent > 0 && lent + bytes > 0.9 * (double) limit) {
        wait();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    lent += bytes;
    // Evict large tallies, except the one used last, which this work may be about to read.
    List<Key> large =
        slots.entrySet().stream()
            .filter(slot -> !slot.getKey().isRoot() && slot.getValue().bytes() > limit / 50)
            .map(Map.Entry::getKey)
            .toList();
    for (int i = 0; i < large.size() - 1 && (double) (used + lent) > 1.3 * (double) limit; i++) {
      forget(large.get(i));
    }
  }

  private synchronized void giveBack(long bytes) {
    lent -= bytes;
    notifyAll();
  }

  /** Returns a cohort's entries of one type, without marking them as used. */
  public synchronized <T extends Kept> List<T> all(int cohort, Class<T> type) {
    return slots.entrySet().stream()
        .filter(entry -> entry.getKey().cohort() == cohort)
        .map(entry -> entry.getValue().kept())
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  /**
   * Evicts an entry. Evicting a snapshot also evicts the values derived from it, because they hold
   * references to it.
   */
  public synchronized void forget(Key key) {
    Slot slot = slots.remove(key);
    used -= slot == null ? 0 : slot.bytes();
    if (key.isRoot()) {
      forgetDerived(key.cohort());
    }
  }

  synchronized List<Integer> cohorts() {
    return slots.keySet().stream().map(Key::cohort).distinct().toList();
  }

  synchronized void forgetDerived(int cohort) {
    List.copyOf(slots.keySet()).stream()
        .filter(key -> key.cohort() == cohort && !key.isRoot())
        .forEach(this::forget);
  }

  private synchronized double used() {
    return (double) used;
  }
}
