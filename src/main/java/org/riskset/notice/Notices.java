package org.riskset.notice;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.db.Sql;
import org.riskset.mail.Mail;

/** The queue of e-mails. A notice is of one number of a subject, such as an edition of a report. */
@ApplicationScoped
public class Notices implements PanacheRepositoryBase<NoticeEntity, Integer> {
  /**
   * The waits between attempts double from two minutes, so the last attempt is nearly three days
   * after the first.
   */
  private static final int MOST_ATTEMPTS = 12;

  /** The delivery state of a notice. If both times are null, delivery has been given up. */
  public record Notice(
      int number,
      String recipient,
      int attempts,
      @Nullable Instant sentAt,
      @Nullable Instant nextAttempt,
      @Nullable String failure) {}

  /**
   * How long a node holds a notice, which is longer than one message can take. If the node dies,
   * another retries after this time.
   */
  private static final Duration LEASE = Duration.ofMinutes(15);

  private final boolean configured;

  Notices(Mail mail) {
    this.configured = mail.isSetUp();
  }

  public boolean areConfigured() {
    return configured;
  }

  /** Adds notices within the caller's transaction, if mail is set up. */
  public void queue(Sql sql, Topic topic, int subject, int number, List<String> recipients) {
    for (String recipient : configured ? recipients : List.<String>of()) {
      sql.update(
          "insert into notice (topic, subject, number, recipient, attempts, next_at) values (?, ?, ?, ?, 0, ?)",
          topic.name(),
          subject,
          number,
          recipient,
          Instant.now().truncatedTo(ChronoUnit.SECONDS));
    }
  }

  /** Lists a subject's notices, newest first. */
  @Transactional
  public List<Notice> of(Topic topic, int subject) {
    return list(
            "topic = ?1 and subject = ?2",
            Sort.descending("number").and("recipient"),
            topic.name(),
            subject)
        .stream()
        .map(n -> new Notice(n.number, n.recipient, n.attempts, n.sentAt, n.nextAt, n.failure))
        .toList();
  }

  /** Claims every notice that is due, so that only one node tries to send them. */
  @Transactional
  List<NoticeEntity> claimDue(Instant now) {
    List<NoticeEntity> due =
        find("nextAt <= ?1", Sort.by("key"), now).withLock(LockModeType.PESSIMISTIC_WRITE).list();
    for (NoticeEntity notice : due) {
      notice.attempts++;
      notice.nextAt = now.plus(LEASE);
    }
    return due;
  }

  /**
   * Extends the lease on a notice. Returns false if it ran out and another node has claimed the
   * notice.
   */
  @Transactional
  boolean renew(NoticeEntity notice, Instant now) {
    return update(
            "nextAt = ?1 where key = ?2 and attempts = ?3",
            now.plus(LEASE),
            notice.key,
            notice.attempts)
        > 0;
  }

  @Transactional
  void markSent(NoticeEntity notice, Instant now) {
    update("sentAt = ?1, nextAt = null, failure = null where key = ?2", now, notice.key);
  }

  @Transactional
  void markFailed(NoticeEntity notice, Instant now, String failure, boolean forGood) {
    Instant next =
        forGood || notice.attempts >= MOST_ATTEMPTS
            ? null
            : now.plus(Duration.ofMinutes(1L << notice.attempts));
    update(
        "failure = ?1, nextAt = ?2 where key = ?3 and attempts = ?4",
        failure,
        next,
        notice.key,
        notice.attempts);
  }
}
