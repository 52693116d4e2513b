package org.riskset.feed;

import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.db.Sql;
import org.riskset.feed.definition.Feed;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FeedTable;
import org.riskset.feed.store.FileTable;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.RunTable;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.intake.run.ImportRetraction;
import org.riskset.log.store.Head;
import org.riskset.mail.Letter;
import org.riskset.mail.Mail;
import org.riskset.source.Source;
import org.riskset.source.Sources;

/** Defines, changes, pauses and deletes feeds. Whoever last saved a feed is its owner. */
@Singleton
public final class Feeds {
  private static final int MOST = 20;

  private final DataSource source;
  private final Sources sources;
  private final FeedWatch watch;
  private final AccessRecord record;
  private final Mail mail;

  Feeds(DataSource source, Sources sources, FeedWatch watch, AccessRecord record, Mail mail) {
    this.mail = mail;
    this.source = source;
    this.sources = sources;
    this.watch = watch;
    this.record = record;
  }

  public List<FeedStatus> all(Head head) {
    return watch.statusesOf(Sql.with(source, sql -> new FeedTable(sql).of(head.id())));
  }

  public FeedStatus named(Head head, String id) {
    return watch.statusOf(Sql.with(source, sql -> new FeedTable(sql).named(head.id(), id)));
  }

  /**
   * Lists the sources that a caller may give a new feed. A source may hold any cohort's patients,
   * so an admin of only some cohorts gets just those that this cohort already has a feed from.
   */
  public List<Source> sourcesFor(Caller caller, Head head) {
    Set<String> inUse =
        all(head).stream()
            .map(status -> status.filed().feed().source())
            .collect(Collectors.toSet());
    return sources.all().stream()
        .filter(each -> caller.may(Permission.MANAGE_SERVER) || inUse.contains(each.name()))
        .toList();
  }

  public boolean hasSources() {
    return !sources.all().isEmpty();
  }

  private Source declared(String name) {
    return sources
        .named(name)
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "source: the operator has declared no source %s. %s",
                    quote(name),
                    Words.remedy(name, sources.all().stream().map(Source::name).toList())));
  }

  /** Returns a source's name, with a number after it if a feed already has that id. */
  public String freeId(Head head, String sourceName) {
    Set<String> taken =
        all(head).stream().map(status -> status.filed().id()).collect(Collectors.toSet());
    return IntStream.iterate(1, n -> n + 1)
        .mapToObj(n -> n == 1 ? sourceName : sourceName + "-" + n)
        .filter(id -> !taken.contains(id))
        .findFirst()
        .orElseThrow();
  }

  /** Accounts have no address, so a feed mails its owner by default only if their name is one. */
  public static List<String> defaultRecipients(Caller owner) {
    return Letter.isAddress(owner.name()) ? List.of(owner.name()) : List.of();
  }

  /** Lists what a feed's author may not intend. */
  public List<Message> cautions(Feed feed) {
    List<Message> cautions = new ArrayList<>();
    if (!mail.isSetUp()) {
      cautions.add(Message.of("Mail is not set up on this server, so none is sent."));
    } else if (feed.recipients().isEmpty()) {
      cautions.add(Message.of("It has no recipients, so nobody is mailed if it fails."));
    }
    if (feed.schedule() != null) {
      cautions.addAll(feed.schedule().warningsOfDays());
    }
    return cautions;
  }

  @CanIgnoreReturnValue
  public FeedStatus define(Caller by, Head head, Feed feed, boolean paused) {
    Source declared = declared(feed.source());
    if (!sourcesFor(by, head).contains(declared)) {
      throw new Refusal(
          Refusal.Kind.FORBIDDEN,
          Message.of(
              "Only an administrator of the whole server can give a cohort its first feed from a source."));
    }
    feed.check(head.definition(), declared.kind());
    Sql.transaction(
        source,
        sql -> {
          FeedTable feeds = new FeedTable(sql);
          feeds.lockList(head);
          List<FiledFeed> others = feeds.of(head.id());
          if (others.size() >= MOST) {
            throw Refusal.tooLarge("A cohort has at most %s feeds.", MOST);
          }
          if (others.stream().anyMatch(other -> other.id().equals(feed.id()))) {
            throw Refusal.conflict(
                "There is already a feed %s. Choose another id.", quote(feed.id()));
          }
          int key = feeds.add(head.id(), feed, by.id(), paused).key();
          feeds.planNext(key, feed, head.definition().timeZone());
        });
    done(by, head, feed.id(), "defined, from the source " + feed.source());
    return named(head, feed.id());
  }

  /**
   * Changes a feed, and makes the caller its owner. A run under way starts again if files are now
   * read differently.
   *
   * @param revision the revision that the change is based on, if that is known
   */
  public void change(
      Caller by, Head head, String id, @Nullable String revision, UnaryOperator<Feed> change) {
    Sql.transaction(
        source,
        sql -> {
          FeedTable feeds = new FeedTable(sql);
          FiledFeed before = feeds.lock(head.id(), id);
          Feed after = change.apply(before.feed());
          checkChange(before.feed(), after, revision);
          after.check(head.definition(), declared(after.source()).kind());
          feeds.change(before.key(), after, by.id());
          if (!Objects.equals(after.schedule(), before.feed().schedule())) {
            feeds.planNext(before.key(), after, head.definition().timeZone());
          }
          if (before.unfinished() != null && !after.importsLike(before.feed())) {
            RunTable runs = new RunTable(sql, before.key());
            FeedRun run = runs.numbered(before.unfinished().number());
            interrupt(sql, before, Message.of("The feed was changed. The next run continues it."));
            runs.queue(run.order(), 1);
          }
        });
    done(by, head, id, "changed");
  }

  private static void checkChange(Feed before, Feed after, @Nullable String revision) {
    if (revision != null && !revision.equals(before.revision()) && !after.equals(before)) {
      throw Refusal.conflict(
          "The feed has changed since you read it, so nothing was saved. Read it again, and repeat your change.");
    }
    if (!after.id().equals(before.id()) || !after.source().equals(before.source())) {
      throw Refusal.invalid("A feed's id and source cannot change. Define another feed.");
    }
  }

  /** Pauses a feed and stops its run, or resumes it from its next due time. */
  public void setPaused(Caller by, Head head, String id, boolean paused) {
    boolean changed =
        Sql.inTransaction(
            source,
            sql -> {
              FeedTable feeds = new FeedTable(sql);
              FiledFeed filed = feeds.lock(head.id(), id);
              if (paused) {
                feeds.pause(filed.key(), filed.retracted());
                interrupt(sql, filed, Message.of("The feed was paused."));
              } else if (filed.paused()) {
                feeds.resume(filed.key());
                feeds.planNext(filed.key(), filed.feed(), head.definition().timeZone());
              }
              return paused != filed.paused();
            });
    if (changed) {
      done(by, head, id, paused ? "paused" : "resumed");
    }
  }

  /** Deletes a feed with its runs. Its imports stay. */
  public void delete(Caller by, Head head, String id) {
    Sql.transaction(
        source,
        sql -> {
          FeedTable feeds = new FeedTable(sql);
          feeds.delete(feeds.lock(head.id(), id).key());
        });
    done(by, head, id, "deleted");
  }

  /**
   * Pauses the feed that made a retracted import, in the retraction's own transaction. Its next
   * export or extract would otherwise bring the same facts back.
   */
  void pauseMakerOf(@Observes ImportRetraction.Retracted retracted) {
    Sql sql = retracted.transaction().sql();
    FeedTable feeds = new FeedTable(sql);
    feeds
        .makerOf(retracted.transaction().head().id(), retracted.number())
        .flatMap(feeds::lock)
        .ifPresent(
            filed -> {
              feeds.pause(filed.key(), retracted.number());
              new FileTable(sql, filed.key()).markRetracted(retracted.number());
              interrupt(sql, filed, Message.of("The feed was paused."));
              watch.changed();
            });
  }

  private static void interrupt(Sql sql, FiledFeed filed, Message why) {
    new RunTable(sql, filed.key())
        .end(FeedRun.State.INTERRUPTED, filed.feed().language().say(why), List.of());
  }

  private void done(Caller by, Head head, String id, String what) {
    watch.changed();
    record.add(by, AccessRecord.Action.FEED, head.id(), null, id + ": " + what);
  }
}
