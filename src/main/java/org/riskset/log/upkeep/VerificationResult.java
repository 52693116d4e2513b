package org.riskset.log.upkeep;

import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.db.Digest;

/**
 * Whether everything derived from a log agrees with it.
 *
 * @param problem the first disagreement found, or null
 */
public record VerificationResult(long position, Digest hash, @Nullable Message problem) {
  public boolean ok() {
    return problem == null;
  }
}
