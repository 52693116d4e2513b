package org.riskset.method.cox;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.Coding;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.model.result.SelectionStep;
import org.riskset.method.model.result.TermTest;
import org.riskset.method.penalty.PenaltyResult;
import org.riskset.method.penalty.Shrinkable;
import org.riskset.method.terms.Clustering;
import org.riskset.result.Headline;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.ChiSquareTest;

/**
 * A fit of Cox's model. It has no concordance if an effect changes with time, or with a frailty.
 */
record CoxResult(
    List<CoefficientRow> coefficients,
    @JsonUnwrapped FitSummary fit,
    Tests tests,
    double concordance,
    List<Coding> coding,
    @JsonUnwrapped RatioCurves curves,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Unmasked("It counts no patients.")
        @Nullable Integer clusters,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable SharedFrailty frailty,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable PenaltyResult penalty)
    implements Shrinkable {
  /** A fit without a penalty. */
  CoxResult(
      List<CoefficientRow> coefficients,
      FitSummary fit,
      Tests tests,
      double concordance,
      List<Coding> coding,
      RatioCurves curves,
      @Nullable Integer clusters,
      @Nullable SharedFrailty frailty) {
    this(coefficients, fit, tests, concordance, coding, curves, clusters, frailty, null);
  }

  @Override
  public Stream<Message> overall(Presentation in) {
    return Stream.of(
            constancy(in),
            Clustering.sentences(in, clusters),
            Stream.ofNullable(frailty).flatMap(own -> own.sentences(in)),
            wholeModel(in))
        .flatMap(part -> part);
  }

  @Override
  public void headlines(Headlines out) {
    Shrinkable.super.headlines(out);
    if (frailty != null) {
      out.add(out.word("frailty variance"), Headline.Kind.NUMBER, frailty, SharedFrailty::variance);
    }
  }

  private Stream<Message> constancy(Presentation in) {
    ChiSquareTest test = tests.constancy();
    if (test == null) {
      return Stream.empty();
    }
    String p = Comparisons.p(in, test);
    Message found =
        Comparisons.isSignificant(in, test)
            ? Message.of("Ratios that change with time fit better than fixed ones (%s).", p)
            : Message.of(
                "The test against fixed ratios neither shows a change over time nor rules one out (%s).",
                p);
    return clusters != null || in.find(CoxAnalyses.ROBUST).orElse(false)
        ? Stream.of(
            found, Message.of("That test takes all events as independent, as the limits do not."))
        : Stream.of(found);
  }

  /** Of the tests of all the terms, only Wald's allows for clusters. */
  private Stream<Message> wholeModel(Presentation in) {
    return Stream.concat(
        clusters != null || frailty != null
            ? Ratios.testOfAll(in, Message.of("Wald test"), tests.wald())
            : Ratios.testOfAll(in, Message.of("Likelihood ratio test"), tests.likelihoodRatio()),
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
      @Nullable ChiSquareTest gradient,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ChiSquareTest constancy) {}

  /** Each coefficient adjusted for the other terms, and alone. */
  record Comparison(
      List<Beside> coefficients,
      List<TermTest> terms,
      List<Coding> coding,
      @JsonUnwrapped RatioCurves curves)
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

  record Survival(List<Prediction.Row> table) implements Prediction {
    @Override
    public Optional<Chart> chart(Presentation in) {
      return CurveFindings.chart(
          in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.FALLING, table);
    }
  }
}
