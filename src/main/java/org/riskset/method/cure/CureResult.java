package org.riskset.method.cure;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.Coding;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.model.result.SelectionStep;
import org.riskset.method.penalty.PenaltyResult;
import org.riskset.method.penalty.Shrinkable;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.Estimate;

/**
 * A fit of a cure model.
 *
 * @param coefficients the incidence's and the latency's, as one table
 * @param resamples how many bootstrap fits gave the errors
 */
record CureResult(
    List<CoefficientRow> incidence,
    List<CoefficientRow> latency,
    List<PartRow> coefficients,
    @JsonUnwrapped FitSummary fit,
    @Unmasked("It counts no patients.") int resamples,
    List<Coding> coding,
    @JsonUnwrapped RatioCurves curves,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable PenaltyResult penalty)
    implements Shrinkable {
  /** Lists the coefficients of both parts as one table. */
  static List<PartRow> together(List<CoefficientRow> incidence, List<CoefficientRow> latency) {
    return Stream.concat(
            incidence.stream().map(row -> new PartRow(CureAnalyses.INCIDENCE.name(), row)),
            latency.stream().map(row -> new PartRow(CureAnalyses.LATENCY.name(), row)))
        .toList();
  }

  record PartRow(
      @KeptWhenWithheld @Shown(as = Shown.Style.WORD) String part,
      @JsonUnwrapped CoefficientRow coefficient)
      implements Ratios.Row {
    @Override
    public String measure(Presentation in) {
      CureAnalyses.Model model = in.get(CureAnalyses.MODEL);
      if (part.equals(CureAnalyses.INCIDENCE.name())) {
        return model == CureAnalyses.Model.PROMOTION_TIME ? "ratio cox" : "ratio susceptible";
      }
      return model == CureAnalyses.Model.SEMIPARAMETRIC
          ? "ratio latency hazard"
          : "ratio latency time";
    }
  }

  /** The survival of everyone at a time, and as {@code latency} that of the susceptible. */
  record SurvivalRow(
      @Shown(as = Shown.Style.TIME) double time,
      @JsonUnwrapped Estimate value,
      @Shown(as = Shown.Style.PERCENT) double latency)
      implements CurveRow {}

  record Survival(Estimate cureFraction, List<SurvivalRow> table) implements Prediction {
    @Override
    public boolean hasSteps() {
      return false;
    }

    @Override
    public Stream<Message> otherSentences(Presentation in) {
      return Double.isNaN(cureFraction.estimate())
          ? Stream.empty()
          : Stream.of(
              Message.of(
                  "%s: %s.",
                  Message.of("Probability of cure"), in.withLimits(in.rounded(cureFraction))));
    }

    @Override
    public Optional<Chart> chart(Presentation in) {
      return CurveFindings.chart(
          in, Chart.Curves.Shape.SMOOTH, Chart.Curves.Direction.FALLING, table);
    }
  }

  /** The model that a stepwise selection ends with, and the terms of each of its parts. */
  record Chosen(
      Map<String, List<String>> chosen, @JsonUnwrapped CureResult model, List<SelectionStep> steps)
      implements Ratios {
    @Override
    public List<PartRow> coefficients() {
      return model.coefficients();
    }

    @Override
    public RatioCurves curves() {
      return model.curves();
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
}
