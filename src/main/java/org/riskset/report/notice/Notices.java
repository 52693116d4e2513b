package org.riskset.report.notice;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.mail.Mail;
import org.riskset.report.definition.ReportEntity;
import org.riskset.report.definition.Reports;
import org.riskset.report.edition.Edition;

/** The queue of e-mails that announce editions. */
@ApplicationScoped
public class Notices implements PanacheRepositoryBase<NoticeEntity, Integer> {
  /**
   * The waits between attempts double from two minutes, so the last attempt is nearly three days
   * after the first.
   */
  private static final int MOST_ATTEMPTS = 12;

  /** The delivery state of a notice. If both times are null, delivery has been given up. */
  public record Notice(
      int edition,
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

  private final Reports reports;
  private final boolean configured;

  Notices(Reports reports, Mail mail) {
    this.reports = reports;
    this.configured = mail.isSetUp();
  }

  public boolean areConfigured() {
    return configured;
  }

  @Transactional(Transactional.TxType.MANDATORY)
  public void queue(Reports.Filed filed, Edition.Issue issue) {
    for (String recipient : configured ? filed.report().recipients() : List.<String>of()) {
      NoticeEntity notice = new NoticeEntity();
      notice.report = filed.key();
      notice.edition = issue.edition();
      notice.recipient = recipient;
      notice.nextAt = issue.issuedAt();
      persist(notice);
    }
  }

  /** Lists a report's notices, newest first. */
  @Transactional
  public List<Notice> of(Reports.Filed filed) {
    return list("report", Sort.descending("edition").and("recipient"), filed.key()).stream()
        .map(n -> new Notice(n.edition, n.recipient, n.attempts, n.sentAt, n.nextAt, n.failure))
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
  ReportEntity report(NoticeEntity notice) {
    return reports.findById(notice.report);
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
