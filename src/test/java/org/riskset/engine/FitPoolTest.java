package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.riskset.app.Patience;
import org.riskset.base.Refusal;

class FitPoolTest {
  @Test
  void aFitIsStoppedAtItsLimit() throws InterruptedException {
    FitPool pool = new FitPool(1, Duration.ofMillis(500), new SimpleMeterRegistry());
    CountDownLatch stopped = new CountDownLatch(1);
    assertThatThrownBy(() -> pool.run(() -> waitFor(new CountDownLatch(1), stopped)))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.detail().toString()).contains("stopped at its limit"));
    assertThat(stopped.await(1, TimeUnit.MINUTES)).isTrue();
    pool.stop(null);
  }

  @Test
  void aFullQueueTurnsRequestsAway() throws Exception {
    FitPool pool = new FitPool(1, Duration.ofMinutes(1), new SimpleMeterRegistry());
    CountDownLatch release = new CountDownLatch(1);
    int requests = Math.max(2, Runtime.getRuntime().availableProcessors()) + 2;
    ExecutorService callers = Executors.newFixedThreadPool(requests);
    var answers = new ExecutorCompletionService<Boolean>(callers);
    for (int i = 0; i < requests; i++) {
      var unused = answers.submit(() -> pool.run(() -> waitFor(release, new CountDownLatch(1))));
    }
    assertThatThrownBy(() -> answers.take().get()).cause().hasMessage("UNAVAILABLE");
    release.countDown();
    assertThat(answers.take().get()).isTrue();
    callers.shutdown();
    pool.stop(null);
  }

  private static boolean waitFor(CountDownLatch release, CountDownLatch interrupted) {
    try {
      release.await();
      return true;
    } catch (InterruptedException stop) {
      interrupted.countDown();
      return false;
    }
  }

  @Test
  void waitingForAnIdenticalFitEndsAtTheLimit() {
    FitPool pool = new FitPool(1, Duration.ofMillis(100), new SimpleMeterRegistry());
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    assertThatThrownBy(
            () ->
                CompletableFuture.supplyAsync(() -> pool.inTurn(lock, () -> true))
                    .get(1, TimeUnit.MINUTES))
        .cause()
        .hasMessage("UNAVAILABLE");
    pool.stop(null);
  }

  @Test
  void waitingForAnIdenticalFitTakesAPlaceInTheQueue() throws Exception {
    FitPool pool = new FitPool(1, Duration.ofMinutes(1), new SimpleMeterRegistry());
    ReentrantLock lock = new ReentrantLock();
    assertThat(lock.tryLock()).isTrue();
    FutureTask<Boolean> first = new FutureTask<>(() -> pool.inTurn(lock, () -> true));
    new Thread(first).start();
    Patience.until("the first request waits", lock::hasQueuedThreads);
    assertThatThrownBy(
            () ->
                CompletableFuture.supplyAsync(() -> pool.inTurn(lock, () -> true))
                    .get(30, TimeUnit.SECONDS))
        .cause()
        .hasMessage("UNAVAILABLE");
    lock.unlock();
    assertThat(first.get()).isTrue();
    pool.stop(null);
  }
}
