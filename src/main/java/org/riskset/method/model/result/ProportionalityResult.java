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
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/** Tests of whether a model's effects change over time: term by term, and all together. */
public record ProportionalityResult(
    List<TermTest> terms, @Nullable ChiSquareTest test, List<Drift> coefficients)
    implements AnalysisResult {
  /** The correlation of a coefficient's scaled residuals with time. */
  public record Drift(
      @KeptWhenWithheld @Shown(as = Shown.Style.TERM) String term, double correlation)
      implements TermRow {}

  @Override
  public Stream<Message> sentences(Presentation in) {
    if (test == null) {
      return Stream.empty();
    }
    List<Message> failing =
        terms.stream()
            .filter(term -> Comparisons.isSignificant(in, term.test()))
            .map(
                term ->
                    Message.of(
                        "%s (%s)", in.labels().term(term.term()), Comparisons.p(in, term.test())))
            .toList();
    String together = Comparisons.p(in, test);
    Message all =
        Comparisons.isSignificant(in, test)
            ? Message.of("Taken together, the effects appear to change over time (%s).", together)
            : Message.of(
                "The test of all the terms together neither shows a change over time nor rules one out (%s).",
                together);
    if (!failing.isEmpty()) {
      Message named =
          Message.list(failing.stream().limit(Ratios.MOST_READ).toList(), failing.size());
      return Stream.of(
          Message.of(
              "The effect of %s appears to change over time, so its ratio is an average.", named),
          all);
    }
    return terms.stream().anyMatch(term -> Double.isNaN(term.test().p()))
        ? Stream.of(all, Message.of("Some terms' own tests are not shown."))
        : Stream.of(all, Message.of("No term fails its own test."));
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
        coefficients.stream()
            .map(row -> Chart.Forest.Line.point(in.labels().term(row.term()), row.correlation())));
  }
}
