package org.riskset.method.cure;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.Comparisons;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.model.CureTests;

/**
 * Tests of whether some patients are cured.
 *
 * @param tests the other three, as one table
 */
record CureTestsResult(
    @Unmasked("Its statistic counts the events in a span that is not shown.")
        CureTests.FollowUp sufficientFollowUp,
    @Nullable ChiSquareTest immunes,
    @Nullable Incidence logisticIncidence,
    List<Line> tests)
    implements AnalysisResult {
  record Incidence(double statistic, double p, double bandwidth) {}

  record Line(@Shown(as = Shown.Style.WORD) String test, double statistic, double p) {}

  @Override
  public Stream<Message> sentences(Presentation in) {
    return tests.stream().filter(line -> !Double.isNaN(line.p())).map(line -> sentence(in, line));
  }

  private static Message sentence(Presentation in, Line line) {
    String p = Comparisons.p(in, line.p());
    boolean small = Comparisons.isSignificant(in, line.p());
    return switch (line.test()) {
      case "sufficientFollowUp" ->
          small
              ? Message.of("Follow-up appears long enough to tell cure from late events (%s).", p)
              : Message.of(
                  "Follow-up is not shown to be long enough to tell cure from late events (%s).",
                  p);
      case "immunes" ->
          small
              ? Message.of("Some patients appear to be cured (%s).", p)
              : Message.of(
                  "The data neither show that some patients are cured nor rule it out (%s).", p);
      default ->
          small
              ? Message.of("The chance of cure appears not to follow a logistic curve (%s).", p)
              : Message.of(
                  "A logistic curve for the chance of cure is not rejected, which does not show that it fits (%s).",
                  p);
    };
  }
}
