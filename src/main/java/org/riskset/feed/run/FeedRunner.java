package org.riskset.feed.run;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.db.Outage;
import org.riskset.db.PrivateFiles;
import org.riskset.db.Sql;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.RunTable;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.intake.run.Importer;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.source.Source;
import org.riskset.source.Sources;

/** Carries out a run from its start to its end. It holds no connection or lock while it fetches. */
@Singleton
final class FeedRunner {
  private static final Logger LOG = Logger.getLogger(FeedRunner.class);

  private final Reception.Services services;
  private final Sources sources;

  /** A node empties this folder when it starts, which removes what a kill left of a run. */
  private final Path uploads;

  FeedRunner(
      DataSource source,
      EventLog log,
      Importer importer,
      FeedWatch watch,
      Sources sources,
      @ConfigProperty(name = "quarkus.http.body.uploads-directory") Path uploads) {
    this.services = new Reception.Services(source, log, importer, watch);
    this.sources = sources;
    this.uploads = uploads;
  }

  /**
   * If the database fails or the thread is interrupted, the run is left unfinished. Its lease then
   * runs out, and another run continues it.
   */
  void carryOut(Lease lease) {
    Head head = services.log().head(lease.feed().cohort());
    Path scratch = uploads.resolve("feed-" + lease.secret());
    Reception reception = new Reception(services, lease, head, scratch);
    Message failure = null;
    try {
      var unused = services.watch().statusOf(lease.feed()).requireOwner();
      PrivateFiles.folder(scratch);
      source(lease.feed().feed().source()).fetch(reception);
    } catch (Outage | Lease.Lost unfinished) {
      throw unfinished;
    } catch (IOException | RuntimeException fault) {
      if (Thread.currentThread().isInterrupted()) {
        return;
      }
      failure = cause(fault);
    } finally {
      delete(scratch);
    }
    end(lease, head, failure, reception.notes());
  }

  private Source source(String name) {
    return sources
        .named(name)
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "The source %s is no longer declared. Ask the operator to declare it on every node.",
                    name));
  }

  private static Message cause(Exception fault) {
    return fault instanceof Refusal refusal
        ? refusal.detail()
        : FailureLog.outage(fault)
            .map(Refusal::detail)
            .orElseGet(() -> FailureLog.incident(LOG, fault));
  }

  private static void delete(Path scratch) {
    try {
      PrivateFiles.delete(scratch);
    } catch (IOException stuck) {
      LOG.warnf("The folder %s could not be deleted. It may hold patient data.", scratch);
    }
  }

  private void end(Lease lease, Head head, @Nullable Message failure, List<String> notes) {
    FiledFeed filed = lease.feed();
    FeedRun.State how = failure == null ? FeedRun.State.DONE : FeedRun.State.FAILED;
    Sql.transaction(
        services.source(),
        sql -> {
          lease.confirm(sql);
          RunTable runs = lease.runs(sql);
          runs.end(how, failure == null ? null : filed.feed().language().say(failure), notes);
          runs.prune(lease.run().number(), how);
          FeedTable feeds = new FeedTable(sql);
          if (!lease.run().dryRun()) {
            feeds.markFailing(filed.key(), failure != null);
          }
          // A run that outlasts the next due time is not followed at once by another.
          FiledFeed now = feeds.withKey(filed.key()).orElseThrow();
          if (lease.run().requestedBy() == null && now.isDue(Instant.now())) {
            feeds.planNext(now.key(), now.feed(), head.definition().timeZone());
          }
        });
    services.watch().changed();
  }
}
