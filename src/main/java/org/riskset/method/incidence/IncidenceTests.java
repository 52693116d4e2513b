package org.riskset.method.incidence;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupTest;
import org.riskset.result.Mask;
import org.riskset.result.shape.KeptWhenWithheld;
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
      Analysis.of(
              "gray",
              Message.of("Gray's test"),
              GrayResult.class,
              IncidenceTests::gray,
              new IncidenceInR())
          .showing(Comparisons.TEST, Curves.GROUPS)
          .with(Analysis.Trait.HEAVY)
          .describedAs(
              in -> Message.of("Cumulative incidence is compared between groups by Gray's test."));

  public static final Analysis PEPE_MORI =
      Analysis.of(
              "pepe-mori",
              Message.of("Pepe and Mori's test"),
              PepeMoriResult.class,
              IncidenceTests::pepeMori,
              new IncidenceInR())
          .showing(Comparisons.TEST, Curves.GROUPS)
          .describedAs(
              in ->
                  Message.of(
                      "Cumulative incidence is compared between two groups by Pepe and Mori's test."));

  record GrayResult(@Nullable ChiSquareTest test, @KeptWhenWithheld List<GroupTest.Group> groups)
      implements GroupTest {}

  /** {@code difference} is the weighted area between the two groups' incidences. */
  record PepeMoriResult(
      @Nullable ChiSquareTest test,
      Estimate difference,
      @KeptWhenWithheld List<GroupTest.Group> groups)
      implements GroupTest {
    @Override
    public void mask(Mask mask, Presentation in) {
      if (!groups.stream().allMatch(group -> group.heading().shown())) {
        mask.cell(this, PepeMoriResult::difference).hide();
      }
    }
  }

  private IncidenceTests() {}

  private static GrayResult gray(AnalysisContext context) {
    RiskTally.Tables tables = fixedGroups(context);
    tables.arms().stream()
        .filter(arm -> arm.table().isExhaustedEarly())
        .forEach(arm -> Curves.warnOfEmptyRiskSet(context, arm));
    return new GrayResult(
        Comparisons.checked(context, Gray.test(tables.strata())),
        tables.arms().stream().map(Curves::heading).map(GroupTest.Group::new).toList());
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
        tables.arms().stream().map(Curves::heading).map(GroupTest.Group::new).toList());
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
