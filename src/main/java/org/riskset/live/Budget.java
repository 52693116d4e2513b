package org.riskset.live;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * What is kept in memory only to save work. When it all takes more than the budget, the least
 * recently used goes first; whatever was used last stays, however large.
 */
@Singleton
public final class Budget {
  /** Something whose size may change while it is kept. */
  public interface Kept {
    long bytes();
  }

  /** Names a cohort's snapshot, which is its root, or something that is derived from that. */
  public record Key(int cohort, Object name) {
    private static final Object ROOT = new Object();

    static Key root(int cohort) {
      return new Key(cohort, ROOT);
    }

    boolean isRoot() {
      return name.equals(ROOT);
    }
  }

  /** So that many small things are bounded too. */
  private static final int OVERHEAD = 4096;

  private record Slot(Kept kept, long bytes) {}

  private final long limit;
  private final Map<Key, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);
  private long used;

  @Inject
  Budget(@ConfigProperty(name = "riskset.memory-percent") int percentOfHeap, MeterRegistry meters) {
    this(Runtime.getRuntime().maxMemory() / 100 * percentOfHeap);
    meters.gauge("riskset.memory.kept.bytes", this, Budget::used);
  }

  public Budget(long bytes) {
    limit = bytes;
  }

  public synchronized <T extends Kept> T get(Key key, Class<T> type, Supplier<T> maker) {
    return type.cast(slots.computeIfAbsent(key, absent -> new Slot(maker.get(), 0)).kept());
  }

  /** Takes note of a thing's present size, and makes room. */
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

  /** What is kept of one type for a cohort, without counting as a use. */
  public synchronized <T extends Kept> List<T> all(int cohort, Class<T> type) {
    return slots.entrySet().stream()
        .filter(entry -> entry.getKey().cohort() == cohort)
        .map(entry -> entry.getValue().kept())
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  /** What is derived from a snapshot holds on to it, and so goes when it goes. */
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
