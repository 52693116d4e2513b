package org.riskset.access.http;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.access.Caller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/**
 * Limits request rates on this node with token buckets. Each bucket holds ten seconds' worth of
 * requests.
 */
@Singleton
public final class RateLimits {
  private static final int SECONDS_HELD = 10;
  private static final int MOST_BUCKETS = 10_000;
  private static final int SIGN_INS_PER_SECOND = 5;

  private record Bucket(double tokens, long at) {}

  private final int perSecond;
  private final LongSupplier nanoseconds;
  private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);

  @Inject
  RateLimits(@ConfigProperty(name = "riskset.requests-per-second") int perSecond) {
    this(perSecond, System::nanoTime);
  }

  RateLimits(int perSecond, LongSupplier nanoseconds) {
    this.perSecond = perSecond;
    this.nanoseconds = nanoseconds;
  }

  /** Counts a request against the caller's limit. The admin token has no limit. */
  void take(Caller caller) {
    if (!caller.equals(Caller.ROOT)) {
      take(caller.id(), perSecond);
    }
  }

  /**
   * Counts a sign-in against its address's limit, which is low because checking a password is slow
   * on purpose.
   */
  public void takeSignIn(String address) {
    take("from " + address, SIGN_INS_PER_SECOND);
  }

  private synchronized void take(String key, int rate) {
    long now = nanoseconds.getAsLong();
    Bucket bucket = buckets.getOrDefault(key, new Bucket(SECONDS_HELD * rate, now));
    double tokens =
        Math.min(SECONDS_HELD * rate, bucket.tokens() + rate * 1e-9 * (double) (now - bucket.at()));
    if (tokens < 1) {
      throw new Refusal(
          Refusal.Kind.TOO_MANY,
          Message.of("That is more than %s requests a second. Slow down.", rate));
    }
    buckets.put(key, new Bucket(tokens - 1, now));
    if (buckets.size() > MOST_BUCKETS) {
      buckets.remove(buckets.keySet().iterator().next());
    }
  }
}
