package org.riskset.stats;

import java.util.concurrent.CancellationException;

/** Stops a long computation when its thread is interrupted. */
public final class Interrupts {
  private Interrupts() {}

  /**
   * Checks the current thread's interrupt flag, without clearing it.
   *
   * @throws CancellationException if the flag is set
   */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The computation was interrupted");
    }
  }
}
