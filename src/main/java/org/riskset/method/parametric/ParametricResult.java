package org.riskset.method.parametric;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.GroupFigures;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.Coding;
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
record ParametricResult(
    List<Row> coefficients,
    @JsonUnwrapped FitSummary fit,
    Tests tests,
    List<Coding> coding,
    @JsonUnwrapped RatioCurves curves)
    implements Ratios {
  @Override
  public Stream<Message> overall(Presentation in) {
    return Stream.concat(
        Stream.of(Message.of("A time ratio above 1 means that the event comes later.")),
        Ratios.testOfAll(in, Message.of("Likelihood ratio test"), tests.likelihoodRatio()));
  }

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
    public boolean hasSteps() {
      return false;
    }

    @Override
    public Stream<Message> otherSentences(Presentation in) {
      return GroupFigures.medians(
          in,
          List.of(
              GroupFigures.median(
                  in, Map.of(), median.estimate(), median.lower(), median.upper())));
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
    /** By the usual rule, a difference in AIC under 2 does not tell two models apart. */
    @Override
    public Stream<Message> sentences(Presentation in) {
      List<Rival> fitted = distributions.stream().filter(row -> !Double.isNaN(row.aic())).toList();
      if (fitted.isEmpty()) {
        return Stream.empty();
      }
      Rival best = fitted.get(0);
      List<Message> close =
          fitted.stream()
              .skip(1)
              .filter(row -> row.aic() - best.aic() < 2)
              .map(row -> Message.of("%s", in.language().word(row.distribution())))
              .toList();
      Message lowest =
          Message.of(
              "Of the %s distributions, %s has the lowest AIC.",
              distributions.size(), in.language().word(best.distribution()));
      return close.isEmpty()
          ? Stream.of(lowest)
          : Stream.of(
              lowest,
              Message.of(
                  "Within 2 of it, and so about as good: %s.", Message.list(close, close.size())));
    }

    @Override
    public Optional<Chart> chart(Presentation in) {
      return Chart.forest(
          "above the lowest AIC",
          false,
          distributions.stream()
              .map(
                  row ->
                      Chart.Forest.Line.point(
                          in.language().word(row.distribution()),
                          row.aic() - distributions.get(0).aic())));
    }
  }
}
