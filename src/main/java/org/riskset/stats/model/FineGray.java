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
 *
 * <p>Those who fail by a competing cause stay in the risk set, weighted by the Kaplan-Meier curve
 * of censoring and, under late entry, by that of entry (Geskus 2011). Both curves are estimated
 * within each stratum and censoring group. The variance is the sandwich by patient, with terms for
 * estimating the weights. The cost of the fit and of the variance is linear in the rows.
 */
public final class FineGray extends HazardModel {
  private FineGray(PartialFit fit, Sandwich sandwich) {
    super(fit, sandwich);
  }

  /**
   * Fits the model with one censoring curve for each stratum.
   *
   * @param rows the data, with at least one event; a status of 2 or more is a competing failure
   * @param design the covariates, with a value for each row
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no event, or the design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static FineGray fit(SurvivalRows rows, Design design) {
    return fit(rows, design, new int[rows.size()], Map.of());
  }

  /**
   * Fits the model with a censoring curve for each group within each stratum.
   *
   * @param rows the data, with at least one event; a status of 2 or more is a competing failure
   * @param design the covariates, with a value for each row
   * @param censoringGroups each row's group, numbered from 0. A patient's rows must all be in one
   *     group. Neither condition is checked.
   * @param start starting values by coefficient name, as {@link Coefficient#estimates} gives; may
   *     be empty
   * @return the fit, which may not have converged; see {@link #isRegular()}
   * @throws IllegalArgumentException if there is no event, or the design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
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
    return new FineGray(new PartialFit(sets, design, Ties.BRESLOW, start), Sandwich.BY_PATIENT);
  }

  /**
   * Returns the same fit with the sandwich variance by cluster, with no small-sample factor.
   *
   * @param clusters each row's cluster, numbered from 0
   * @throws IllegalArgumentException if there is not one for each row, or one is negative
   */
  public FineGray clustered(int[] clusters) {
    return new FineGray(fit, Sandwich.byCluster(clusters.clone()));
  }

  /**
   * Returns whether patients entered an empty risk set after a competing failure, in any stratum
   * and censoring group. The earlier competing failures have no weight from then on.
   */
  public boolean hasEmptyRiskSet() {
    return fit.likelihood.sets.tails.stream().anyMatch(Tail::isBroken);
  }

  /**
   * Predicts the cumulative incidence 1 − exp(−H) for fixed covariates, with H from {@link
   * Baseline#BRESLOW}. The fit must be regular.
   *
   * @param profile a value for each column of the design, as {@link Design#row} gives
   * @param stratum from 0 to the rows' {@code strata() - 1}
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return a curve that starts at 0 and ends at the stratum's last stop, with limits that are
   *     log-log on 1 minus the incidence
   * @throws IllegalArgumentException if the level is out of range
   */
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
