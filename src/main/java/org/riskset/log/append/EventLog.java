package org.riskset.log.append;

import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.cohort.time.Clock;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.LogEntry;
import org.riskset.log.store.Head;
import org.riskset.log.store.Heads;

/** Defines cohorts and appends to their logs. A write has been committed by the time it returns. */
@Startup // so that its metrics exist from the start
@Singleton
public final class EventLog {
  /** The most events in one request. */
  public static final int LARGEST_BATCH = 10_000;

  private final DataSource source;
  private final Heads heads = new Heads();
  private final Map<String, SharedCommit> commits = new ConcurrentHashMap<>();
  private final Map<String, ReentrantLock> turns = new ConcurrentHashMap<>();
  private final Counter appended;

  EventLog(DataSource source, MeterRegistry meters) {
    this.source = source;
    this.appended = meters.counter("riskset.events.appended");
  }

  public Head head(String id) {
    return Sql.with(source, sql -> heads.read(sql, id));
  }

  /** Returns the clock with which to parse a request's times. An append checks it again. */
  public Clock clock(String id) {
    Clock settled = heads.settledClock(id);
    return settled != null ? settled : head(id).definition().clock();
  }

  public void create(Definition definition, String by) {
    DefinitionRules.check(definition);
    Sql.inTransaction(
        source,
        sql -> {
          int key =
              sql.first(
                      "insert into cohort (id, position, hash, definition, patients, enrolled) values (?, 0, ?, 0, 0, 0) on conflict do nothing returning key",
                      row -> row.getInt(1),
                      definition.id(),
                      Digest.ZERO)
                  .orElseThrow(
                      () ->
                          Refusal.conflict(
                              "There is already a cohort %s. Choose another id.",
                              quote(definition.id())));
          LogTransaction transaction =
              new LogTransaction(
                  sql, new Head(key, definition, 0, Digest.ZERO, 0, Digest.ZERO), sql.now());
          Definitions.append(transaction, definition, by);
          transaction.finish();
          return transaction;
        });
  }

  /**
   * Changes a cohort's definition. Until a patient has been recorded, anything but the id may
   * change.
   *
   * @param basedOn the position at which the definition was read, if that is known
   */
  public void amend(Definition definition, @Nullable Long basedOn, String by) {
    DefinitionRules.check(definition);
    write(
        definition.id(),
        transaction -> {
          if (basedOn != null
              && basedOn < Definitions.lastPosition(transaction)
              && !definition.equals(transaction.definition())) {
            throw Refusal.conflict(
                "The definition has changed since you read it, so nothing was saved. Read it again, and repeat your change.");
          }
          if (transaction.head().patients() > 0) {
            DefinitionRules.checkAmendment(transaction.definition(), definition);
          }
          if (!definition.equals(transaction.definition())) {
            Definitions.append(transaction, definition, by);
          }
          return transaction;
        });
  }

  /** Appends all of a request's events or none. Concurrent requests share a commit. */
  public List<LogEntry> append(String id, Append request) {
    if (request.submissions().isEmpty()) {
      throw Refusal.malformed("The list of events is empty.");
    }
    if (request.submissions().size() > LARGEST_BATCH) {
      throw Refusal.tooLarge(
          "A request takes at most %s events. Send several, or import a file.", LARGEST_BATCH);
    }
    return commits.computeIfAbsent(id, cohort -> new SharedCommit(this, cohort)).append(request);
  }

  /**
   * Runs work with the cohort locked, and commits what it appends unless it abandons the
   * transaction.
   */
  @CanIgnoreReturnValue
  public <T> T write(String id, Function<LogTransaction, T> work) {
    AtomicLong count = new AtomicLong();
    T result =
        Sql.inTransaction(
            source,
            sql -> {
              Heads.Locked locked = heads.lock(sql, id);
              Head head = locked.head();
              LogTransaction transaction = new LogTransaction(sql, head, locked.now());
              T outcome = work.apply(transaction);
              if (transaction.isAbandoned()) {
                sql.update("rollback");
              } else {
                transaction.finish();
                count.set(transaction.position() - head.position());
              }
              return outcome;
            });
    appended.increment((double) count.get());
    return result;
  }

  /**
   * As {@link #write}, but a repeated request gets the entries from the first that it made onwards.
   */
  @CanIgnoreReturnValue
  public List<LogEntry> writeOnce(
      String id, Append.@Nullable Retry retry, Function<LogTransaction, List<LogEntry>> work) {
    // They wait here, so that a long import cannot make them take every database connection.
    ReentrantLock turn = turns.computeIfAbsent(id, cohort -> new ReentrantLock(true));
    if (turn.getQueueLength() >= SharedCommit.MOST_WAITING) {
      throw SharedCommit.tooManyWaiting();
    }
    turn.lock();
    try {
      return write(
          id,
          transaction -> {
            IdempotencyRecords retries =
                new IdempotencyRecords(transaction, Collections.singletonList(retry));
            List<LogEntry> entries = retries.once(retry, () -> work.apply(transaction));
            retries.save();
            return entries;
          });
    } finally {
      turn.unlock();
    }
  }

  public Heads heads() {
    return heads;
  }
}
