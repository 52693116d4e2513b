package org.riskset.feed.store;

import static org.riskset.base.Message.quote;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.db.Sql;
import org.riskset.feed.definition.Feed;
import org.riskset.log.store.Head;

/** The rows of {@code feed}. */
public final class FeedTable {
  /** A node renews its leases every few seconds. After this long without, it is presumed dead. */
  private static final String LEASE = "interval '60 seconds'";

  private static final String SELECT =
      """
      select f.key, f.cohort, f.definition, f.owner, f.paused, f.retracted, f.silence_hours,
        f.next_due, f.created_at, f.arrived_at, f.failing_since, o.refused, o.partial,
        f.episodes, f.mailed, f.calm_since,
        r.number, r.started_at is not null, coalesce(r.started_at, r.queued_at), r.renewed_at < now() - %s
      from feed f
      left join feed_run r on r.feed = f.key and r.ended_at is null,
      lateral (
        select count(*) filter (where state in ('refused', 'retracted')) as refused,
          count(*) filter (where state not in ('refused', 'retracted')) as partial
        from feed_file where feed = f.key and open) o
      """
          .formatted(LEASE);

  private final Sql sql;

  public FeedTable(Sql sql) {
    this.sql = sql;
  }

  /** Lists the feeds of every cohort. */
  public List<FiledFeed> all() {
    return sql.list(SELECT + "order by f.cohort, f.id", FeedTable::read);
  }

  public List<FiledFeed> of(String cohort) {
    return sql.list(SELECT + "where f.cohort = ? order by f.id", FeedTable::read, cohort);
  }

  public FiledFeed named(String cohort, String id) {
    return sql.first(
            SELECT + "where f.cohort = ? and f.id = ?",
            FeedTable::read,
            cohort,
            DefinitionRules.isId(id) ? id : "")
        .orElseThrow(() -> noSuchFeed(id));
  }

  private static Refusal noSuchFeed(String id) {
    return Refusal.notFound("This cohort has no feed %s.", quote(id));
  }

  public Optional<FiledFeed> withKey(int key) {
    return sql.first(SELECT + "where f.key = ?", FeedTable::read, key);
  }

  /** Locks a feed until the transaction ends, and reads it as it then is. */
  public Optional<FiledFeed> lock(int key) {
    sql.queue("select from feed where key = ? for no key update", key);
    return withKey(key);
  }

  public FiledFeed lock(String cohort, String id) {
    return lock(named(cohort, id).key()).orElseThrow(() -> noSuchFeed(id));
  }

  /** Makes others who define a feed in this cohort wait, without holding up its appends. */
  public void lockList(Head head) {
    sql.queue("select pg_advisory_xact_lock('feed'::regclass::oid::int, ?)", head.key());
  }

  private static FiledFeed read(ResultSet row) throws SQLException {
    return new FiledFeed(
        row.getInt(1),
        row.getString(2),
        Feed.stored(row.getString(3)),
        row.getString(4),
        row.getBoolean(5),
        row.getObject(6, Integer.class),
        row.getObject(7, Integer.class),
        Sql.instantOrNull(row, 8),
        Sql.instant(row, 9),
        Sql.instantOrNull(row, 10),
        Sql.instantOrNull(row, 11),
        row.getInt(12),
        row.getInt(13),
        new FiledFeed.Episode(row.getInt(14), row.getInt(15), Sql.instantOrNull(row, 16)),
        row.getObject(17) == null
            ? null
            : new FiledFeed.Unfinished(
                row.getInt(17), row.getBoolean(18), Sql.instant(row, 19), row.getBoolean(20)));
  }

  /** Adds a feed, which is due only once {@link #planNext} has been called. */
  public FiledFeed add(String cohort, Feed feed, String owner, boolean paused) {
    sql.update(
        "insert into feed (cohort, id, definition, owner, paused, silence_hours) values (?, ?, ?, ?, ?, ?)",
        cohort,
        feed.id(),
        feed.json().toString(),
        owner,
        paused,
        feed.silenceHours());
    return named(cohort, feed.id());
  }

  public void change(int key, Feed feed, String owner) {
    sql.update(
        "update feed set definition = ?, owner = ?, silence_hours = ? where key = ?",
        feed.json().toString(),
        owner,
        feed.silenceHours(),
        key);
  }

  /** Pauses a feed, because the import with this number was retracted or else on request. */
  public void pause(int key, @Nullable Integer retracted) {
    sql.update(
        "update feed set paused = true, next_due = null, retracted = ? where key = ?",
        retracted,
        key);
  }

  public void resume(int key) {
    sql.update("update feed set paused = false, retracted = null where key = ?", key);
  }

  /** Makes a feed due at its schedule's first time from now on, so missed times are passed over. */
  public void planNext(int key, Feed feed, ZoneId zone) {
    sql.update(
        "update feed set next_due = ? where key = ? and not paused",
        feed.schedule() == null ? null : feed.schedule().after(Instant.now(), zone),
        key);
  }

  public void markFailing(int key, boolean failing) {
    sql.update(
        "update feed set failing_since = case when ? then coalesce(failing_since, now()) end where key = ?",
        failing,
        key);
  }

  public void save(int key, FiledFeed.Episode episode) {
    sql.update(
        "update feed set episodes = ?, mailed = ?, calm_since = ? where key = ?",
        episode.number(),
        episode.mailed(),
        episode.calmSince(),
        key);
  }

  /** Deletes a feed with its runs and receipts. Its imports stay. */
  public void delete(int key) {
    sql.update("delete from feed where key = ?", key);
  }

  /** Finds the key of the feed that made an import. */
  public Optional<Integer> makerOf(String cohort, int importNumber) {
    return sql.first(
        "select r.feed from feed f join feed_receipt r on r.feed = f.key where f.cohort = ? and r.import = ?",
        row -> row.getInt(1),
        cohort,
        importNumber);
  }
}
