package org.riskset.analysis.curves;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Study;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.curve.LogRank;

/** {@code log-rank}. */
public final class LogRankEntry {
  public static final Analysis ENTRY =
      new Analysis(
          "log-rank",
          Message.of("Log-rank test"),
          List.of(),
          List.of(Curves.GROUPS, Comparisons.TEST),
          Set.of(),
          LogRankEntry::run);

  record Row(@JsonUnwrapped Heading heading, double observed, double expected) {}

  record Result(@Nullable ChiSquareTest test, List<Row> groups) {}

  private LogRankEntry() {}

  private static Result run(Study study) {
    RiskTally.Tables tables = Comparisons.tables(study);
    LogRank test = LogRank.of(tables.strata(), LogRank.Weights.EQUAL);
    List<Row> groups =
        IntStream.range(0, tables.arms().size())
            .mapToObj(
                i -> new Row(Heading.of(tables.arms().get(i)), test.observed(i), test.expected(i)))
            .toList();
    return new Result(Comparisons.checked(study, test.test()), groups);
  }
}
