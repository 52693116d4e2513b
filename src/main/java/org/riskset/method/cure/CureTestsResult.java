package org.riskset.method.cure;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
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
}
