package org.riskset.method.turnbull;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Curves;
import org.riskset.method.turnbull.TurnbullResult.Group;
import org.riskset.method.turnbull.TurnbullResult.Row;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Turnbull;

/** {@code turnbull}. */
public final class TurnbullAnalysis {
  public static final Analysis ANALYSIS =
      Analysis.of(
              "turnbull",
              Message.of("Turnbull's curve for inexact times"),
              TurnbullResult.class,
              TurnbullAnalysis::run,
              new RCode(TurnbullAnalysis.class, "turnbull.R"))
          .taking(Curves.TIMES)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .showing(
              Curves.TABLE,
              Curves.GROUPS,
              TableSource.of(Message.of("Where the curve falls"), Group::drops)
                  .inEach(TurnbullResult::groups))
          .with(Analysis.Trait.HEAVY)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(
              in ->
                  Message.of(
                      "Survival with interval-censored outcomes is estimated by Turnbull's method."));

  private TurnbullAnalysis() {}

  private static TurnbullResult run(AnalysisContext context) {
    Curves.refuseRecurrent(context);
    List<RiskTally.Arm> arms = Curves.armsWithTables(context);
    Curves.warnOfCompeting(context);
    SurvivalRows rows = context.rows(context.grouping()).survival(context.grouping());
    if (rows.hasIntervalBeforeItsRow()) {
      throw Refusal.invalid(
          "An outcome's interval reaches back past from, or past a change of group, so it may not belong to this curve. Leave out from, group by a baseline covariate, or use parametric.");
    }
    return new TurnbullResult(
        IntStream.range(0, arms.size())
            .mapToObj(i -> curve(context, arms.get(i), rows.where(row -> rows.stratum(row) == i)))
            .toList());
  }

  private static Group curve(AnalysisContext context, RiskTally.Arm arm, SurvivalRows rows) {
    Turnbull fit = Turnbull.of(rows, context.level());
    if (!fit.converged()) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "The curve of group %s did not converge, so there are no estimates.",
          quote(arm.group().name()));
      return new Group(Curves.heading(arm), Double.NaN, List.of(), List.of());
    }
    StepCurve curve = fit.curve();
    if (curve.end() == Double.POSITIVE_INFINITY
        && IntStream.range(0, rows.size())
            .anyMatch(row -> rows.start(row) >= curve.time(curve.steps() - 1))) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    return new Group(
        Curves.heading(arm),
        fit.logLikelihood(),
        fit.drops(),
        Curves.rows(
            context, arm.table(), counts -> new Row(counts.single(), fit.at(counts.time()))));
  }
}
