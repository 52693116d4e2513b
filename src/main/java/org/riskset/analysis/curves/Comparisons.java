package org.riskset.analysis.curves;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Common;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.Warning;
import org.riskset.analysis.rows.Group;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.stats.ChiSquareTest;

/** What the entries that test for a difference between groups have in common. */
final class Comparisons {
  static final Table.Source TEST = new Table.Source("test", Message.of("Test"));

  private Comparisons() {}

  static RiskTally.Tables tables(Study study, int mostGroups) {
    List<String> by = study.categories(Common.BY);
    if (by.isEmpty()) {
      throw Refusal.invalid("A test compares groups. Name a category in by.");
    }
    RiskTally.Tables tables = study.riskTables(by, study.categories(Common.STRATA));
    Group.checkCount(tables.arms().size(), mostGroups);
    return tables;
  }

  /** Passes a test on, with a warning if there is none. */
  static @Nullable ChiSquareTest checked(Study study, @Nullable ChiSquareTest test) {
    if (test == null) {
      study.warn(
          Warning.Code.NO_TEST,
          "There is no test, because its variance is not positive. It needs events at times when two or more groups are at risk.");
    }
    return test;
  }
}
