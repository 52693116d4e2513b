package org.riskset.method.cox;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.model.result.SelectionStep;
import org.riskset.method.model.result.TermTest;
import org.riskset.result.chart.Chart;
import org.riskset.stats.ChiSquareTest;

/** A fit of Cox's model. */
record CoxResult(
    List<CoefficientRow> coefficients,
    @JsonUnwrapped FitSummary fit,
    Tests tests,
    double concordance)
    implements Ratios {
  record Tests(
      @Nullable ChiSquareTest likelihoodRatio,
      @Nullable ChiSquareTest wald,
      @Nullable ChiSquareTest score,
      @Nullable ChiSquareTest gradient) {}

  /** Each coefficient adjusted for the other terms, and alone. */
  record Comparison(List<Beside> coefficients, List<TermTest> terms) implements Ratios {}

  record Beside(@JsonUnwrapped CoefficientRow coefficient, @Nullable CoefficientRow alone)
      implements Ratios.Row {}

  /** The model that a stepwise selection ends with. */
  record Chosen(List<String> chosen, @JsonUnwrapped CoxResult model, List<SelectionStep> steps)
      implements Ratios {
    @Override
    public List<CoefficientRow> coefficients() {
      return model.coefficients();
    }
  }

  record Survival(List<Prediction.Row> table) implements Prediction {
    @Override
    public Optional<Chart> chart(Presentation in) {
      return CurveFindings.chart(
          in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.FALLING, table);
    }
  }
}
