package org.riskset.analysis.curves;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Study;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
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

  record GrayResult(@Nullable ChiSquareTest test, List<Heading> groups) {}

  record PepeMoriResult(@Nullable ChiSquareTest test, Estimate difference, List<Heading> groups) {}

  private IncidenceTests() {}

  private static GrayResult gray(Study study) {
    RiskTally.Tables tables = fixedGroups(study);
    tables.arms().stream()
        .filter(arm -> arm.table().isExhaustedEarly())
        .forEach(arm -> Curves.warnOfEmptyRiskSet(study, arm));
    return new GrayResult(
        Comparisons.checked(study, Gray.test(tables.strata())),
        tables.arms().stream().map(Heading::of).toList());
  }

  private static PepeMoriResult pepeMori(Study study) {
    RiskTally.Tables tables = fixedGroups(study);
    if (tables.arms().size() != 2) {
      throw Refusal.invalid(
          "pepe-mori compares two groups, and there are %s. Choose two with where, or use gray.",
          tables.arms().size());
    }
    if (study.totals().late() + study.totals().interrupted() > 0) {
      throw Refusal.invalid(
          "pepe-mori is not defined under late entry or gaps in follow-up. Use gray.");
    }
    PepeMori test = PepeMori.of(tables.strata());
    return new PepeMoriResult(
        Comparisons.checked(study, test.test()),
        Estimate.symmetric(test.difference(), test.se(), Normal.critical(study.level())),
        tables.arms().stream().map(Heading::of).toList());
  }

  private static RiskTally.Tables fixedGroups(Study study) {
    Curves.refuseRecurrent(study);
    RiskTally.Tables tables = Comparisons.tables(study, MOST_GROUPS);
    if (!study.totals().varying().isEmpty()) {
      throw Refusal.invalid(
          "%s changes over time, and incidence belongs to a fixed set of patients. Use a baseline covariate of it, or compare cause-specific hazards with log-rank.",
          study.totals().varying().get(0));
    }
    return tables;
  }
}
