package org.riskset.method.incidence;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.adjust.WeightedArm;
import org.riskset.method.adjust.Weights;
import org.riskset.method.curve.Curves;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.CumulativeIncidence;
import org.riskset.stats.curve.Interval;
import org.riskset.stats.curve.KaplanMeier;
import org.riskset.stats.states.AalenJohansen;
import org.riskset.stats.states.WeightedSurvival;

/** A group's curves, with weights or without: the event's, and then each competing outcome's. */
record GroupIncidence(RiskTally.Arm arm, List<OfCause> causes, @Nullable Weights weights) {
  /** A cause's incidence, and the Kaplan-Meier curve that censors the other causes. */
  record OfCause(StepCurve incidence, StepCurve survival) {}

  static List<GroupIncidence> all(AnalysisContext context) {
    return Adjustment.isAsked(context)
        ? WeightedArm.all(context, HistoryTally.Endings.CAUSES).stream()
            .map(arm -> weighted(arm, context.level()))
            .toList()
        : Curves.armsWithTables(context).stream().map(arm -> plain(arm, context.level())).toList();
  }

  private static GroupIncidence plain(RiskTally.Arm arm, double level) {
    List<OfCause> causes =
        IntStream.range(0, arm.table().causes())
            .mapToObj(arm.table()::ofCause)
            .map(
                own ->
                    new OfCause(CumulativeIncidence.of(own, 0, level), KaplanMeier.of(own).curve()))
            .toList();
    return new GroupIncidence(arm, causes, null);
  }

  private static GroupIncidence weighted(WeightedArm arm, double level) {
    AalenJohansen fit = AalenJohansen.of(arm.rows(), level);
    List<OfCause> causes =
        IntStream.range(1, arm.rows().states())
            .mapToObj(
                state ->
                    new OfCause(
                        fit.curve(state),
                        WeightedSurvival.of(arm.rows(), state, Interval.PLAIN, level).curve()))
            .toList();
    return new GroupIncidence(arm.counted(), causes, arm.weights());
  }
}
