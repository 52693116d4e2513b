package org.riskset.feed.run;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.riskset.base.Message;
import org.riskset.db.FailureLog;
import org.riskset.db.Outage;
import org.riskset.db.Sql;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.RunTable;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.feed.watch.TroubleNotices;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;

/**
 * Queues the runs that are due, starts those that wait, and continues those whose node has died. It
 * runs on every node, and decides each step under the feed's lock, so exactly one node takes it. It
 * has its own thread, because busy requests must not keep it from renewing its leases.
 */
@Singleton
public final class FeedScheduler {
  private static final Logger LOG = Logger.getLogger(FeedScheduler.class);
  private static final long PERIOD_SECONDS = 2;
  private static final int MOST_RUNNING = 4;

  /** A file that kills its node must not do so for ever. */
  private static final int MOST_ATTEMPTS = 3;

  private final DataSource source;
  private final EventLog log;
  private final FeedWatch watch;
  private final TroubleNotices notices;
  private final FeedRunner runner;
  private final Map<Lease, Thread> running = new ConcurrentHashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "riskset-feeds"));

  FeedScheduler(
      DataSource source, EventLog log, FeedWatch watch, TroubleNotices notices, FeedRunner runner) {
    this.source = source;
    this.log = log;
    this.watch = watch;
    this.notices = notices;
    this.runner = runner;
  }

  void start(@Observes StartupEvent event) {
    var unused =
        timer.scheduleWithFixedDelay(
            () -> attempt(this::look), 0, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  /** Has the feeds looked at without waiting for the next turn. */
  public void wake() {
    timer.execute(() -> attempt(this::look));
  }

  /** Takes every step that is due now. */
  public synchronized void look() {
    running.forEach(
        (lease, thread) -> {
          if (!Sql.with(source, lease::renew)) {
            thread.interrupt();
          }
        });
    List<FeedStatus> feeds = watch.refresh();
    List<FiledFeed> pending =
        feeds.stream()
            .filter(status -> needsStep(status, Instant.now()))
            .map(FeedStatus::filed)
            .sorted(Comparator.comparing(FeedScheduler::waitingSince))
            .toList();
    pending.forEach(feed -> attempt(() -> step(feed)));
    for (FeedStatus status : pending.isEmpty() ? feeds : watch.refresh()) {
      attempt(() -> notices.follow(status, Instant.now()));
    }
  }

  private static boolean needsStep(FeedStatus status, Instant now) {
    FiledFeed.Unfinished run = status.filed().unfinished();
    return run == null
        ? status.filed().isDue(now) && status.owner() != null
        : !run.started() || run.abandoned();
  }

  private static Instant waitingSince(FiledFeed feed) {
    return feed.unfinished() == null ? requireNonNull(feed.nextDue()) : feed.unfinished().since();
  }

  private void step(FiledFeed seen) {
    ZoneId zone = log.head(seen.cohort()).definition().timeZone();
    Optional<Lease> lease =
        Sql.inTransaction(
            source,
            sql -> {
              FeedTable feeds = new FeedTable(sql);
              feeds.lock(seen.key()).ifPresent(feed -> queue(sql, feed, zone));
              return feeds.withKey(seen.key()).flatMap(feed -> claim(sql, feed));
            });
    lease.ifPresent(this::begin);
  }

  private static void queue(Sql sql, FiledFeed feed, ZoneId zone) {
    RunTable runs = new RunTable(sql, feed.key());
    FiledFeed.Unfinished unfinished = feed.unfinished();
    if (feed.isDue(Instant.now())) {
      runs.queue(FeedRun.Order.SCHEDULED, 1);
      new FeedTable(sql).planNext(feed.key(), feed.feed(), zone);
    } else if (unfinished != null && unfinished.abandoned()) {
      takeOver(sql, feed, runs.numbered(unfinished.number()));
    }
  }

  private static void takeOver(Sql sql, FiledFeed feed, FeedRun abandoned) {
    RunTable runs = new RunTable(sql, feed.key());
    Language language = feed.feed().language();
    if (abandoned.attempt() < MOST_ATTEMPTS) {
      Message why =
          Message.of("Its server stopped, or lost the database. The next run continues it.");
      runs.end(FeedRun.State.INTERRUPTED, language.say(why), List.of());
      runs.queue(abandoned.order(), abandoned.attempt() + 1);
    } else {
      Message why =
          Message.of(
              "Its server stopped, or lost the database, %s times in a row. Look in the server's log, and check its memory.",
              MOST_ATTEMPTS);
      runs.end(FeedRun.State.FAILED, language.say(why), List.of());
      if (!abandoned.dryRun()) {
        new FeedTable(sql).markFailing(feed.key(), true);
      }
    }
  }

  private Optional<Lease> claim(Sql sql, FiledFeed feed) {
    FiledFeed.Unfinished waiting = feed.unfinished();
    RunTable runs = new RunTable(sql, feed.key());
    String secret = UUID.randomUUID().toString();
    return waiting != null
            && running.size() < MOST_RUNNING
            && !timer.isShutdown()
            && runs.start(waiting.number(), secret)
        ? Optional.of(new Lease(feed, runs.numbered(waiting.number()), secret))
        : Optional.empty();
  }

  private void begin(Lease lease) {
    Thread thread =
        new Thread(
            () -> {
              try {
                attempt(() -> runner.carryOut(lease));
              } finally {
                running.remove(lease);
              }
            },
            "riskset-feed");
    thread.setDaemon(true); // it may be waiting for its source
    running.put(lease, thread);
    thread.start();
  }

  /** Runs work, and logs a failure unless it is one that a later turn mends. */
  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (Outage | Lease.Lost passing) {
      // An outage has logged itself, and whoever took the lease has said why.
    } catch (RuntimeException | OutOfMemoryError failure) {
      if (FailureLog.outage(failure).isEmpty()
          && !timer.isShutdown()
          && !Thread.currentThread().isInterrupted()) {
        FailureLog.incident(LOG, failure);
      }
    }
  }

  void stop(@Observes ShutdownEvent event) {
    timer.shutdownNow();
    running.forEach(
        (lease, thread) -> {
          thread.interrupt();
          attempt(() -> Sql.transaction(source, sql -> lease.runs(sql).release(lease.secret())));
        });
  }
}
