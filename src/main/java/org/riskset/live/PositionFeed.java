package org.riskset.live;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.jboss.logging.Logger;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;

/**
 * Notifies listeners when a cohort's log advances. While there are listeners, it polls the database
 * several times a second with one query for all of them. It therefore sees the writes of every
 * node, and merges a burst of writes into one message.
 */
@Startup // so that its metrics exist from the start
@Singleton
public final class PositionFeed {
  private static final long PERIOD_MILLISECONDS = 100;

  /**
   * The least time between two messages about one cohort, each of which redraws every dashboard.
   */
  private static final long QUIET_NANOSECONDS = 700_000_000;

  /** A subscription that receives a cohort's positions until it is closed. */
  public final class Listener implements AutoCloseable {
    private final String cohort;
    private final LongConsumer moved;
    private final Runnable ended;
    private long told;

    private final BooleanSupplier allowed;

    private Listener(Head head, BooleanSupplier allowed, LongConsumer moved, Runnable ended) {
      this.cohort = head.id();
      this.told = head.position();
      this.moved = moved;
      this.allowed = allowed;
      this.ended = ended;
    }

    @Override
    public void close() {
      listeners.remove(this);
    }
  }

  private final LogReader reader;
  private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "riskset-positions"));
  private final Future<?> polling;
  private final Map<String, Long> lastTold = new HashMap<>();

  PositionFeed(LogReader reader, MeterRegistry meters) {
    this.reader = reader;
    meters.gauge("riskset.streams.open", listeners, Set::size);
    polling =
        timer.scheduleWithFixedDelay(this::poll, 0, PERIOD_MILLISECONDS, TimeUnit.MILLISECONDS);
  }

  /**
   * Subscribes to a cohort, and sends the head's position at once. The subscription ends if the
   * caller loses their rights or the database fails, so that no client is left waiting.
   */
  public Listener listen(Head head, BooleanSupplier allowed, LongConsumer moved, Runnable ended) {
    Listener listener = new Listener(head, allowed, moved, ended);
    moved.accept(head.position());
    listeners.add(listener);
    return listener;
  }

  private void poll() {
    long now = System.nanoTime();
    lastTold.values().removeIf(then -> now - then >= QUIET_NANOSECONDS);
    List<Listener> present =
        listeners.stream().filter(listener -> !lastTold.containsKey(listener.cohort)).toList();
    try {
      Map<String, Long> positions = present.isEmpty() ? Map.of() : reader.positions();
      for (Listener listener : present) {
        long position = positions.getOrDefault(listener.cohort, listener.told);
        if (position != listener.told && !listener.allowed.getAsBoolean()) {
          end(listener);
        } else if (position != listener.told) {
          lastTold.put(listener.cohort, now);
          listener.told = position;
          listener.moved.accept(position);
        }
      }
    } catch (RuntimeException away) {
      if (!(away instanceof Refusal)) {
        FailureLog.incident(Logger.getLogger(PositionFeed.class), away);
      }
      present.forEach(this::end);
    }
  }

  private void end(Listener listener) {
    listener.close();
    listener.ended.run();
  }

  void stop(@Observes ShutdownEvent event) {
    polling.cancel(false);
    timer.shutdown();
    listeners.forEach(this::end);
  }
}
