package org.riskset.stats;

import java.util.concurrent.CancellationException;

/** Lets a long computation be stopped. */
public final class Interrupts {
  private Interrupts() {}

  /** Throws a {@link CancellationException} if this thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The computation was interrupted");
    }
  }
}
