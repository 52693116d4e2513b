package org.riskset.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.riskset.log.store.Head;

class MemoryCacheTest {
  private static final Head THOUSAND_EVENTS = new Head(1, null, 1000, null, 0, null);

  @Test
  void workThatDoesNotFitWaitsUntilItIsAlone() {
    MemoryCache cache = new MemoryCache(100_000);
    CompletableFuture<String> second = new CompletableFuture<>();
    Thread other = new Thread(() -> second.complete(cache.lend(THOUSAND_EVENTS, 1, () -> "done")));
    boolean overlapped =
        cache.lend(
            THOUSAND_EVENTS,
            1,
            () -> {
              other.start();
              while (other.isAlive() && other.getState() != Thread.State.WAITING) {
                Thread.onSpinWait();
              }
              return second.isDone();
            });
    assertThat(overlapped).isFalse();
    assertThat(second.join()).isEqualTo("done");
  }
}
