package org.riskset.method.cox;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.model.result.Coding;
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
    double concordance,
    List<Coding> coding)
    implements Ratios {
  @Override
  public Stream<Message> overall(Presentation in) {
    return Stream.concat(
        Ratios.testOfAll(in, Message.of("Likelihood ratio test"), tests.likelihoodRatio()),
        Double.isNaN(concordance) || coefficients.isEmpty()
            ? Stream.empty()
            : Stream.of(
                Message.of(
                    "Concordance: %s, where chance gives %s.",
                    in.language().fixed(concordance, 2), in.language().fixed(0.5, 2))));
  }

  record Tests(
      @Nullable ChiSquareTest likelihoodRatio,
      @Nullable ChiSquareTest wald,
      @Nullable ChiSquareTest score,
      @Nullable ChiSquareTest gradient) {}

  /** Each coefficient adjusted for the other terms, and alone. */
  record Comparison(List<Beside> coefficients, List<TermTest> terms, List<Coding> coding)
      implements Ratios {}

  record Beside(@JsonUnwrapped CoefficientRow coefficient, @Nullable CoefficientRow alone)
      implements Ratios.Row {}

  /** The model that a stepwise selection ends with. */
  record Chosen(List<String> chosen, @JsonUnwrapped CoxResult model, List<SelectionStep> steps)
      implements Ratios {
    @Override
    public List<CoefficientRow> coefficients() {
      return model.coefficients();
    }

    @Override
    public List<Coding> coding() {
      return model.coding();
    }

    @Override
    public Stream<Message> overall(Presentation in) {
      return Stream.concat(model.overall(in), SelectionStep.sentences(in, steps));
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
