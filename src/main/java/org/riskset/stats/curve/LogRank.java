package org.riskset.stats.curve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;

/**
 * The weighted log-rank test (Mantel 1966; Harrington and Fleming 1982).
 *
 * <p>Group i scores Σ w(dᵢ − d·nᵢ/n), with the hypergeometric variance Σ w²·d(n − d)/(n −
 * 1)·(nᵢ/n)(δᵢⱼ − nⱼ/n), which allows for ties. Competing failures count as censored. Strata add
 * their scores and variances. The degrees of freedom are the variance's rank.
 */
public final class LogRank {
  /** The weight w of an event time in the test. */
  @FunctionalInterface
  public interface Weights {
    /** The weight 1, which gives the ordinary log-rank test. */
    Weights EQUAL = (atRisk, survival) -> 1;

    /** The weight n, which gives the Gehan-Breslow test. */
    Weights GEHAN = (atRisk, survival) -> atRisk;

    /** The weight √n, which gives the Tarone-Ware test. */
    Weights TARONE_WARE = (atRisk, survival) -> Math.sqrt(atRisk);

    /** The weight S(t−), which gives the test of R's {@code survdiff(rho = 1)}. */
    Weights PETO = (atRisk, survival) -> survival;

    /**
     * Returns the weight of one time, which must be finite.
     *
     * @param atRisk n, the number at risk in all groups of the stratum
     * @param survival S(t−), the stratum's pooled Kaplan-Meier curve just before the time
     */
    double at(double atRisk, double survival);

    /**
     * Returns the Fleming-Harrington weights S(t−)^rho·(1 − S(t−))^gamma.
     *
     * @param rho 0 or more; a larger value stresses early times
     * @param gamma 0 or more; a larger value stresses late times
     */
    static Weights flemingHarrington(double rho, double gamma) {
      return (atRisk, survival) -> Math.pow(survival, rho) * Math.pow(1 - survival, gamma);
    }
  }

  private final double[] observed;
  private final double[] expected;
  private final double[] score;
  private final double[][] variance;

  private LogRank(int groups) {
    observed = new double[groups];
    expected = new double[groups];
    score = new double[groups];
    variance = new double[groups][groups];
  }

  /**
   * Compares the groups' hazards of the event.
   *
   * @param strata for each stratum, a table for every group, in the same order. A table may be
   *     empty. Pass a single list for an unstratified test.
   * @param weights {@link Weights#EQUAL} for the ordinary log-rank test
   * @throws IllegalArgumentException if there is no stratum, or the strata differ in their number
   *     of groups
   */
  public static LogRank of(List<List<RiskTable>> strata, Weights weights) {
    LogRank result = new LogRank(AlignedTables.groupsOf(strata));
    strata.forEach(groups -> result.add(new AlignedTables(groups), weights));
    Matrices.mirror(result.variance);
    return result;
  }

  private void add(AlignedTables tables, Weights weights) {
    double survival = 1;
    double[] share = new double[score.length];
    while (tables.nextFailure()) {
      double n = tables.atRisk();
      double d = tables.events();
      double weight = weights.at(n, survival);
      double spread = n > 1 ? weight * weight * d * (n - d) / (n - 1) : 0;
      for (int i = 0; i < share.length && d > 0; i++) {
        share[i] = tables.atRisk(i) / n;
        observed[i] += tables.events(i);
        expected[i] += d * share[i];
        score[i] += weight * (tables.events(i) - d * share[i]);
        for (int j = 0; j <= i; j++) {
          variance[i][j] += spread * share[i] * ((i == j ? 1 : 0) - share[j]);
        }
      }
      survival *= (n - d) / n;
    }
  }

  /**
   * Returns a group's number of events, unweighted and summed over strata.
   *
   * @param group the group's position in each stratum's list, from 0
   */
  public double observed(int group) {
    return observed[group];
  }

  /**
   * Returns a group's expected events under equal hazards, Σ d·nᵢ/n, unweighted and summed over
   * strata.
   *
   * @param group the group's position in each stratum's list, from 0
   */
  public double expected(int group) {
    return expected[group];
  }

  /**
   * Tests whether all the groups have the same hazard.
   *
   * @return the test, or null if the variance is zero, as with one group or no events
   */
  public @Nullable ChiSquareTest test() {
    return GroupScores.test(score, variance);
  }
}
