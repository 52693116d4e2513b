package org.riskset.report.notice;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.db.Sql;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.notice.Notices;
import org.riskset.notice.Topic;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.ReportEntity;
import org.riskset.report.definition.Reports;

/** Announces editions by e-mail. */
@Singleton
public final class EditionNotices implements Topic {
  /** A {@link Notices.Notice} as the API gives it. */
  public record Notice(
      int edition,
      String recipient,
      int attempts,
      @Nullable Instant sentAt,
      @Nullable Instant nextAttempt,
      @Nullable String failure) {
    public static Notice of(Notices.Notice n) {
      return new Notice(
          n.number(), n.recipient(), n.attempts(), n.sentAt(), n.nextAttempt(), n.failure());
    }
  }

  private final Notices notices;
  private final Reports reports;
  private final EventLog log;
  private final DataSource source;

  EditionNotices(Notices notices, Reports reports, EventLog log, DataSource source) {
    this.notices = notices;
    this.reports = reports;
    this.log = log;
    this.source = source;
  }

  public boolean areConfigured() {
    return notices.areConfigured();
  }

  /** Queues an edition's notices. The connection joins the transaction that stores the edition. */
  public void queue(Reports.Filed filed, int edition) {
    var unused =
        Sql.with(
            source,
            sql -> {
              notices.queue(sql, this, filed.key(), edition, filed.report().recipients());
              return edition;
            });
  }

  /** Lists a report's notices, newest first. */
  public List<Notices.Notice> of(Reports.Filed filed) {
    return notices.of(this, filed.key());
  }

  @Override
  public String name() {
    return "edition";
  }

  @Override
  public Optional<Wording> wording(int subject, int number) {
    ReportEntity entity = reports.withKey(subject);
    Head head = log.head(entity.cohort);
    Report report = entity.filed(head).report();
    return Optional.of(
        new Wording(
            head.secret(),
            report.language(),
            Message.of("%s, edition %s", report.title(), number),
            Message.of("A new edition has been issued. Sign in to read it:"),
            "/cohorts/" + head.id() + "/reports/" + report.id() + "/editions/" + number));
  }
}
