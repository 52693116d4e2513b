package org.riskset.outside;

import java.time.Duration;
import java.time.Instant;
import org.riskset.base.Refusal;

/** The clock and the waits of a long exchange with another system. */
public interface Timekeeper {
  Timekeeper REAL =
      new Timekeeper() {
        @Override
        public Instant now() {
          return Instant.now();
        }

        @Override
        public void pause(Duration length) {
          try {
            Thread.sleep(length.toMillis());
          } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            stopIfInterrupted();
          }
        }
      };

  Instant now();

  /** Waits. An interrupt ends the wait with a refusal. */
  void pause(Duration length);

  /** Throws a refusal if the thread is interrupted, and leaves it interrupted. */
  static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw Refusal.unavailable("Fetching was stopped before it had finished.");
    }
  }
}
