package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;

/** Waits for what another process will do. */
public final class Patience {
  private static final Duration LONGEST = Duration.ofMinutes(2);

  private Patience() {}

  public static void until(String what, Callable<Boolean> happened) throws Exception {
    Instant deadline = Instant.now().plus(LONGEST);
    while (!happened.call()) {
      assertThat(Instant.now()).as("Waiting until " + what).isBefore(deadline);
      Thread.sleep(20);
    }
  }
}
