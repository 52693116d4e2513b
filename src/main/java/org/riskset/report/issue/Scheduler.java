package org.riskset.report.issue;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import org.jboss.logging.Logger;
import org.riskset.access.Caller;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.report.definition.Reports;

/**
 * Issues the editions that are due. It runs on every node. An edition commits together with the
 * advance of its schedule, so exactly one of several attempts succeeds.
 */
@Startup // so that its metric exists from the start
@Singleton
public final class Scheduler {

  private final EventLog log;
  private final Reports reports;
  private final Editions editions;
  private final Counter failures;
  private volatile boolean stopping;

  Scheduler(EventLog log, Reports reports, Editions editions, MeterRegistry meters) {
    this.log = log;
    this.reports = reports;
    this.editions = editions;
    this.failures = meters.counter("riskset.reports.failures");
  }

  @Scheduled(
      every = "10s",
      delayed = "10s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void issueDue() {
    attempt(() -> catchUp(Instant.now()));
  }

  /** Issues every edition that is due by a time, each report's oldest first. */
  public void catchUp(Instant now) {
    reports
        .scheduled()
        .forEach((cohort, ids) -> ids.forEach(id -> attempt(() -> catchUp(cohort, id, now))));
  }

  private void catchUp(String cohort, String id, Instant now) {
    Head head = log.head(cohort);
    Reports.Filed filed = reports.named(Caller.ROOT, head, id);
    while (filed.due(head).filter(due -> !due.isAfter(now)).isPresent()) {
      editions.issueDue(cohort, filed);
      filed = reports.named(Caller.ROOT, head, id);
    }
  }

  /**
   * Runs work and logs any failure. A failed edition stays due, and does not delay other reports.
   */
  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException failure) {
      failures.increment();
      if (failure instanceof Refusal refusal) {
        // Log only the template, since its arguments could be patient data.
        Logger.getLogger(Scheduler.class)
            .warnf(
                "A scheduled edition was not issued, and will be tried again: %s",
                refusal.detail().template());
      } else if (FailureLog.outage(failure).isEmpty() && !stopping) {
        FailureLog.incident(Logger.getLogger(Scheduler.class), failure);
      }
    }
  }

  void stop(@Observes ShutdownEvent event) {
    stopping = true;
  }
}
