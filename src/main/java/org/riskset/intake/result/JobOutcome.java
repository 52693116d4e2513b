package org.riskset.intake.result;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.log.upkeep.ImportJobs;
import org.riskset.result.Results;
import org.riskset.result.shape.RecordReader;
import org.riskset.result.shape.RecordShape;

/**
 * How a background import ended, as read from its stored JSON or from the API.
 *
 * @param report empty if the job has none
 * @param detail why the import was refused or interrupted
 */
public record JobOutcome(@JsonUnwrapped ImportReportJson report, @Nullable String detail) {
  private record Stored(
      @JsonUnwrapped @Nullable ImportResponse response,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String detail) {}

  /** Returns the JSON that a job stores when it ends. */
  public static JsonNode write(
      @Nullable ImportReport report, @Nullable Message detail, Language language) {
    return Results.tree(
        new Stored(
            report == null ? null : ImportResponse.of(report, language),
            detail == null ? null : language.say(detail)));
  }

  public static JobOutcome of(ImportJobs.Status status) {
    return read(Json.parse(requireNonNullElse(status.outcome(), "{}")));
  }

  public static JobOutcome read(JsonNode json) {
    return (JobOutcome) RecordReader.plain().read(RecordShape.type(JobOutcome.class), json);
  }
}
