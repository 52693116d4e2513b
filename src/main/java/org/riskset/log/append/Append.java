package org.riskset.log.append;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.time.Clock;
import org.riskset.db.Digest;
import org.riskset.json.Submission;
import org.riskset.log.store.Sites;

/**
 * A request to append some events together.
 *
 * @param by the name that the events will carry
 * @param clock the clock with which the events' times were parsed
 */
public record Append(
    List<Submission> submissions, Clock clock, String by, Sites sites, @Nullable Retry retry) {
  /**
   * Identifies a repeated request, by a digest of the caller and their idempotency key, and a
   * digest of the body.
   */
  public record Retry(Digest key, Digest request) {}
}
