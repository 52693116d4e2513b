package org.riskset.intake.run;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.JobOutcome;
import org.riskset.language.Language;
import org.riskset.log.store.Head;
import org.riskset.log.upkeep.ImportJobs;

/** Runs imports in the background, two at a time, and keeps their progress in the database. */
@Singleton
public final class BackgroundImports {
  private static final Logger LOG = Logger.getLogger(BackgroundImports.class);
  private static final int RUNNING = 2;
  private static final int WAITING = 10;

  private record Job(Head head, String id, Progress progress, Language language) {}

  private final Importer importer;
  private final ImportJobs jobs;
  private final Set<Job> open = ConcurrentHashMap.newKeySet();
  private final ExecutorService workers =
      Executors.newFixedThreadPool(RUNNING, task -> new Thread(task, "riskset-import"));

  BackgroundImports(Importer importer, ImportJobs jobs) {
    this.importer = importer;
    this.jobs = jobs;
  }

  @Scheduled(every = "1s", delayed = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void saveProgress() {
    open.forEach(job -> save(job, job.progress().status()));
  }

  /**
   * Starts a job and returns its id. The job owns the request's file, and deletes it at the end.
   */
  public synchronized String start(Head head, ImportRequest request, Language language) {
    if (open.size() >= RUNNING + WAITING) {
      throw Refusal.unavailable("Many imports are under way. Try again shortly.");
    }
    Job job = new Job(head, jobs.open(head, request.by().id()), new Progress(), language);
    try {
      ImportRequest own =
          request.withFile(
              Files.move(request.file(), request.file().resolveSibling("job-" + job.id())));
      open.add(job);
      workers.execute(() -> run(job, own));
      return job.id();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void run(Job job, ImportRequest request) {
    try {
      end(job, ImportJobs.State.DONE, importer.run(request, job.progress()), null);
    } catch (Refusal refusal) {
      ImportReport report = refusal instanceof FileRefusal file ? file.report() : null;
      ImportJobs.State how =
          refusal.kind() == Refusal.Kind.UNAVAILABLE
              ? ImportJobs.State.INTERRUPTED
              : ImportJobs.State.REFUSED;
      end(job, how, report, refusal.detail());
    } catch (RuntimeException failure) {
      LOG.errorf("Import job %s failed: %s", job.id(), FailureLog.withoutMessages(failure));
      end(job, ImportJobs.State.INTERRUPTED, null, null);
    } finally {
      open.remove(job);
      if (!request.file().toFile().delete()) {
        LOG.warnf("The file of import job %s could not be deleted", job.id());
      }
    }
  }

  private void end(
      Job job, ImportJobs.State how, @Nullable ImportReport report, @Nullable Message detail) {
    save(job, job.progress().ended(how, JobOutcome.write(report, detail, job.language())));
  }

  private void save(Job job, ImportJobs.Status status) {
    try {
      jobs.update(job.head(), job.id(), status);
    } catch (RuntimeException away) {
      LOG.debugf(
          "The state of import job %s was not saved", job.id()); // it will show as interrupted
    }
  }

  void stop(@Observes ShutdownEvent event) {
    workers.shutdownNow();
  }
}
