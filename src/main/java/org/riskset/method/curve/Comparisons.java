package org.riskset.method.curve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.result.Headline;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.rows.select.Group;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.ChiSquareTest;

/** What the tests for a difference between groups share. */
public final class Comparisons {
  public static final TableSource TEST = TableSource.of(Message.of("Test"), GroupTest::test);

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

  /** Returns the test, and warns if it does not exist. */
  public static @Nullable ChiSquareTest checked(
      AnalysisContext context, @Nullable ChiSquareTest test) {
    if (test == null) {
      context.warn(
          Warning.Code.NO_TEST,
          "There is no test, because its variance is not positive. It needs events at times when two or more groups are at risk.");
    }
    return test;
  }

  public static boolean isSignificant(Presentation in, ChiSquareTest test) {
    return isSignificant(in, test.p());
  }

  public static boolean isSignificant(Presentation in, double p) {
    return p < 1 - in.get(CommonParameters.LEVEL);
  }

  /** A p-value as a sentence gives it: "p = 0.03" or "p &lt; 0.001". */
  public static String p(Presentation in, ChiSquareTest test) {
    return p(in, test.p());
  }

  public static String p(Presentation in, double p) {
    return (p < 0.001 ? "p " : "p = ") + in.language().p(p);
  }

  public static void addP(Headlines out, @Nullable ChiSquareTest test) {
    if (test != null) {
      out.add(
          Message.of("%s: p", out.presentation().answer().analysis().title()),
          Headline.Kind.P,
          test,
          ChiSquareTest::p);
    }
  }
}
