package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.contrast.Contrast;
import org.riskset.method.contrast.ContrastedRow;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.RoundTimes;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Grid;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Estimate;

/** A model's curve for one profile. */
public interface Prediction extends AnalysisResult {
  TableSource TABLE = TableSource.of(Message.of("Prediction"), Prediction::table);

  /** The predicted value at a time. Only a standardised curve may have a contrast. */
  record Row(
      @Shown(as = Shown.Style.TIME) double time,
      @JsonUnwrapped Estimate value,
      @JsonUnwrapped @Nullable Contrast contrast)
      implements ContrastedRow {
    public Row(double time, Estimate value) {
      this(time, value, null);
    }
  }

  List<? extends CurveRow> table();

  /** Whether the curve keeps each row's value until the next. */
  default boolean hasSteps() {
    return true;
  }

  /** What is said after the curve's value. */
  default Stream<Message> otherSentences(Presentation in) {
    return Stream.empty();
  }

  /** What is said of it as one of several groups, whose curves have been compared already. */
  default Stream<Message> inGroup(Presentation in) {
    return Stream.empty();
  }

  private CurveReading reading(Presentation in) {
    return new CurveReading(
        in, hasSteps(), List.of(new CurveReading.Series(Map.of(), table(), List.of())));
  }

  @Override
  default Stream<Message> sentences(Presentation in) {
    return Stream.concat(reading(in).sentences(), otherSentences(in));
  }

  @Override
  default Table printed(Table table, Presentation in) {
    List<? extends CurveRow> curve = table();
    if (!RoundTimes.shortens(curve.size(), in)) {
      return table;
    }
    CurveReading reading = reading(in);
    return Table.of(
        table.name(),
        table.title(),
        Row.class,
        Grid.between(curve.get(0).time(), curve.get(curve.size() - 1).time(), 10).stream()
            .flatMap(time -> reading.valueAt(curve, time).map(at -> new Row(time, at)).stream())
            .toList());
  }

  @Override
  default void headlines(Headlines out) {
    CurveFindings.addValues(out, table());
  }
}
