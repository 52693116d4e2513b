package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveRow;
import org.riskset.result.TableSource;
import org.riskset.stats.Estimate;

/** A model's curve for one profile. */
public interface Prediction extends AnalysisResult {
  TableSource TABLE = TableSource.of(Message.of("Prediction"), Prediction::table);

  /** The predicted value at a time. */
  record Row(double time, @JsonUnwrapped Estimate value) implements CurveRow {}

  List<? extends CurveRow> table();

  @Override
  default Stream<Message> sentences(Presentation in) {
    return CurveFindings.lastValue(in, table());
  }

  @Override
  default void headlines(Headlines out) {
    CurveFindings.addValues(out, table());
  }
}
