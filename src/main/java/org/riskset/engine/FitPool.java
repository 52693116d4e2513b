package org.riskset.engine;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;

/** Runs heavy fits a few at a time, each with a time limit, so that they cannot delay recording. */
@Startup // so that its metrics exist from the start
@Singleton
final class FitPool {
  private final ThreadPoolExecutor threads;
  private final Duration limit;
  private final int queue;

  /** Requests that wait for an identical fit. They take places in the queue. */
  private final AtomicInteger following = new AtomicInteger();

  /** When the time limit of this thread's request ends, if it has begun. */
  private static final ThreadLocal<@Nullable Long> DEADLINE = new ThreadLocal<>();

  FitPool(
      @ConfigProperty(name = "riskset.fits.queue") int queue,
      @ConfigProperty(name = "riskset.fits.time-limit") Duration limit,
      MeterRegistry meters) {
    this.limit = limit;
    this.queue = queue;
    int size = Math.max(2, Runtime.getRuntime().availableProcessors());
    threads =
        new ThreadPoolExecutor(
            size,
            size,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(queue),
            task -> new Thread(task, "riskset-fit"));
    meters.gauge("riskset.fits.waiting", this, FitPool::waiting);
  }

  private int waiting() {
    return threads.getQueue().size() + following.get();
  }

  /**
   * Does some work under a lock that identical requests share. Waiting for the lock takes a place
   * in the queue, and counts towards the time limit of any fit within the work.
   */
  <T> T inTurn(Lock lock, Supplier<T> work) {
    Long outer = DEADLINE.get();
    DEADLINE.set(System.nanoTime() + nanosLeft());
    try {
      acquire(lock);
      try {
        return work.get();
      } finally {
        lock.unlock();
      }
    } finally {
      DEADLINE.set(outer);
    }
  }

  private void acquire(Lock lock) {
    if (lock.tryLock()) {
      return;
    }
    following.incrementAndGet();
    try {
      if (waiting() > queue || !lock.tryLock(nanosLeft(), TimeUnit.NANOSECONDS)) {
        throw busy();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw busy();
    } finally {
      following.decrementAndGet();
    }
  }

  private long nanosLeft() {
    Long deadline = DEADLINE.get();
    return deadline == null ? limit.toNanos() : deadline - System.nanoTime();
  }

  <T> T run(Supplier<T> fit) {
    FutureTask<T> task = new FutureTask<>(fit::get);
    AtomicBoolean started = new AtomicBoolean();
    Runnable queued =
        () -> {
          started.set(true);
          task.run();
        };
    try {
      threads.execute(queued);
      return task.get(nanosLeft(), TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException full) {
      throw busy();
    } catch (TimeoutException late) {
      throw started.get()
          ? Refusal.invalid(
              "The fit was stopped at its limit of %s seconds. Use fewer terms, resamples or patients.",
              limit.toSeconds())
          : busy();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw busy();
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed);
    } finally {
      if (task.cancel(true)) {
        threads.remove(queued);
      }
    }
  }

  private static Refusal busy() {
    return Refusal.unavailable("Many models are being fitted. Try again shortly.");
  }

  void stop(@Observes ShutdownEvent event) {
    threads.shutdownNow();
  }
}
