package org.riskset.method.parametric;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.model.result.Ratios;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;

/** A fit of an accelerated failure time model. */
record ParametricResult(List<Row> coefficients, @JsonUnwrapped FitSummary fit, Tests tests)
    implements Ratios {
  /** A time ratio, and the hazard ratio where the distribution has one. */
  record Row(
      @JsonUnwrapped CoefficientRow coefficient,
      double hazardRatio,
      double hazardLower,
      double hazardUpper)
      implements Ratios.Row {}

  record Tests(@Nullable ChiSquareTest likelihoodRatio) {}

  record Survival(Estimate median, List<Prediction.Row> table) implements Prediction {
    @Override
    public Stream<Message> sentences(Presentation in) {
      return Double.isNaN(median.estimate())
          ? CurveFindings.lastValue(in, table)
          : Stream.of(CurveFindings.median(in, median.estimate(), median.lower(), median.upper()));
    }

    @Override
    public void headlines(Headlines out) {
      CurveFindings.addValues(out, table);
      CurveFindings.addMedian(out, median, Estimate::estimate);
    }

    @Override
    public Optional<Chart> chart(Presentation in) {
      return CurveFindings.chart(
          in, Chart.Curves.Shape.SMOOTH, Chart.Curves.Direction.FALLING, table);
    }
  }

  record Rival(
      @Shown(as = Shown.Style.WORD) String distribution,
      double logLikelihood,
      @Unmasked("It counts no patients.") int df,
      double aic) {}

  /** The distributions, the best first. */
  record Comparison(List<Rival> distributions) implements AnalysisResult {
    @Override
    public Optional<Chart> chart(Presentation in) {
      return Chart.forest(
          "above the lowest AIC",
          false,
          distributions.stream()
              .map(
                  row ->
                      Chart.Forest.Line.point(
                          row.distribution(), row.aic() - distributions.get(0).aic())));
    }
  }
}
