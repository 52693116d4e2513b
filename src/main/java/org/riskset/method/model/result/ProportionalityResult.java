package org.riskset.method.model.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.Comparisons;
import org.riskset.result.TermRow;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.stats.ChiSquareTest;

/** Tests of whether a model's effects change over time: term by term, and all together. */
public record ProportionalityResult(
    List<TermTest> terms, @Nullable ChiSquareTest test, List<Drift> coefficients)
    implements AnalysisResult {
  /** The correlation of a coefficient's scaled residuals with time. */
  public record Drift(@KeptWhenWithheld String term, double correlation) implements TermRow {}

  @Override
  public Stream<Message> sentences(Presentation in) {
    return Stream.ofNullable(test)
        .map(
            all ->
                Comparisons.isSignificant(in, all)
                    ? Message.of(
                        "The effects appear to change over time (%s).", Comparisons.p(in, all))
                    : Message.of(
                        "No change of the effects over time was detected (%s).",
                        Comparisons.p(in, all)));
  }

  @Override
  public void headlines(Headlines out) {
    Comparisons.addP(out, test);
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return Chart.forest(
        "correlation",
        false,
        coefficients.stream().map(row -> Chart.Forest.Line.point(row.term(), row.correlation())));
  }
}
