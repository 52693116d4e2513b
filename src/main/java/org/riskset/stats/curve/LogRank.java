package org.riskset.stats.curve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;

/**
 * The weighted log-rank test (Mantel 1966; Harrington and Fleming 1982). Group i scores Σ w(dᵢ −
 * d·nᵢ/n), with the hypergeometric variance Σ w²·d(n − d)/(n − 1)·(nᵢ/n)(δᵢⱼ − nⱼ/n), which allows
 * for ties. Strata add their scores and variances. The degrees of freedom are the variance's rank.
 */
public final class LogRank {
  /** The weight of an event time, from the number at risk and the pooled curve just before it. */
  @FunctionalInterface
  public interface Weights {
    Weights EQUAL = (atRisk, survival) -> 1;
    Weights GEHAN = (atRisk, survival) -> atRisk;
    Weights TARONE_WARE = (atRisk, survival) -> Math.sqrt(atRisk);
    Weights PETO = (atRisk, survival) -> survival;

    double at(double atRisk, double survival);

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

  /** Each stratum lists a table for every group, in one order. */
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

  /** The group's events, unweighted. */
  public double observed(int group) {
    return observed[group];
  }

  /** The events that the group would have under equal hazards, unweighted. */
  public double expected(int group) {
    return expected[group];
  }

  /** The test, or null if the variance is zero. */
  public @Nullable ChiSquareTest test() {
    return Contrasts.test(score, variance);
  }
}
