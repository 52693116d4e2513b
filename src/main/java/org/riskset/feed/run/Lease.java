package org.riskset.feed.run;

import org.riskset.db.Sql;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FileTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.RunTable;

/**
 * This node's right to carry out a run. Everything that the run stores is written under the feed's
 * lock, after the lease has been checked. So a node that was presumed dead stores nothing more.
 */
record Lease(FiledFeed feed, FeedRun run, String secret) {
  /** Signals that the run has been ended by someone else. */
  static final class Lost extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Locks the feed until the transaction ends, and throws {@link Lost} unless the lease holds. */
  void confirm(Sql sql) {
    if (new FeedTable(sql).lock(feed.key()).isEmpty() || !renew(sql)) {
      throw new Lost();
    }
  }

  boolean renew(Sql sql) {
    return runs(sql).renew(secret);
  }

  RunTable runs(Sql sql) {
    return new RunTable(sql, feed.key());
  }

  FileTable files(Sql sql) {
    return new FileTable(sql, feed.key());
  }
}
