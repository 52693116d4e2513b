package org.riskset.stats.curve;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.RiskTable;

/**
 * The test of Pepe and Mori (1993) that two groups have the same cumulative incidence of the event.
 *
 * <p>The difference is ∫K(F₁ − F₂)dt over the time in which both curves are known. The weight is K
 * = (n₁ + n₂)G₁G₂ / (n₁G₁ + n₂G₂), where G is a group's censoring curve at t− and n its size.
 *
 * <p>The variance is Aalen's for {@link CumulativeIncidence}, with its tie factor τ, integrated:
 * each group adds Σ S(u−)²[d·τ(d)(W − Z)² + c·τ(c)Z²]/n², where n is the number at risk, and W = ∫K
 * and Z = ∫K·(F(t) − F(u))/S(u) run from u on. Strata are averaged with the weights n₁n₂/(n₁ + n₂).
 *
 * @param difference the first group's weighted area minus the second's, in units of time
 * @param se the standard error of the difference
 */
public record PepeMori(double difference, double se) {
  /** A group's curves just after each of the pooled times. */
  private static final class Curves {
    final double patients;
    final double[] survival;
    final double[] incidence;
    final double[] uncensored;
    final double[] own;
    final double[] other;
    double end;

    Curves(RiskTable table, RiskTable pooled) {
      patients = table.entered(0);
      survival = new double[pooled.size()];
      incidence = new double[pooled.size()];
      uncensored = new double[pooled.size()];
      own = new double[pooled.size()];
      other = new double[pooled.size()];
      survival[0] = 1;
      uncensored[0] = 1;
      for (int t = 1, i = 1; t < pooled.size(); t++) {
        survival[t] = survival[t - 1];
        incidence[t] = incidence[t - 1];
        uncensored[t] = uncensored[t - 1];
        if (i < table.size() && table.time(i) == pooled.time(t)) {
          step(t, table, i++);
        }
      }
      end = survival[pooled.size() - 1] == 0 ? pooled.lastTime() : table.lastTime();
    }

    private void step(int t, RiskTable table, int i) {
      double n = table.atRisk(i);
      own[t] = CumulativeIncidence.spread(survival[t], table.events(i), n);
      other[t] = CumulativeIncidence.spread(survival[t], table.competing(i), n);
      incidence[t] += survival[t] * table.events(i) / n;
      survival[t] *= (n - table.events(i) - table.competing(i)) / n;
      uncensored[t] *= (n - table.censored(i)) / n;
    }

    /** The weighted area and its variance, given ∫K over each step. */
    PepeMori area(double[] weights) {
      double mass = 0;
      double area = 0;
      double variance = 0;
      for (int t = weights.length - 1; t >= 0; t--) {
        mass += weights[t];
        area += weights[t] * incidence[t];
        double later = survival[t] > 0 ? (area - mass * incidence[t]) / survival[t] : 0;
        variance += own[t] * (mass - later) * (mass - later) + other[t] * later * later;
      }
      return new PepeMori(area, Math.sqrt(variance));
    }
  }

  /**
   * Compares two groups. Within a stratum, everyone must enter at the same time.
   *
   * @param strata for each stratum, the two groups' tables in the same order. A stratum with an
   *     empty table is skipped.
   * @return the difference and its error, both NaN if every stratum is skipped
   * @throws IllegalArgumentException if there is no stratum, a stratum does not have two tables, or
   *     one that is not skipped has late entry
   */
  public static PepeMori of(List<List<RiskTable>> strata) {
    if (AlignedTables.groupsOf(strata) != 2) {
      throw new IllegalArgumentException("The test compares two groups");
    }
    double total = 0;
    double sum = 0;
    double variance = 0;
    for (List<RiskTable> pair : strata) {
      if (pair.get(0).size() > 0 && pair.get(1).size() > 0) {
        PepeMori own = within(pair);
        double weight = 1 / (1.0 / pair.get(0).entered(0) + 1.0 / pair.get(1).entered(0));
        total += weight;
        sum += weight * own.difference;
        variance += Math.pow(weight * own.se, 2);
      }
    }
    return new PepeMori(sum / total, Math.sqrt(variance) / total);
  }

  private static PepeMori within(List<RiskTable> pair) {
    RiskTable pooled = RiskTable.pool(pair);
    if (IntStream.range(1, pooled.size()).anyMatch(i -> pooled.entered(i) > 0)) {
      throw new IllegalArgumentException("The test does not allow for late entry");
    }
    Curves a = new Curves(pair.get(0), pooled);
    Curves b = new Curves(pair.get(1), pooled);
    double[] weights = new double[pooled.size()];
    for (int t = 0; t + 1 < pooled.size() && pooled.time(t) < Math.min(a.end, b.end); t++) {
      double kernel =
          (a.patients + b.patients) / (a.patients / b.uncensored[t] + b.patients / a.uncensored[t]);
      weights[t] = kernel * (pooled.time(t + 1) - pooled.time(t));
    }
    PepeMori first = a.area(weights);
    PepeMori second = b.area(weights);
    return new PepeMori(first.difference - second.difference, Math.hypot(first.se, second.se));
  }

  /**
   * Tests (difference/se)² against χ² with one degree of freedom.
   *
   * @return the test, or null if the error is 0 or NaN
   */
  public @Nullable ChiSquareTest test() {
    return ChiSquareTest.of(Math.pow(difference / se, 2), 1);
  }
}
