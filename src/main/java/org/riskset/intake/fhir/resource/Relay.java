package org.riskset.intake.fhir.resource;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Runs tasks in their order on a second thread, a batch at a time, so that one core parses while
 * another uses what was parsed. Some batches may wait, so that parsing goes on while a task sorts.
 */
final class Relay implements AutoCloseable {
  /** The characters of resources in a batch. */
  private static final long BATCH = 1 << 18;

  /** The most characters that may wait, besides one batch. */
  private static final long MOST_WAITING = 1 << 22;

  /** A batch, and the running total of characters at its start. */
  private record Sent(CompletableFuture<Void> done, long from) {}

  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "riskset-fhir"));
  private final Queue<Sent> sent = new ArrayDeque<>();
  private List<Runnable> batch = new ArrayList<>();
  private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);
  private long sentAt;

  /** Adds a task. {@code parsed} is the running total of the characters that have been kept. */
  void add(Runnable task, long parsed) {
    batch.add(task);
    if (parsed - sentAt > BATCH) {
      while (!sent.isEmpty() && parsed - sent.element().from() > MOST_WAITING) {
        await(sent.remove().done());
      }
      List<Runnable> full = batch;
      batch = new ArrayList<>(full.size());
      last = last.thenRunAsync(() -> full.forEach(Runnable::run), worker);
      sent.add(new Sent(last, sentAt));
      sentAt = parsed;
    }
  }

  /** Runs the remaining tasks. */
  void finish() {
    await(last);
    batch.forEach(Runnable::run);
  }

  /** Waits for a batch, and throws what it or an earlier one threw. */
  private static void await(CompletableFuture<Void> batch) {
    try {
      batch.join();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** Waits until no task is running, so that what the tasks use can be closed. */
  @Override
  public void close() {
    last.exceptionally(reportedElsewhere -> null).join();
    worker.shutdown();
  }
}
