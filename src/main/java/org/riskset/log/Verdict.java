package org.riskset.log;

import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;

/**
 * Whether everything derived from a log agrees with it.
 *
 * @param problem where they part, or null
 */
public record Verdict(long position, Digest hash, @Nullable Message problem) {
  public boolean ok() {
    return problem == null;
  }
}
