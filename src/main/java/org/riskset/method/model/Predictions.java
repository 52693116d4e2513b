package org.riskset.method.model;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.result.Prediction;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.result.chart.Grid;
import org.riskset.stats.Estimate;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

/** A model's curve for a profile, as an answer gives it. */
public final class Predictions {

  private Predictions() {}

  public static <R extends Record & Prediction> Analysis analysis(
      String name,
      Message title,
      Class<R> result,
      Function<AnalysisContext, R> predict,
      RCode r,
      Parameter<?>... own) {
    return Models.analysis(name, title, result, predict, r, Prediction.TABLE)
        .taking(own)
        .taking(Profile.PROFILE, Curves.TIMES)
        .with(Analysis.Trait.CURVE_OF_SHARES);
  }

  /** Reads a curve at the times that are asked for, or else at its steps. */
  public static List<Prediction.Row> of(AnalysisContext context, StepCurve curve) {
    return rows(
        times(context, () -> IntStream.range(0, curve.steps()).mapToObj(curve::time).toList()),
        curve::at);
  }

  public static List<Double> times(AnalysisContext context, Supplier<List<Double>> usual) {
    List<Double> times = context.arguments().find(Curves.TIMES).orElseGet(usual);
    Table.checkSize(times.size(), Message.of("Choose the times to report with times=."));
    return times;
  }

  /** Warns of the variables that change over time, among the rows that were last asked for. */
  public static void warnOfVarying(AnalysisContext context) {
    for (String name : context.totals().varying()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "%s changes over time, but the prediction holds it at one value throughout. Add a landmark, or use a baseline covariate of it.",
          name);
    }
  }

  public static List<Prediction.Row> rows(List<Double> times, DoubleFunction<Estimate> curve) {
    return times.stream().map(time -> new Prediction.Row(time, curve.apply(time))).toList();
  }

  /**
   * Chooses the times of a smooth curve. By default they are round times up to the last
   * observation.
   */
  public static List<Double> smoothTimes(AnalysisContext context, SurvivalRows rows) {
    double last = IntStream.range(0, rows.size()).mapToDouble(rows::stop).max().orElse(0);
    List<Double> times =
        times(context, () -> Grid.between(Math.max(0, context.selection().from()), last, 100));
    if (times.get(times.size() - 1) > last) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some times lie past the last observation, so they are an extrapolation.");
    }

    return times;
  }
}
