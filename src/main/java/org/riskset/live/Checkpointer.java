package org.riskset.live;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.Head;

/**
 * Saves the snapshots of large cohorts now and then, so that a node that starts need not replay
 * their logs.
 */
@Singleton
final class Checkpointer {

  private final EventLog log;
  private final LogReader reader;
  private final LiveCohorts live;
  private final Checkpoints store;
  private final long leastEvents;
  private final Map<String, Long> looked = new ConcurrentHashMap<>();
  private volatile boolean stopping;

  Checkpointer(
      EventLog log,
      LogReader reader,
      LiveCohorts live,
      Checkpoints store,
      @ConfigProperty(name = "riskset.checkpoint-events") long leastEvents) {
    this.log = log;
    this.reader = reader;
    this.live = live;
    this.store = store;
    this.leastEvents = leastEvents;
  }

  @Scheduled(every = "2s", delayed = "2s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void sweep() {
    try {
      reader
          .positions()
          .forEach(
              (cohort, position) -> {
                if (position >= leastEvents
                    && !position.equals(looked.get(cohort))
                    && saveIfDue(log.head(cohort))) {
                  looked.put(cohort, position);
                }
              });
    } catch (RuntimeException failure) {
      if (!(failure instanceof Refusal) && !stopping) {
        FailureLog.incident(Logger.getLogger(Checkpointer.class), failure);
      }
    }
  }

  /**
   * Saves a checkpoint if one is due. Returns false if another node is saving it. Only the node
   * that saves loads the cohort.
   */
  boolean saveIfDue(Head head) {
    return !isDue(head)
        || store.makeAlone(
            head,
            () -> {
              if (isDue(head)) {
                live.current(head).save(store);
              }
            });
  }

  private boolean isDue(Head head) {
    return head.position() - store.position(head, BuildDigest.VALUE) >= leastEvents;
  }

  void stop(@Observes ShutdownEvent event) {
    stopping = true;
  }
}
