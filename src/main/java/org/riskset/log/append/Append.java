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
 * @param clock the one that the events' times were read on
 */
public record Append(
    List<Submission> submissions, Clock clock, String by, Sites sites, @Nullable Retry retry) {
  /** What lets a repeat be recognised: digests of the caller with their key, and of the body. */
  public record Retry(Digest key, Digest request) {}
}
