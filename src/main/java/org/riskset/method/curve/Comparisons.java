package org.riskset.method.curve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.rows.select.Group;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.ChiSquareTest;

/** What the entries that test for a difference between groups have in common. */
public final class Comparisons {
  public static final Table.Source TEST = new Table.Source("test", Message.of("Test"));

  private Comparisons() {}

  public static RiskTally.Tables tables(AnalysisContext context, int mostGroups) {
    List<String> by = context.categories(CommonParameters.BY);
    if (by.isEmpty()) {
      throw Refusal.invalid("A test compares groups. Name a category in by.");
    }
    RiskTally.Tables tables = context.riskTables(by, context.categories(CommonParameters.STRATA));
    Group.checkCount(tables.arms().size(), mostGroups);
    return tables;
  }

  /** Passes a test on, with a warning if there is none. */
  public static @Nullable ChiSquareTest checked(
      AnalysisContext context, @Nullable ChiSquareTest test) {
    if (test == null) {
      context.warn(
          Warning.Code.NO_TEST,
          "There is no test, because its variance is not positive. It needs events at times when two or more groups are at risk.");
    }
    return test;
  }
}
