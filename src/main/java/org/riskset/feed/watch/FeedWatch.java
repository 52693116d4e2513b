package org.riskset.feed.watch;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.riskset.access.Caller;
import org.riskset.access.account.Accounts;
import org.riskset.base.Words;
import org.riskset.db.Sql;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.log.store.Head;

/**
 * Keeps the status of every feed in memory, so that a page or an answer needs no query for it. The
 * scheduler refreshes it. A reader does so only if the scheduler has not, or after a change here.
 */
@Startup // so that its metrics exist from the start
@Singleton
public final class FeedWatch {
  private static final long FRESH_NANOSECONDS = TimeUnit.SECONDS.toNanos(5);

  /** What was read, when, and after how many changes on this node. */
  private record Look(Map<String, List<FeedStatus>> byCohort, long at, long changes) {}

  private final DataSource source;
  private final Accounts accounts;
  private final AtomicLong changes = new AtomicLong();
  private volatile Look last = new Look(Map.of(), 0, -1);

  FeedWatch(DataSource source, Accounts accounts, MeterRegistry meters) {
    this.source = source;
    this.accounts = accounts;
    for (Trouble trouble : Trouble.values()) {
      Gauge.builder("riskset.feeds.troubled", () -> count(trouble))
          .tag("trouble", Words.of(trouble))
          .register(meters);
    }
  }

  private long count(Trouble trouble) {
    return last.byCohort().values().stream()
        .flatMap(List::stream)
        .filter(status -> status.troubles().contains(trouble))
        .count();
  }

  /** Reads every feed's status anew. */
  @CanIgnoreReturnValue
  public List<FeedStatus> refresh() {
    long seen = changes.get();
    List<FeedStatus> all = statusesOf(Sql.with(source, sql -> new FeedTable(sql).all()));
    last =
        new Look(
            all.stream().collect(Collectors.groupingBy(status -> status.filed().cohort())),
            System.nanoTime(),
            seen);
    return all;
  }

  public List<FeedStatus> statusesOf(List<FiledFeed> feeds) {
    Map<String, Optional<Caller>> owners = new HashMap<>();
    Instant now = Instant.now();
    return feeds.stream()
        .map(
            feed ->
                FeedStatus.of(feed, owners.computeIfAbsent(feed.owner(), accounts::inForce), now))
        .toList();
  }

  public FeedStatus statusOf(FiledFeed feed) {
    return statusesOf(List.of(feed)).get(0);
  }

  /** Makes this node's next reader look again, after a change to a feed. */
  public void changed() {
    changes.incrementAndGet();
  }

  /** Returns one warning for each of a cohort's feeds that is in trouble. */
  public List<FeedWarning> warnings(Head head) {
    Look look = last;
    if (look.changes() != changes.get() || System.nanoTime() - look.at() > FRESH_NANOSECONDS) {
      return warnings(head, refresh());
    }
    return warnings(head, look.byCohort().getOrDefault(head.id(), List.of()));
  }

  private static List<FeedWarning> warnings(Head head, List<FeedStatus> feeds) {
    return feeds.stream()
        .filter(status -> status.filed().cohort().equals(head.id()))
        .flatMap(status -> status.warning(head.definition().timeZone()).stream())
        .toList();
  }
}
