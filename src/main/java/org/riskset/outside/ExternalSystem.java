package org.riskset.outside;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;

/**
 * The systems that Riskset calls. A failure of one is counted, logged, and kept for the
 * administrator's pages. Its cause must hold no patient data and no secret.
 */
public enum ExternalSystem {
  DATABASE,
  IDENTITY_PROVIDER,
  MAIL,
  DISK,
  SOURCE;

  /** The same cause is logged at most once in this time. */
  private static final Duration QUIET = Duration.ofSeconds(10);

  private static final Map<ExternalSystem, AtomicLong> COUNTS = new ConcurrentHashMap<>();
  private static final Map<ExternalSystem, Failure> LATEST = new ConcurrentHashMap<>();
  private static final Map<String, Instant> LOGGED = new ConcurrentHashMap<>();

  public record Failure(ExternalSystem of, Instant at, Message cause) {
    public String name() {
      return Words.of(of);
    }
  }

  public void failed(Message cause) {
    Instant now = Instant.now();
    count().incrementAndGet();
    LATEST.put(this, new Failure(this, now, cause));
    LOGGED.values().removeIf(then -> then.plus(QUIET).isBefore(now));
    if (LOGGED.putIfAbsent(cause.toString(), now) == null) {
      Logger.getLogger(ExternalSystem.class).warn(Words.of(this) + ": " + cause);
    }
  }

  private AtomicLong count() {
    return COUNTS.computeIfAbsent(this, none -> new AtomicLong());
  }

  /** Returns each system's last failure on this node, if it was within the last day. */
  public static List<Failure> recentFailures() {
    Instant since = Instant.now().minus(Duration.ofDays(1));
    return LATEST.values().stream()
        .filter(failure -> failure.at().isAfter(since))
        .sorted(Comparator.comparing(Failure::of))
        .toList();
  }

  /** Reduces another system's message to one short line. */
  public static String said(@Nullable String text) {
    String line = String.valueOf(text).replaceAll("[\\p{Cc}\\p{Cs}\\s]+", " ").strip();
    return line.length() > 300 ? line.substring(0, 300) + "…" : line;
  }

  /** Returns the message of a failure's root cause, as one short line. */
  public static String said(Throwable failure) {
    Throwable root =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(10)
            .reduce(failure, (outer, inner) -> inner);
    return said(root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage());
  }

  /** Registers the counters, so that they exist before the first failure. */
  @Singleton
  static final class Counters {
    void register(@Observes StartupEvent event, MeterRegistry meters) {
      for (ExternalSystem counterpart : values()) {
        FunctionCounter.builder("riskset.calls.failed", counterpart.count(), AtomicLong::get)
            .tag("to", Words.of(counterpart))
            .register(meters);
      }
    }
  }
}
