package org.riskset.method.curve;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.GroupHeading;
import org.riskset.stats.ChiSquareTest;

/** The result of a test for a difference between groups. */
public interface GroupTest extends AnalysisResult {
  @Nullable ChiSquareTest test();

  /** Whether its variance can be inverted. R's packages fail if it cannot. */
  default boolean hasFullRank() {
    ChiSquareTest test = test();
    return test != null && test.df() == groups().size() - 1;
  }

  /** A group that has only its counts. */
  record Group(@JsonUnwrapped GroupHeading heading) implements GroupResult {}

  @Override
  default Stream<Message> sentences(Presentation in) {
    String groups = in.labels().variables(in.get(CommonParameters.BY));
    return Stream.ofNullable(test())
        .map(
            test ->
                Comparisons.isSignificant(in, test)
                    ? Message.of(
                        "The groups of %s differ by more than chance would easily explain (%s).",
                        groups, Comparisons.p(in, test))
                    : Message.of(
                        "The data neither show a difference between the groups of %s nor rule one out (%s).",
                        groups, Comparisons.p(in, test)));
  }

  @Override
  default void headlines(Headlines out) {
    Comparisons.addP(out, test());
  }
}
