package org.riskset.live;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;
import org.riskset.access.Caller;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.db.Outage;
import org.riskset.log.erasure.Erasure;
import org.riskset.log.erasure.Erasures;
import org.riskset.outside.ExternalSystem;

/** Erases a patient from the database, and from the memory of every node. */
@Singleton
public final class PatientEraser {
  private static final Logger LOG = Logger.getLogger(PatientEraser.class);

  private final Erasures erasures;
  private final LiveCohorts live;
  private final AtomicBoolean failing = new AtomicBoolean();
  private volatile boolean stopping;

  PatientEraser(Erasures erasures, LiveCohorts live) {
    this.erasures = erasures;
    this.live = live;
  }

  public Erasure.Done erase(Caller caller, String cohort, String patient, String reason) {
    Erasure.Done done =
        erasures.erase(cohort, patient, new Erasure.Request(caller.name(), caller.id(), reason));
    sweep();
    return done;
  }

  public void lift(Caller caller, String cohort, String patient, String reason) {
    erasures.lift(cohort, patient, new Erasure.Request(caller.name(), caller.id(), reason));
    sweep();
  }

  /**
   * Synchronises the erasure ledger and drops outdated snapshots. A read updates a snapshot anyway,
   * so the schedule matters for nodes that get no requests.
   */
  @Scheduled(every = "5s", delayed = "5s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void sweep() {
    try {
      try {
        erasures.synchronise();
      } finally {
        live.forgetOutdated();
      }
      failing.set(false);
    } catch (Outage away) {
      LOG.debug("The logs could not be checked, and will be again");
    } catch (RuntimeException failure) {
      if (failure instanceof Refusal unwritable) {
        ExternalSystem.DISK.failed(unwritable.detail());
      } else if (!failing.getAndSet(true) && !stopping) {
        FailureLog.incident(LOG, failure);
      }
    }
  }

  void stop(@Observes ShutdownEvent event) {
    stopping = true;
  }
}
