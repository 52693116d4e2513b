package org.riskset.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.KeptWhenWithheld;

/**
 * The counts that every answer begins with.
 *
 * @param withheld only a viewer's answer that rests on too few patients has it
 */
public record Totals(
    Count patients,
    Count events,
    @KeptWhenWithheld Excluded excluded,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean withheld) {

  /**
   * The patients who are left out, by reason.
   *
   * @param noEvent only an answer under truncation has it
   * @param events on the rows that are left out; an edition of 0.1.0 lacks it
   */
  public record Excluded(
      Count noFollowUp,
      Count where,
      Count missing,
      Count inexact,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Count noEvent,
      @Nullable Count events) {}

  public boolean shown() {
    return !Boolean.TRUE.equals(withheld);
  }
}
