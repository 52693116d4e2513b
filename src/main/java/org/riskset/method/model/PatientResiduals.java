package org.riskset.method.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.model.result.ResidualsResult;
import org.riskset.method.model.result.ResidualsResult.Row;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.SurvivalRows;

/** Turns a model's residuals for rows into residuals by patient or by event. */
public final class PatientResiduals {
  private static final Message REMEDY = Message.of("Narrow the patients with where.");

  private final AnalysisContext context;
  private final RowSet set;
  private final SurvivalRows rows;

  public PatientResiduals(AnalysisContext context, RowSet set, SurvivalRows rows) {
    this.context = context;
    this.set = set;
    this.rows = rows;
  }

  public static Analysis analysis(
      String name, Message title, Function<AnalysisContext, List<Row>> residuals, RCode r) {
    return Models.analysis(
            name,
            title,
            ResidualsResult.class,
            context -> new ResidualsResult(residuals.apply(context)),
            r,
            TableSource.of(Message.of("Residuals"), ResidualsResult::residuals))
        .with(Analysis.Trait.PATIENT_LEVEL);
  }

  /** The parameter that chooses among a model's residuals. */
  public static <E extends Enum<E>> Parameter<E> type(E usual) {
    return Parameter.choice(ResidualsResult.TYPE.name(), usual, ResidualsResult.TYPE.help());
  }

  private String patient(int row) {
    return context.snapshot().id(set.patient(row));
  }

  /** Lists the indices of each patient's rows. */
  private Stream<int[]> patients() {
    Table.checkSize(context.totals().patients(), REMEDY);
    return IntStream.range(0, rows.size())
        .filter(row -> !rows.isSamePatient(row))
        .mapToObj(
            first ->
                IntStream.iterate(
                        first, row -> row == first || rows.isSamePatient(row), row -> row + 1)
                    .toArray());
  }

  /** Computes one residual for each patient, from their observed and expected events. */
  public List<Row> single(IntToDoubleFunction expected, DoubleBinaryOperator residual) {
    return patients()
        .map(
            own -> {
              int events = (int) Arrays.stream(own).filter(rows::isEvent).count();
              double value =
                  residual.applyAsDouble(events, Arrays.stream(own).mapToDouble(expected).sum());
              return new Row(patient(own[0]), rows.stop(own[own.length - 1]), events, value, null);
            })
        .toList();
  }

  List<Row> summed(List<String> columns, double[][] ofRows) {
    return patients()
        .map(
            own ->
                several(
                    own[own.length - 1],
                    columns,
                    j -> Arrays.stream(own).mapToDouble(row -> ofRows[row][j]).sum()))
        .toList();
  }

  /** Lists the residuals of the events, in order of time. */
  List<Row> ofEvents(List<String> columns, IntFunction<double[]> residual) {
    Table.checkSize(context.totals().events(), REMEDY);
    return IntStream.range(0, rows.size())
        .filter(rows::isEvent)
        .mapToObj(
            row -> {
              double[] values = residual.apply(row);
              return several(row, columns, j -> values[j]);
            })
        .sorted(Comparator.comparingDouble(Row::time))
        .toList();
  }

  private Row several(int row, List<String> columns, IntToDoubleFunction value) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int j = 0; j < columns.size(); j++) {
      values.put(columns.get(j), value.applyAsDouble(j));
    }
    return new Row(patient(row), rows.stop(row), null, null, values);
  }
}
