package org.riskset.intake.fhir.resource;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Runs tasks in their order on a second thread, a batch at a time, so that one core parses while
 * another uses what was parsed. At most two batches are in memory.
 */
final class Relay implements AutoCloseable {
  /** The characters of resources in a batch. */
  private static final long BATCH = 1 << 19;

  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "riskset-fhir"));
  private List<Runnable> batch = new ArrayList<>();
  private CompletableFuture<Void> running = CompletableFuture.completedFuture(null);
  private long sentAt;

  /** Adds a task. {@code parsed} is the running total of the characters that have been kept. */
  void add(Runnable task, long parsed) {
    batch.add(task);
    if (parsed - sentAt > BATCH) {
      sentAt = parsed;
      await();
      List<Runnable> full = batch;
      batch = new ArrayList<>(full.size());
      running = CompletableFuture.runAsync(() -> full.forEach(Runnable::run), worker);
    }
  }

  /** Runs the remaining tasks. */
  void finish() {
    await();
    batch.forEach(Runnable::run);
  }

  /** Waits for the batch that is running, and throws what it threw. */
  private void await() {
    try {
      running.join();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** Waits until no task is running, so that what the tasks use can be closed. */
  @Override
  public void close() {
    running.exceptionally(reportedElsewhere -> null).join();
    worker.shutdown();
  }
}
