package org.riskset.engine;

import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Refusal;
import org.riskset.rows.select.States;

/** Refuses the selections that an analysis does not define. */
final class SelectionRules {
  private SelectionRules() {}

  /** Checks the request, and gives an analysis of every state the default ones. */
  static void apply(Analysis analysis, AnalysisContext context) {
    States states = context.selection().states();
    if (analysis.has(Analysis.Trait.EVERY_STATE)) {
      if (context.arguments().has(CommonParameters.TRANSITION)) {
        throw Refusal.invalid(
            "states follows every move, and does not accept transition. For one move use cumulative-incidence, rates or cox.");
      }
      context.followStates();
    } else if (states != null
        && states.transition() == null
        && !analysis.has(Analysis.Trait.BY_CALENDAR_DAY)) {
      throw Refusal.invalid(
          "transition: this analysis is about one event, so choose the move to count. For every move at once, use the analysis states.");
    }
  }
}
