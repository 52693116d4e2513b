package org.riskset.stats.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;

/**
 * Gray's (1988) test that k groups have the same cumulative incidence of the event.
 *
 * <p>With S and F a group's overall survival and incidence, h = n/S(t−) and R = h(1 − F(t−)), group
 * i scores Σ(dᵢ − d·Rᵢ/ΣR). The variance is Gray's, with his corrections for ties, which in small
 * and heavily tied samples can leave it negative. Strata add their scores and variances.
 */
public final class Gray {
  /** One group at one time of failure. */
  private record State(double atRisk, double competing, double before, double after) {
    double h() {
      return atRisk == 0 ? 0 : atRisk / before;
    }
  }

  /** All the groups at one time, with H = Σh and the pooled incidence F₀ = Σ d/H around it. */
  private record Moment(
      List<State> groups, double events, double total, double before, double after) {}

  private final double[] score;
  private final double[][] variance;

  private Gray(int groups) {
    score = new double[groups];
    variance = new double[groups][groups];
  }

  /**
   * Tests whether the groups have the same cumulative incidence of cause 0.
   *
   * @param strata for each stratum, a table for every group, in the same order. A table may be
   *     empty. Pass a single list for an unstratified test.
   * @return the test, with the variance's rank as df; null if the variance is zero or indefinite
   * @throws IllegalArgumentException if there is no stratum, or the strata differ in their number
   *     of groups
   */
  public static @Nullable ChiSquareTest test(List<List<RiskTable>> strata) {
    Gray gray = new Gray(AlignedTables.groupsOf(strata));
    strata.forEach(groups -> gray.addVariance(gray.addScores(new AlignedTables(groups))));
    Matrices.mirror(gray.variance);
    return GroupScores.test(gray.score, gray.variance);
  }

  private List<Moment> addScores(AlignedTables tables) {
    List<Moment> moments = new ArrayList<>();
    double[] survival = new double[score.length];
    double[] incidence = new double[score.length];
    double[] adjusted = new double[score.length];
    double pooled = 0;
    Arrays.fill(survival, 1);
    while (tables.nextFailure()) {
      List<State> states = new ArrayList<>();
      double events = 0;
      for (int k = 0; k < score.length; k++) {
        double n = survival[k] > 0 ? tables.atRisk(k) : 0;
        double d = n > 0 ? tables.events(k) : 0;
        double c = n > 0 ? tables.competing(k) : 0;
        State state =
            new State(n, c, survival[k], n > 0 ? survival[k] * (n - d - c) / n : survival[k]);
        states.add(state);
        adjusted[k] = state.h() * (1 - incidence[k]);
        incidence[k] += d > 0 ? d / state.h() : 0;
        survival[k] = state.after();
        score[k] += d;
        events += d;
      }
      double allAdjusted = Arrays.stream(adjusted).sum();
      double total = states.stream().mapToDouble(State::h).sum();
      for (int k = 0; k < score.length && events > 0; k++) {
        score[k] -= events * adjusted[k] / allAdjusted;
      }
      if (total > 0) {
        moments.add(new Moment(states, events, total, pooled, pooled + events / total));
        pooled += events / total;
      }
    }
    return moments;
  }

  /**
   * Adds the variance from the last time to the first, because each time's term needs q, a sum over
   * the later times.
   */
  private void addVariance(List<Moment> moments) {
    double[][] q = new double[score.length][score.length];
    for (int t = moments.size() - 1; t >= 0; t--) {
      for (int k = 0; k < score.length; k++) {
        if (moments.get(t).groups().get(k).atRisk() > 0) {
          addTerm(moments.get(t), k, q[k]);
        }
      }
    }
  }

  private void addTerm(Moment moment, int k, double[] q) {
    State own = moment.groups().get(k);
    double d = moment.events();
    double rho = own.after() > 0 ? (1 - moment.after()) / own.after() : 0;
    double ties = d > 1 ? 1 - (d - 1) / (moment.total() * own.before() - 1) : 1;
    double ofEvents = ties * own.before() * d / (moment.total() * own.atRisk());
    double ofOthers = CumulativeIncidence.spread(own.before(), own.competing(), own.atRisk());
    double[] a = new double[q.length];
    Arrays.setAll(
        a, i -> moment.groups().get(i).h() * ((i == k ? 1 : 0) - own.h() / moment.total()));
    for (int i = 0; i < q.length; i++) {
      for (int j = 0; j <= i; j++) {
        variance[i][j] +=
            ofEvents * (a[i] + (1 - rho) * q[i]) * (a[j] + (1 - rho) * q[j])
                + ofOthers * rho * rho * q[i] * q[j];
      }
    }
    for (int i = 0; i < q.length; i++) {
      q[i] += a[i] * d == 0 ? 0 : a[i] * d / (moment.total() * (1 - moment.before()));
    }
  }
}
