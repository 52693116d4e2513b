package org.riskset.result.chart;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;

/**
 * One group's counts in one calendar period.
 *
 * @param period its first day
 * @param incidence the window's entries per 100,000 of the population
 * @param eventRate the window's events per million
 * @param band how many thresholds the incidence has reached
 * @param census the patients in each level of a category, at the period's end
 * @param tally the values of a category that were recorded in the period
 * @param shares the tally as shares of its total
 * @param complete whether the whole period is counted; an edition of 0.1.0 lacks it
 */
public record PeriodCounts(
    @Shown(as = Shown.Style.DATE) LocalDate period,
    Count entries,
    @Shown(keysOnly = true) Map<String, Count> outcomes,
    Count underFollowUp,
    Count windowEntries,
    Count windowEvents,
    @From("windowEntries") double incidence,
    @From("windowEvents") double eventRate,
    @Unmasked("A band is a wide range of incidences.") @Nullable Long band,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Count> census,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Count> tally,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) @Shown(as = Shown.Style.PERCENT)
        Map<String, Double> shares,
    @Shown(headed = "complete period") @Nullable Boolean complete) {
  /** Whether it may be compared with others. Ask this of a {@link Chart}'s rows, which all know. */
  public boolean isComplete() {
    return !Boolean.FALSE.equals(complete);
  }

  public PeriodCounts marked(boolean whole) {
    return new PeriodCounts(
        period,
        entries,
        outcomes,
        underFollowUp,
        windowEntries,
        windowEvents,
        incidence,
        eventRate,
        band,
        census,
        tally,
        shares,
        whole);
  }
}
