package org.riskset.log.append;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.json.LogEntry;

/**
 * Lets concurrent appends to one cohort share a transaction (group commit). A thread that finds no
 * writer active takes all the waiting requests, validates each separately, and commits once. No
 * request is answered before that commit.
 */
final class SharedCommit {
  /** Limits the queue, so that a long import cannot tie up every request thread. */
  static final int MOST_WAITING = 100;

  private static final long LONGEST_GATHERING_NANOSECONDS = 2_000_000;

  private static final class Ticket {
    final Append request;
    @Nullable List<LogEntry> answer;
    @Nullable RuntimeException failure;
    boolean done;

    Ticket(Append request) {
      this.request = request;
    }
  }

  private final EventLog log;
  private final String cohort;
  private final ReentrantLock lock = new ReentrantLock();
  private final java.util.concurrent.locks.Condition committed = lock.newCondition();
  private final java.util.concurrent.locks.Condition gathered = lock.newCondition();
  private List<Ticket> waiting = new ArrayList<>();
  private boolean writing;

  /**
   * The number of requests in progress when the last commit ended. The next writer waits for as
   * many, until {@code gatherUntil}.
   */
  private int expected;

  private long gatherUntil;

  SharedCommit(EventLog log, String cohort) {
    this.log = log;
    this.cohort = cohort;
  }

  static Refusal tooManyWaiting() {
    return Refusal.unavailable(
        "Many requests are waiting to write to this cohort. Try again shortly.");
  }

  List<LogEntry> append(Append request) {
    Ticket ticket = new Ticket(request);
    List<Ticket> group = join(ticket);
    if (!group.isEmpty()) {
      lead(group);
    }
    if (ticket.failure != null) {
      throw ticket.failure;
    }
    return requireNonNull(ticket.answer);
  }

  /**
   * Queues a ticket. Returns the group that this thread must write, or an empty list once another
   * thread has handled the ticket.
   */
  private List<Ticket> join(Ticket ticket) {
    lock.lock();
    try {
      if (waiting.size() >= MOST_WAITING) {
        throw tooManyWaiting();
      }
      waiting.add(ticket);
      if (waiting.size() == expected) {
        gathered.signal();
      }
      while (writing && !ticket.done) {
        committed.awaitUninterruptibly();
      }
      if (ticket.done) {
        return List.of();
      }
      writing = true;
      gather();
      List<Ticket> group = waiting;
      waiting = new ArrayList<>();
      return group;
    } finally {
      lock.unlock();
    }
  }

  /**
   * Waits briefly for more requests. Busy clients that have just been answered are about to send
   * again, and would otherwise alternate in two half-sized groups. A lone client never waits.
   */
  private void gather() {
    try {
      long left = gatherUntil - System.nanoTime();
      while (waiting.size() < expected && left > 0) {
        left = gathered.awaitNanos(left);
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  private void lead(List<Ticket> group) {
    long began = System.nanoTime();
    RuntimeException failure = new IllegalStateException("The shared commit did not finish");
    try {
      log.write(cohort, transaction -> decide(transaction, group));
      failure = null;
    } catch (RuntimeException whole) {
      failure = whole;
    } finally {
      release(group, failure, System.nanoTime() - began);
    }
  }

  private void release(List<Ticket> group, @Nullable RuntimeException failure, long took) {
    lock.lock();
    try {
      expected = group.size() + waiting.size();
      gatherUntil = System.nanoTime() + Math.min(took, LONGEST_GATHERING_NANOSECONDS);
      for (Ticket ticket : group) {
        ticket.failure = failure == null ? ticket.failure : failure;
        ticket.done = true;
      }
      writing = false;
      committed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  private static LogTransaction decide(LogTransaction transaction, List<Ticket> group) {
    List<Append> requests = group.stream().map(ticket -> ticket.request).toList();
    IdempotencyRecords idempotency =
        new IdempotencyRecords(transaction, requests.stream().map(Append::retry).toList());
    transaction.expect(
        requests.stream().flatMap(request -> request.submissions().stream()).toList());
    for (Ticket ticket : group) {
      try {
        ticket.answer =
            idempotency.once(ticket.request.retry(), () -> append(transaction, ticket.request));
      } catch (Refusal refusal) {
        if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
          throw refusal;
        }
        ticket.failure = refusal;
      }
    }
    idempotency.save();
    return transaction;
  }

  private static List<LogEntry> append(LogTransaction transaction, Append request) {
    if (request.clock() != transaction.definition().clock()) {
      throw Refusal.conflict(
          "The cohort's clock has just changed. Read its definition, then resend.");
    }
    return transaction.append(
        request.submissions(), transaction.stamp(request.by(), null), request.sites());
  }
}
