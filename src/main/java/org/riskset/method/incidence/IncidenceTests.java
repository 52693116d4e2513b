package org.riskset.method.incidence;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.curve.Gray;
import org.riskset.stats.curve.PepeMori;

/** {@code gray} and {@code pepe-mori}. */
public final class IncidenceTests {
  /** Gray's variance costs the cube of the groups at each time. */
  private static final int MOST_GROUPS = 40;

  public static final Analysis GRAY =
      new Analysis(
          "gray",
          Message.of("Gray's test"),
          List.of(),
          List.of(Comparisons.TEST, Curves.GROUPS),
          Set.of(Analysis.Trait.HEAVY),
          IncidenceTests::gray);

  public static final Analysis PEPE_MORI =
      new Analysis(
          "pepe-mori",
          Message.of("Pepe and Mori's test"),
          List.of(),
          List.of(Comparisons.TEST, Curves.GROUPS),
          Set.of(),
          IncidenceTests::pepeMori);

  record GrayResult(@Nullable ChiSquareTest test, List<GroupHeading> groups) {}

  record PepeMoriResult(
      @Nullable ChiSquareTest test, Estimate difference, List<GroupHeading> groups) {}

  private IncidenceTests() {}

  private static GrayResult gray(AnalysisContext context) {
    RiskTally.Tables tables = fixedGroups(context);
    tables.arms().stream()
        .filter(arm -> arm.table().isExhaustedEarly())
        .forEach(arm -> Curves.warnOfEmptyRiskSet(context, arm));
    return new GrayResult(
        Comparisons.checked(context, Gray.test(tables.strata())),
        tables.arms().stream().map(GroupHeading::of).toList());
  }

  private static PepeMoriResult pepeMori(AnalysisContext context) {
    RiskTally.Tables tables = fixedGroups(context);
    if (tables.arms().size() != 2) {
      throw Refusal.invalid(
          "pepe-mori compares two groups, and there are %s. Choose two with where, or use gray.",
          tables.arms().size());
    }
    if (context.totals().late() + context.totals().interrupted() > 0) {
      throw Refusal.invalid(
          "pepe-mori is not defined under late entry or gaps in follow-up. Use gray.");
    }
    PepeMori test = PepeMori.of(tables.strata());
    return new PepeMoriResult(
        Comparisons.checked(context, test.test()),
        Estimate.symmetric(test.difference(), test.se(), Normal.critical(context.level())),
        tables.arms().stream().map(GroupHeading::of).toList());
  }

  private static RiskTally.Tables fixedGroups(AnalysisContext context) {
    Curves.refuseRecurrent(context);
    RiskTally.Tables tables = Comparisons.tables(context, MOST_GROUPS);
    if (!context.totals().varying().isEmpty()) {
      throw Refusal.invalid(
          "%s changes over time, and incidence belongs to a fixed set of patients. Use a baseline covariate of it, or compare cause-specific hazards with log-rank.",
          context.totals().varying().get(0));
    }
    return tables;
  }
}
