package org.riskset.live;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;
import org.riskset.access.Caller;
import org.riskset.cohort.Refusal;
import org.riskset.log.Erasure;
import org.riskset.log.Erasures;
import org.riskset.log.Outage;
import org.riskset.log.Traces;
import org.riskset.outside.Counterpart;

/** Erases a patient from the database, and from the memory of every node. */
@Singleton
public final class Forgetting {
  private static final Logger LOG = Logger.getLogger(Forgetting.class);

  private final Erasures erasures;
  private final LiveCohorts live;
  private final AtomicBoolean failing = new AtomicBoolean();
  private volatile boolean stopping;

  Forgetting(Erasures erasures, LiveCohorts live) {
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

  /** A read catches up by itself. This is for the nodes that nobody asks. */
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
        Counterpart.DISK.failed(unwritable.detail());
      } else if (!failing.getAndSet(true) && !stopping) {
        Traces.incident(LOG, failure);
      }
    }
  }

  void stop(@Observes ShutdownEvent event) {
    stopping = true;
  }
}
