package org.riskset.method.finegray;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.Coding;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.terms.Clustering;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.ChiSquareTest;

/** A fit of Fine and Gray's model. {@code competing} counts the competing outcomes. */
record FineGrayResult(
    Count competing,
    List<CoefficientRow> coefficients,
    @JsonUnwrapped FitSummary fit,
    Tests tests,
    List<Coding> coding,
    @JsonUnwrapped RatioCurves curves,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Unmasked("It counts no patients.")
        @Nullable Integer clusters)
    implements Ratios {
  /** Its weighted likelihood gives no likelihood ratio test. */
  @Override
  public Stream<Message> overall(Presentation in) {
    return Stream.concat(
        Clustering.sentences(in, clusters),
        Ratios.testOfAll(in, Message.of("Wald test"), tests.wald()));
  }

  record Tests(@Nullable ChiSquareTest wald) {}

  record Incidence(List<Prediction.Row> table) implements Prediction {
    @Override
    public Optional<Chart> chart(Presentation in) {
      return CurveFindings.chart(
          in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.RISING, table);
    }
  }
}
