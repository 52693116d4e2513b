package org.riskset.method.turnbull;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Turnbull;

/** {@code turnbull}. */
public final class TurnbullEntry {
  public static final Analysis ENTRY =
      new Analysis(
          "turnbull",
          Message.of("Turnbull's curve for inexact times"),
          List.of(Curves.TIMES),
          List.of(
              Curves.TABLE,
              Curves.GROUPS,
              new Table.Source("groups/drops", Message.of("Where the curve falls"))),
          Set.of(Analysis.Trait.HEAVY, Analysis.Trait.USES_INTERVALS),
          TurnbullEntry::run);

  record Row(@JsonUnwrapped Curves.Single counts, @JsonUnwrapped Estimate survival) {}

  record Curve(
      @JsonUnwrapped GroupHeading heading,
      double logLikelihood,
      List<Turnbull.Drop> drops,
      List<Row> table) {}

  private TurnbullEntry() {}

  private static Curves.Groups<Curve> run(AnalysisContext context) {
    Curves.refuseRecurrent(context);
    List<RiskTally.Arm> arms = Curves.armsWithTables(context);
    Curves.warnOfCompeting(context);
    SurvivalRows rows = context.rows(context.grouping()).survival(context.grouping());
    if (rows.hasIntervalBeforeItsRow()) {
      throw Refusal.invalid(
          "An outcome's interval reaches back past from, or past a change of group, so it may not belong to this curve. Leave out from, group by a baseline covariate, or use parametric.");
    }
    return new Curves.Groups<>(
        IntStream.range(0, arms.size())
            .mapToObj(i -> curve(context, arms.get(i), rows.where(row -> rows.stratum(row) == i)))
            .toList());
  }

  private static Curve curve(AnalysisContext context, RiskTally.Arm arm, SurvivalRows rows) {
    Turnbull fit = Turnbull.of(rows, context.level());
    if (!fit.converged()) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "The curve of group %s did not converge, so there are no estimates.",
          quote(arm.group().name()));
      return new Curve(GroupHeading.of(arm), Double.NaN, List.of(), List.of());
    }
    StepCurve curve = fit.curve();
    if (curve.end() == Double.POSITIVE_INFINITY
        && IntStream.range(0, rows.size())
            .anyMatch(row -> rows.start(row) >= curve.time(curve.steps() - 1))) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    return new Curve(
        GroupHeading.of(arm),
        fit.logLikelihood(),
        fit.drops(),
        Curves.rows(
            context, arm.table(), counts -> new Row(counts.single(), fit.at(counts.time()))));
  }
}
