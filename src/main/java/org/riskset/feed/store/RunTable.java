package org.riskset.feed.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.result.Results;

/** The rows of {@code feed_run} of one feed. Lock the feed before changing them. */
public final class RunTable {
  public static final int MOST_KEPT = 500;
  private static final int DAYS_KEPT = 90;

  private static final String SELECT =
      """
      select r.number, r.state, r.requested_by, r.dry_run, r.retry, r.attempt, r.queued_at,
        r.started_at, r.ended_at, r.failure, r.notes, t.*
      from feed_run r, lateral (
        select count(*), count(*) filter (where state = 'refused') as refused,
          sum(appended) as appended, sum(enrolled) as enrolled, sum(skipped) as skipped
        from feed_file where feed = r.feed and run = r.number) t
      where r.feed = ?
      """;

  private static final String HAS_FILE =
      "exists (select from feed_file f where f.feed = r.feed and f.run = r.number and %s)";

  private final Sql sql;
  private final int feed;

  public RunTable(Sql sql, int feed) {
    this.sql = sql;
    this.feed = feed;
  }

  /** Lists the latest runs, newest first. */
  public List<FeedRun> latest(int limit) {
    return sql.list(SELECT + "order by r.number desc limit ?", RunTable::read, feed, limit);
  }

  /** Returns the latest run that was not dry. */
  public Optional<FeedRun> lastReal() {
    return sql.first(
        SELECT + "and not r.dry_run order by r.number desc limit 1", RunTable::read, feed);
  }

  public FeedRun numbered(int number) {
    return sql.first(SELECT + "and r.number = ?", RunTable::read, feed, number)
        .orElseThrow(
            () -> Refusal.notFound("This feed has no run %s, or no longer keeps it.", number));
  }

  private static FeedRun read(ResultSet row) throws SQLException {
    return new FeedRun(
        row.getInt(1),
        Words.find(FeedRun.State.class, row.getString(2)).orElseThrow(),
        row.getString(3),
        row.getBoolean(4),
        row.getBoolean(5),
        row.getInt(6),
        Sql.instant(row, 7),
        Sql.instantOrNull(row, 8),
        Sql.instantOrNull(row, 9),
        row.getString(10),
        Json.parse(row.getString(11)).valueStream().map(JsonNode::asText).toList(),
        new FeedRun.Totals(
            row.getInt(12), row.getInt(13), row.getLong(14), row.getLong(15), row.getLong(16)));
  }

  public int requestedInLastHour() {
    return sql.first(
            "select count(*) from feed_run where feed = ? and requested_by is not null and queued_at > now() - interval '1 hour'",
            row -> row.getInt(1),
            feed)
        .orElseThrow();
  }

  /** Adds a waiting run, and returns its number. */
  @CanIgnoreReturnValue
  public int queue(FeedRun.Order order, int attempt) {
    int number =
        sql.first(
                "update feed set runs = runs + 1 where key = ? returning runs",
                row -> row.getInt(1),
                feed)
            .orElseThrow();
    sql.update(
        "insert into feed_run (feed, number, state, requested_by, dry_run, retry, attempt) values (?, ?, 'waiting', ?, ?, ?, ?)",
        feed,
        number,
        order.requestedBy(),
        order.dryRun(),
        order.retry(),
        attempt);
    return number;
  }

  /** Starts a waiting run under a lease. Returns false if another node has started it. */
  public boolean start(int number, String lease) {
    return sql.update(
            "update feed_run set state = 'running', started_at = clock_timestamp(), renewed_at = clock_timestamp(), lease = ? where feed = ? and number = ? and state = 'waiting'",
            lease,
            feed,
            number)
        > 0;
  }

  /** Renews a lease. Returns false if its run has ended. It needs no lock. */
  public boolean renew(String lease) {
    return sql.update(
            "update feed_run set renewed_at = clock_timestamp() where feed = ? and lease = ? and ended_at is null",
            feed,
            lease)
        > 0;
  }

  /** Lets a lease run out now, so that another node need not wait for it. It needs no lock. */
  public void release(String lease) {
    sql.update(
        "update feed_run set renewed_at = 'epoch' where feed = ? and lease = ? and ended_at is null",
        feed,
        lease);
  }

  /** Ends the unfinished run, if there is one. */
  public void end(FeedRun.State how, @Nullable String failure, List<String> notes) {
    sql.update(
        "update feed_run set state = ?, failure = ?, notes = ?, ended_at = clock_timestamp() where feed = ? and ended_at is null",
        Words.of(how),
        failure,
        Results.tree(notes).toString(),
        feed);
  }

  /**
   * Deletes the runs that are too old or too many, unless they have an open file. It also deletes
   * the run before one that has just ended, if that was scheduled, ended alike and brought nothing.
   */
  public void prune(int ended, FeedRun.State how) {
    sql.update(
        "delete from feed_run r where feed = ? and number = ? and requested_by is null and state = ? and not "
            + HAS_FILE.formatted("(f.state <> 'unchanged' or f.open or f.receipt is not null)")
            + " and exists (select from feed_run e where e.feed = r.feed and e.number = r.number + 1 and not e.dry_run)",
        feed,
        ended - 1,
        Words.of(how));
    sql.update(
        "delete from feed_run r where feed = ? and (ended_at < now() - make_interval(days => ?) or number <= (select number from feed_run where feed = ? order by number desc offset ? limit 1)) and not "
            + HAS_FILE.formatted("f.open"),
        feed,
        DAYS_KEPT,
        feed,
        MOST_KEPT);
  }
}
