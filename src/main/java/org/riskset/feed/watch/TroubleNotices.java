package org.riskset.feed.watch;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.riskset.base.Message;
import org.riskset.db.Sql;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.notice.Notices;
import org.riskset.notice.Topic;

/**
 * Mails a feed's recipients when an episode of trouble begins, and once more if no data comes where
 * only some was missing. The notices commit with the episode, so one node queues them.
 */
@Singleton
public final class TroubleNotices implements Topic {
  /** An episode ends only after this long, so that a source that comes and goes sends one mail. */
  private static final Duration CALM = Duration.ofHours(1);

  private final DataSource source;
  private final Notices notices;
  private final EventLog log;
  private final FeedWatch watch;

  TroubleNotices(DataSource source, Notices notices, EventLog log, FeedWatch watch) {
    this.source = source;
    this.notices = notices;
    this.log = log;
    this.watch = watch;
  }

  /** Lists a feed's notices, newest first. */
  public List<Notices.Notice> of(FiledFeed feed) {
    return notices.of(this, feed.key());
  }

  /** Begins or ends the feed's episode of trouble, if its status calls for that. */
  public void follow(FeedStatus status, Instant now) {
    FiledFeed seen = status.filed();
    FiledFeed.Episode next = next(seen.episode(), status.gravity(), now);
    // A run that is catching up after downtime may be about to end the silence.
    boolean awaited =
        status.troubles().contains(Trouble.SILENT)
            && seen.failingSince() == null
            && seen.unfinished() != null
            && seen.unfinished().since().isAfter(now.minus(Trouble.GRACE));
    if (next.equals(seen.episode()) || awaited) {
      return;
    }
    Sql.transaction(
        source,
        sql -> {
          FeedTable feeds = new FeedTable(sql);
          if (feeds.lock(seen.key()).equals(Optional.of(seen))) {
            feeds.save(seen.key(), next);
            if (next.number() > seen.episode().number()) {
              notices.queue(sql, this, seen.key(), next.number(), seen.feed().recipients());
            }
          }
        });
  }

  private static FiledFeed.Episode next(FiledFeed.Episode last, int gravity, Instant now) {
    if (gravity >= last.mailed()) {
      return new FiledFeed.Episode(
          last.number() + (gravity > last.mailed() ? 1 : 0), gravity, null);
    }
    Instant calmSince = requireNonNullElse(last.calmSince(), now);
    return calmSince.plus(CALM).isAfter(now)
        ? new FiledFeed.Episode(last.number(), last.mailed(), calmSince)
        : new FiledFeed.Episode(last.number(), gravity, null);
  }

  @Override
  public String name() {
    return "feed";
  }

  @Override
  public Optional<Wording> wording(int subject, int number) {
    return Sql.with(source, sql -> new FeedTable(sql).withKey(subject)).map(this::wording);
  }

  private Wording wording(FiledFeed feed) {
    Head head = log.head(feed.cohort());
    Message state =
        watch
            .statusOf(feed)
            .warning(head.definition().timeZone())
            .map(FeedWarning::withHeading)
            .orElse(
                Message.of(
                    "The feed %s was in trouble, and has since recovered.", quote(feed.id())));
    return new Wording(
        head.secret(),
        feed.feed().language(),
        Message.of("%s: the feed %s needs attention", head.definition().name(), quote(feed.id())),
        Message.of("%s %s", state, Message.of("Sign in to see why:")),
        feed.path());
  }
}
