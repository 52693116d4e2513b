package org.riskset.source.remote;

import java.time.Duration;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.WebCall;

/** A reply that says that the same request may succeed later. */
public final class TryLater extends Refusal {
  private static final long serialVersionUID = 1L;

  private final transient WebCall.Reply reply;

  public TryLater(WebCall.Reply reply, Message cause) {
    super(reply.status() == 429 ? Kind.TOO_MANY : Kind.UNAVAILABLE, cause);
    this.reply = reply;
  }

  /** Whether a status, by itself, suggests a failure that will pass. */
  public static boolean isSuggestedBy(int status) {
    return status == 408 || status == 429 || (status >= 500 && status != 501);
  }

  Optional<Duration> retryAfter() {
    return reply.retryAfter();
  }
}
