package org.riskset.analysis;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import org.riskset.result.Totals;
import org.riskset.result.shape.RecordShape;

/** The part of an answer that is computed, stored in editions and masked. */
public record AnswerFields<R extends AnalysisResult>(
    @JsonUnwrapped Totals totals, @JsonUnwrapped R result) {
  static JavaType type(JavaType result) {
    return RecordShape.type(AnswerFields.class, result);
  }
}
