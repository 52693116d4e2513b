package org.riskset.engine;

import java.util.List;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.cohort.definition.Definition;
import org.riskset.result.Warning;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.SelectionCounts;

/** The warnings that follow from the selected rows, whatever the analysis. */
final class SelectionWarnings {
  private SelectionWarnings() {}

  static void raise(Analysis analysis, AnalysisContext context) {
    Selection selection = context.selection();
    SelectionCounts.Totals totals = context.totals();
    boolean intervals =
        analysis.has(Analysis.Trait.USES_INTERVALS) && selection.inexact() == Selection.Inexact.END;
    if (totals.inexact() > 0 && !intervals) {
      context.warnOfInexactTimes();
    }
    if (totals.excluded().inexact() > 0) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "inexact=exclude removes only patients who had an outcome, so risk is understated.");
    }
    if (selection.missing() == Selection.Missing.IMPUTE) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Imputed values are treated as if they had been measured, so errors are understated.");
    }
    if (totals.returning() > 0 && !isRobust(context)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some patients return to the state, and each of their stays counts. Only robust errors, as in cox with robust=true, allow for that.");
    }
    if (!analysis.has(Analysis.Trait.BY_CALENDAR_DAY)) {
      raiseOfTimes(context, totals.adjusted());
    }
  }

  private static boolean isRobust(AnalysisContext context) {
    return List.of("true").equals(context.arguments().without().get("robust"));
  }

  private static void raiseOfTimes(AnalysisContext context, SelectionCounts.Adjusted adjusted) {
    if (adjusted.unfollowed() > 0
        && context.definition().followUp() == Definition.FollowUp.ACTIVE) {
      context.warn(
          Warning.Code.NO_FOLLOW_UP,
          "Patients with nothing recorded after their entry, and so no time at risk in any curve, rate or model: %s. If every outcome is reported, use a cohort with passive follow-up; otherwise record their contacts.",
          adjusted.unfollowed());
    }
    if (adjusted.unmoved() > 0) {
      context.warn(
          Warning.Code.NO_FOLLOW_UP,
          "Patients with a change of state that has no follow-up after it, and so is not counted as a move: %s. It counts once they are followed for longer.",
          adjusted.unmoved());
    }
    if (adjusted.merged() > 0) {
      context.warnOfMergedEvents(adjusted.merged());
    }
    if (adjusted.movedPastOthers() > 0) {
      context.warn(
          Warning.Code.MOVED_EVENTS,
          "Outcomes at the time of entry that were placed up to half a day later, which may be past other patients' times: %s. Record them at their exact times.",
          adjusted.movedPastOthers());
    }
  }
}
