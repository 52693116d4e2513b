package org.riskset.stats.model;

import java.util.Arrays;
import java.util.Map;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.Interval;

/**
 * The proportional subdistribution hazards model of Fine and Gray (1999), with Breslow's ties.
 * Those who fail by a competing cause stay in the risk set, weighted by the Kaplan-Meier curve of
 * censoring and, under late entry, by that of entry (Geskus 2011). Both are estimated within each
 * stratum and censoring group. The variance is the sandwich, with its terms for estimating the
 * weights. The fit and the variance are linear in the rows.
 */
public final class FineGray extends HazardModel {
  private FineGray(PartialFit fit) {
    super(fit, true);
  }

  public static FineGray fit(SurvivalRows rows, Design design) {
    return fit(rows, design, new int[rows.size()], Map.of());
  }

  /** Censoring groups are numbered from 0, and a patient's rows must all be in one. */
  public static FineGray fit(
      SurvivalRows rows, Design design, int[] censoringGroups, Map<String, Double> start) {
    RiskSets sets = new RiskSets(rows);
    int groups = Arrays.stream(censoringGroups).max().orElse(0) + 1;
    for (int[] members :
        Buckets.of(
            rows.size(),
            rows.strata() * groups,
            row -> rows.stratum(row) * groups + censoringGroups[row])) {
      if (members.length > 0) {
        sets.tails.add(new Tail(sets, members));
      }
    }
    return new FineGray(new PartialFit(sets, design, Ties.BRESLOW, start));
  }

  /** Whether patients entered an empty risk set, past which earlier failures have no weight. */
  public boolean hasEmptyRiskSet() {
    return fit.likelihood.sets.tails.stream().anyMatch(Tail::isBroken);
  }

  /** The cumulative incidence for a row of the design, with log-log limits. */
  public StepCurve incidence(double[] profile, int stratum, double level) {
    double z = Normal.critical(level);
    return Baseline.BRESLOW.curve(
        this,
        profile,
        stratum,
        Estimate.exactly(0),
        (survival, se) -> Interval.LOG_LOG.around(survival, se, z).complement());
  }
}
