package org.riskset.analysis;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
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
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.cohort.Refusal;

/** Runs heavy fits a few at a time, each for a limited time, so that they hold up no recording. */
@Singleton
final class FitPool {
  private final ThreadPoolExecutor threads;
  private final Duration limit;

  FitPool(
      @ConfigProperty(name = "riskset.fits.queue") int queue,
      @ConfigProperty(name = "riskset.fits.time-limit") Duration limit,
      MeterRegistry meters) {
    this.limit = limit;
    int size = Math.max(2, Runtime.getRuntime().availableProcessors());
    threads =
        new ThreadPoolExecutor(
            size,
            size,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(queue),
            task -> new Thread(task, "riskset-fit"));
    meters.gauge("riskset.fits.waiting", threads, pool -> pool.getQueue().size());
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
      return task.get(limit.toMillis(), TimeUnit.MILLISECONDS);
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
