package org.riskset.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.riskset.cohort.Refusal;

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
}
