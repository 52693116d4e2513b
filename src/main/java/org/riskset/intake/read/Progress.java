package org.riskset.intake.read;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.log.upkeep.ImportJobs;

/** An import's progress. The import's thread writes it, and another thread reads it. */
public final class Progress {
  private volatile ImportJobs.State state = ImportJobs.State.WAITING;
  private volatile long done;
  private volatile @Nullable Long total;

  public void reading(long rows) {
    state = ImportJobs.State.READING;
    done = rows;
  }

  public void writing(long rows, long of) {
    state = ImportJobs.State.WRITING;
    done = rows;
    total = of;
    if (Thread.currentThread().isInterrupted()) {
      throw Refusal.unavailable(
          "The server is stopping, and nothing was stored. Import the file again.");
    }
  }

  public ImportJobs.Status status() {
    return new ImportJobs.Status(state, done, total, null);
  }

  public ImportJobs.Status ended(ImportJobs.State how, JsonNode outcome) {
    return new ImportJobs.Status(how, done, total, outcome.toString());
  }
}
