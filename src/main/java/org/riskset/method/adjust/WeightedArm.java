package org.riskset.method.adjust;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.method.curve.Curves;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.states.StateRows;

/**
 * A group with one living state.
 *
 * @param counted its patients and events, without weights
 * @param weights null without {@code adjust}
 */
public record WeightedArm(RiskTally.Arm counted, StateRows rows, @Nullable Weights weights) {
  /** Returns the groups, and refuses the request if their tables would be too long. */
  public static List<WeightedArm> all(AnalysisContext context, HistoryTally.Endings endings) {
    List<WeightedArm> arms =
        Adjustment.arms(context, endings).stream()
            .map(
                arm ->
                    new WeightedArm(
                        new RiskTally.Arm(
                            arm.group(),
                            (int) arm.rows().patients(),
                            arm.rows().riskTableOfCauses()),
                        arm.rows(),
                        Adjustment.summary(context, arm.group().name(), arm.rows())))
            .toList();
    Curves.checkSize(context, arms.stream().map(WeightedArm::counted).toList());
    return arms;
  }
}
