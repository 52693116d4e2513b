package org.riskset.report.edition;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.mailer.Mail;
import io.quarkus.mailer.Mailer;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.language.Language;
import org.riskset.log.EventLog;

/** The mail that announces an edition: its title and a link, and none of its numbers. */
@ApplicationScoped
public class Notices implements PanacheRepositoryBase<NoticeEntity, Integer> {
  /**
   * The waits double from two minutes, so the last attempt is nearly three days after the first.
   */
  private static final int MOST_ATTEMPTS = 12;

  /** How one has fared. With neither time, it has been given up. */
  public record Notice(
      int edition,
      String recipient,
      int attempts,
      @Nullable Instant sentAt,
      @Nullable Instant nextAttempt,
      @Nullable String failure) {}

  private final Mailer mailer;
  private final Reports reports;
  private final EventLog log;
  private final Optional<URI> publicUrl;
  private final boolean configured;

  Notices(
      Mailer mailer,
      Reports reports,
      EventLog log,
      @ConfigProperty(name = "riskset.public-url") Optional<URI> publicUrl,
      @ConfigProperty(name = "quarkus.mailer.from") Optional<String> sender) {
    this.mailer = mailer;
    this.reports = reports;
    this.log = log;
    this.publicUrl = publicUrl;
    this.configured = sender.isPresent();
  }

  public boolean areConfigured() {
    return configured;
  }

  @Transactional(Transactional.TxType.MANDATORY)
  void queue(Reports.Filed filed, Edition.Issue issue) {
    for (String recipient : configured ? filed.report().recipients() : List.<String>of()) {
      NoticeEntity notice = new NoticeEntity();
      notice.report = filed.key();
      notice.edition = issue.edition();
      notice.recipient = recipient;
      notice.nextAt = issue.issuedAt();
      persist(notice);
    }
  }

  /** Newest first. */
  @Transactional
  public List<Notice> of(Reports.Filed filed) {
    return list("report", Sort.descending("edition").and("recipient"), filed.key()).stream()
        .map(n -> new Notice(n.edition, n.recipient, n.attempts, n.sentAt, n.nextAt, n.failure))
        .toList();
  }

  void sendDue(Instant now) {
    for (NoticeEntity notice : configured ? due(now) : List.<NoticeEntity>of()) {
      if (claim(notice, now)) {
        settle(notice, now, send(notice, report(notice)));
      }
    }
  }

  @Transactional
  List<NoticeEntity> due(Instant now) {
    return list("nextAt <= ?1", Sort.by("key"), now);
  }

  @Transactional
  ReportEntity report(NoticeEntity notice) {
    return reports.findById(notice.report);
  }

  /**
   * The next attempt is booked first: only one node gets it, and if that node dies another tries
   * later.
   */
  @Transactional
  boolean claim(NoticeEntity notice, Instant now) {
    int attempt = notice.attempts + 1;
    Instant next = attempt < MOST_ATTEMPTS ? now.plus(Duration.ofMinutes(1L << attempt)) : null;
    return update(
            "attempts = ?1, nextAt = ?2 where key = ?3 and attempts = ?4",
            attempt,
            next,
            notice.key,
            notice.attempts)
        > 0;
  }

  /** Gives the failure, if there is one. */
  private @Nullable String send(NoticeEntity notice, ReportEntity entity) {
    Report report = entity.filed(log.head(entity.cohort)).report();
    Language language = report.language();
    if (publicUrl.isEmpty()) {
      return language.say(Message.of("There is no address to link to. Set RISKSET_PUBLIC_URL."));
    }
    URI link =
        publicUrl
            .get()
            .resolve(
                "/cohorts/"
                    + entity.cohort
                    + "/reports/"
                    + report.id()
                    + "/editions/"
                    + notice.edition);
    try {
      mailer.send(
          Mail.withText(
              notice.recipient,
              language.say(Message.of("%s, edition %s", report.title(), notice.edition)),
              language.say(Message.of("A new edition has been issued. Sign in to read it:"))
                  + "\n\n"
                  + link
                  + "\n"));
      return null;
    } catch (RuntimeException failure) {
      return requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName())
          .replaceAll("\\p{Cc}", " ");
    }
  }

  @Transactional
  void settle(NoticeEntity notice, Instant now, @Nullable String failure) {
    if (failure == null) {
      update("sentAt = ?1, nextAt = null, failure = null where key = ?2", now, notice.key);
    } else {
      update("failure = ?1 where key = ?2", failure, notice.key);
    }
  }
}
