package org.riskset.notice;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.db.FailureLog;
import org.riskset.db.Outage;
import org.riskset.language.Language;
import org.riskset.mail.Letter;
import org.riskset.mail.Mail;
import org.riskset.mail.MailConnection;
import org.riskset.mail.MailFailure;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Settings;

/**
 * Sends the notices that are due. It has its own thread, so that a slow mail server does not delay
 * editions or feeds. A notice holds a title and a link, and no results.
 */
@Singleton
public final class NoticeSender {
  private static final long PERIOD_SECONDS = 5;

  private final Notices notices;
  private final Instance<Topic> topics;
  private final Mail mail;
  private final Optional<URI> publicUrl;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "riskset-mail");
            thread.setDaemon(true); // it may be waiting for the server
            return thread;
          });

  NoticeSender(Notices notices, Instance<Topic> topics, Mail mail, Settings settings) {
    this.notices = notices;
    this.topics = topics;
    this.mail = mail;
    this.publicUrl = settings.publicUrl();
  }

  void start(@Observes StartupEvent event) {
    if (mail.isSetUp()) {
      var unused =
          timer.scheduleWithFixedDelay(
              this::attempt, PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
    }
  }

  private void attempt() {
    try {
      sendDue(Instant.now());
    } catch (RuntimeException failure) {
      if (!(failure instanceof Outage)
          && FailureLog.outage(failure).isEmpty()
          && !timer.isShutdown()) {
        FailureLog.incident(Logger.getLogger(NoticeSender.class), failure);
      }
    }
  }

  /**
   * Sends the due notices over one connection. A fault in the server or the settings postpones all
   * that remain.
   */
  public synchronized void sendDue(Instant now) {
    Deque<NoticeEntity> round = new ArrayDeque<>(notices.claimDue(now));
    if (round.isEmpty()) {
      return;
    }
    long began = System.nanoTime();
    Supplier<Instant> clock = () -> now.plusNanos(System.nanoTime() - began);
    if (publicUrl.isEmpty()) {
      putOff(round, now, Message.of("There is no address to link to. Set RISKSET_PUBLIC_URL."));
      return;
    }
    try (MailConnection server = mail.connect()) {
      for (; !round.isEmpty(); round.removeFirst()) {
        if (notices.renew(round.getFirst(), clock.get())) {
          send(server, round.getFirst(), clock);
        }
      }
    } catch (MailFailure failure) {
      putOff(round, clock.get(), failure.detail());
    }
  }

  private void send(MailConnection server, NoticeEntity notice, Supplier<Instant> clock) {
    Optional<Topic.Wording> wording = wording(notice);
    if (wording.isEmpty()) {
      notices.markFailed(notice, clock.get(), "", true);
      return;
    }
    try {
      server.send(letter(wording.get(), notice));
      notices.markSent(notice, clock.get());
    } catch (MailFailure failure) {
      if (failure.reach() == MailFailure.Reach.EVERY_MESSAGE) {
        throw failure;
      }
      ExternalSystem.MAIL.failed(failure.detail());
      notices.markFailed(
          notice,
          clock.get(),
          inWords(notice, failure.detail()),
          failure.reach() == MailFailure.Reach.FINAL);
    }
  }

  private void putOff(Collection<NoticeEntity> round, Instant now, Message cause) {
    ExternalSystem.MAIL.failed(cause);
    round.forEach(notice -> notices.markFailed(notice, now, inWords(notice, cause), false));
  }

  private Optional<Topic.Wording> wording(NoticeEntity notice) {
    return topics.stream()
        .filter(topic -> topic.name().equals(notice.topic))
        .findFirst()
        .flatMap(topic -> topic.wording(notice.subject, notice.number));
  }

  private String inWords(NoticeEntity notice, Message message) {
    return wording(notice).map(Topic.Wording::language).orElse(Language.EN).say(message);
  }

  private Letter letter(Topic.Wording wording, NoticeEntity notice) {
    Language language = wording.language();
    return new Letter(
        Digest.of(wording.secret(), wording.path(), notice.number, notice.recipient)
            .toString()
            .substring(0, 32),
        notice.recipient,
        language.say(wording.title()),
        language.say(wording.text())
            + "\n\n"
            + publicUrl.orElseThrow().resolve(wording.path())
            + "\n");
  }

  void stop(@Observes ShutdownEvent event) {
    timer.shutdownNow();
  }
}
