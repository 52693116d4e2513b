package org.riskset.method.model;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Grid;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.stats.Estimate;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;

/** A model's curve for a profile, as an answer gives it. */
public final class Predictions {
  public static final Table.Source TABLE = new Table.Source("table", Message.of("Prediction"));

  public record Row(double time, @JsonUnwrapped Estimate estimate) {}

  public record Result(List<Row> table) {}

  private Predictions() {}

  public static Analysis entry(
      String name,
      Message title,
      List<Parameter<?>> own,
      Function<AnalysisContext, Object> predict) {
    return Models.entry(
        name, title, Models.with(own, Profile.PROFILE, Curves.TIMES), List.of(TABLE), predict);
  }

  /** At the times that are asked for, or else at its steps. */
  public static Result of(AnalysisContext context, StepCurve curve) {
    return new Result(
        rows(
            times(context, () -> IntStream.range(0, curve.steps()).mapToObj(curve::time).toList()),
            curve::at));
  }

  static List<Double> times(AnalysisContext context, Supplier<List<Double>> usual) {
    List<Double> times = context.arguments().find(Curves.TIMES).orElseGet(usual);
    Table.checkSize(times.size(), Message.of("Choose the times to report with times=."));
    return times;
  }

  public static List<Row> rows(List<Double> times, DoubleFunction<Estimate> curve) {
    return times.stream().map(time -> new Row(time, curve.apply(time))).toList();
  }

  /** For a curve that has no steps: by default, round times up to the last observation. */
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
