package org.riskset.feed;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.Sql;
import org.riskset.feed.run.FeedScheduler;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FileTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.ReceivedFile;
import org.riskset.feed.store.RunTable;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.JobOutcome;

/**
 * Starts a feed's runs on request, and reads their reports. A source's files may hold patients of
 * any site, so a caller who is limited to sites can do neither.
 */
@Singleton
public final class FeedRuns {
  private static final int MOST_REQUESTS_AN_HOUR = 30;

  /** A run with the files that it has received so far. */
  public record Detailed(@JsonUnwrapped FeedRun run, List<ReceivedFile> files) {}

  /** A file with its report, unless an erasure or its age has removed that. */
  public record Reported(@JsonUnwrapped ReceivedFile file, @Nullable JsonNode report) {
    public ImportReportJson requireReport() {
      if (report == null) {
        throw Refusal.notFound(
            "The report of this file was removed by an erasure, or to make room for later ones.");
      }
      return JobOutcome.read(report).report();
    }
  }

  private final DataSource source;
  private final FeedScheduler scheduler;
  private final FeedWatch watch;
  private final AccessRecord record;

  FeedRuns(DataSource source, FeedScheduler scheduler, FeedWatch watch, AccessRecord record) {
    this.source = source;
    this.scheduler = scheduler;
    this.watch = watch;
    this.record = record;
  }

  public static boolean areOpenTo(Caller caller) {
    return caller.may(Permission.RECORD) && caller.sites().areAll();
  }

  private static void require(Caller caller) {
    if (!areOpenTo(caller)) {
      throw new Refusal(
          Refusal.Kind.FORBIDDEN,
          Message.of("A feed's runs may hold patients of any site, and you are limited to some."));
    }
  }

  /** Queues a run, which has the owner's rights whoever asks for it. */
  @CanIgnoreReturnValue
  public FeedRun request(Caller by, FeedStatus status, boolean dryRun, boolean retry) {
    require(by);
    var unused = status.requireOwner();
    FiledFeed seen = status.filed();
    FeedRun run =
        Sql.inTransaction(
            source,
            sql -> {
              FiledFeed filed = new FeedTable(sql).lock(seen.cohort(), seen.id());
              RunTable runs = new RunTable(sql, filed.key());
              checkRequest(filed, dryRun, runs.requestedInLastHour());
              return runs.numbered(runs.queue(new FeedRun.Order(by.name(), dryRun, retry), 1));
            });
    audit(by, AccessRecord.Action.FEED, seen, (dryRun ? "dry run " : "run ") + run.number());
    scheduler.wake();
    return run;
  }

  private static void checkRequest(FiledFeed filed, boolean dryRun, int inLastHour) {
    if (filed.unfinished() != null) {
      throw Refusal.conflict(
          "Run %s is still under way. Wait for it to end.", filed.unfinished().number());
    }
    if (filed.paused() && !dryRun) {
      throw Refusal.conflict("The feed is paused. Resume it, or ask for a dry run.");
    }
    if (inLastHour >= MOST_REQUESTS_AN_HOUR) {
      throw new Refusal(
          Refusal.Kind.TOO_MANY,
          Message.of(
              "A feed can be asked to run %s times an hour. Try again later.",
              MOST_REQUESTS_AN_HOUR));
    }
  }

  /** Lists the latest runs, newest first. */
  public List<FeedRun> latest(Caller by, FiledFeed feed, int limit) {
    require(by);
    return Sql.with(source, sql -> new RunTable(sql, feed.key()).latest(limit));
  }

  /** Returns the latest run that was not dry, unless the caller may not see runs. */
  public Optional<FeedRun> last(Caller by, FiledFeed feed) {
    return areOpenTo(by)
        ? Sql.with(source, sql -> new RunTable(sql, feed.key()).lastReal())
        : Optional.empty();
  }

  public Detailed numbered(Caller by, FiledFeed feed, int number) {
    require(by);
    return Sql.with(
        source,
        sql ->
            new Detailed(
                new RunTable(sql, feed.key()).numbered(number),
                new FileTable(sql, feed.key()).ofRun(number)));
  }

  /** Lists the files that nobody has dealt with, oldest first. */
  public List<ReceivedFile> openFiles(Caller by, FiledFeed feed) {
    require(by);
    return Sql.with(source, sql -> new FileTable(sql, feed.key()).open());
  }

  public Reported file(Caller by, FiledFeed feed, int number) {
    require(by);
    Reported found =
        Sql.with(
            source,
            sql -> {
              FileTable files = new FileTable(sql, feed.key());
              return new Reported(files.numbered(number), files.report(number).orElse(null));
            });
    audit(by, AccessRecord.Action.READ_FEED_REPORT, feed, "file " + number);
    return found;
  }

  /** Accepts that some files stay as they are, so that the feed no longer warns of them. */
  public void dismiss(Caller by, FiledFeed feed, List<Integer> numbers) {
    if (numbers.isEmpty() || numbers.size() > RunTable.MOST_KEPT) {
      throw Refusal.invalid("Name from 1 to %s files.", RunTable.MOST_KEPT);
    }
    Sql.transaction(
        source,
        sql -> {
          FileTable files =
              new FileTable(sql, new FeedTable(sql).lock(feed.cohort(), feed.id()).key());
          numbers.stream()
              .sorted()
              .forEach(number -> files.dismiss(files.numbered(number).number()));
        });
    watch.changed();
    audit(by, AccessRecord.Action.FEED, feed, "dismissed files " + numbers);
  }

  private void audit(Caller by, AccessRecord.Action action, FiledFeed feed, String what) {
    record.add(by, action, feed.cohort(), null, feed.id() + ": " + what);
  }
}
