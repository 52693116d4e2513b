package org.riskset.intake.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.log.upkeep.ImportJobs;

/**
 * The progress of a background import, as the API gives it.
 *
 * @param state the word for an {@link ImportJobs.State}
 * @param detail what to do, if the job was interrupted
 */
public record JobProgress(
    String state,
    long done,
    @Nullable Long total,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String detail) {
  public static final Message INTERRUPTED =
      Message.of(
          "The import was interrupted. It is stored whole or not at all, so it is safe to import the file again.");

  /** The response to a request that starts a job. */
  public record Started(String job) {}

  public static JobProgress of(ImportJobs.Status status) {
    return new JobProgress(
        Words.of(status.state()),
        status.done(),
        status.total(),
        status.state() == ImportJobs.State.INTERRUPTED ? INTERRUPTED.toString() : null);
  }
}
