package org.riskset.stats.model;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.riskset.stats.Matrices;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * The weights that keep competing failures in Fine and Gray's risk sets, for rows that share a
 * stratum and a censoring curve. A patient who failed at T has the weight G(t−)H(t) / (G(T−)H(T))
 * at a later t. That is a product of one factor for each time in [T, t), so the weighted sums are
 * carried from time to time and no row is repeated.
 */
final class Tail {

  private final SurvivalRows rows;
  private final int[] members;

  /** The members' starts and stops, and the stratum's event times. */
  private final double[] times;

  private final int[] eventIndex;
  private final int[][] competing;
  private final double[] atRisk;
  private final double[] present;
  private final double[] censored;
  private final double[] entered;
  private final double[] carry;
  private boolean broken;

  Tail(RiskSets sets, int[] members) {

    this.rows = sets.rows;
    this.members = members;
    int stratum = rows.stratum(members[0]);
    double[] events =
        Arrays.copyOfRange(sets.times, sets.bounds[stratum], sets.bounds[stratum + 1]);
    times =
        Sorted.distinct(
            Stream.of(
                    Arrays.stream(events),
                    Arrays.stream(members).mapToDouble(rows::start),
                    Arrays.stream(members).mapToDouble(rows::stop))
                .flatMapToDouble(values -> values)
                .toArray());
    eventIndex = new int[times.length];
    Arrays.fill(eventIndex, -1);
    for (int k = 0; k < events.length; k++) {
      eventIndex[index(events[k])] = sets.bounds[stratum] + k;
    }
    competing =
        Buckets.of(
            members.length,
            times.length,
            m -> rows.status(members[m]) > SurvivalRows.EVENT ? index(rows.stop(members[m])) : -1);
    atRisk = new double[times.length];
    present = new double[times.length];
    censored = new double[times.length];
    entered = new double[times.length];
    carry = new double[times.length];
    count();
  }

  private int index(double time) {
    return Sorted.countBelow(times, time);
  }

  private boolean isCensored(int row) {
    return rows.status(row) == SurvivalRows.CENSORED && !rows.continues(row + 1);
  }

  private void count() {
    for (int row : members) {
      present[index(rows.start(row))] += rows.count(row);
      present[index(rows.stop(row))] -= rows.count(row);
      entered[index(rows.start(row))] += rows.continues(row) ? 0 : rows.count(row);
      censored[index(rows.stop(row))] += isCensored(row) ? rows.count(row) : 0;
    }
    boolean anyFailed = false;
    for (int i = 0; i < times.length; i++) {
      atRisk[i] = i == 0 ? 0 : present[i - 1];
      present[i] += atRisk[i];
      anyFailed |= competing[i].length > 0;
      boolean allNew = entered[i] > 0 && entered[i] == present[i];
      broken |= allNew && anyFailed;
      carry[i] =
          allNew ? 0 : (1 - share(censored[i], atRisk[i])) / (1 - share(entered[i], present[i]));
    }
  }

  private static double share(double some, double all) {
    return some == 0 ? 0 : some / all;
  }

  /**
   * Returns whether patients entered an empty risk set after a competing failure. The earlier
   * failures have no weight from then on.
   */
  boolean isBroken() {
    return broken;
  }

  /** Adds the failures' weighted terms to the sum of each later event time. */
  void addToTimes(double[] sums, IntToDoubleFunction termOfRow) {
    double carried = 0;
    for (int i = 0; i < times.length; i++) {
      if (eventIndex[i] >= 0) {
        sums[eventIndex[i]] += carried;
      }
      for (int member : competing[i]) {
        carried += termOfRow.applyAsDouble(members[member]);
      }
      carried *= carry[i];
    }
  }

  /** Adds the weighted values of the later event times to each failure's sum. */
  void addToRows(double[] sums, double[] values) {
    double[] later = later(values);
    for (int i = 0; i < times.length; i++) {
      for (int member : competing[i]) {
        sums[members[member]] += later[i];
      }
    }
  }

  /** For each time, the weighted values of the event times after it. */
  private double[] later(double[] values) {
    double[] later = new double[times.length];
    for (int i = times.length - 2; i >= 0; i--) {
      later[i] = carry[i] * (later[i + 1] + valueAt(values, i + 1));
    }
    return later;
  }

  private double valueAt(double[] values, int i) {
    return eventIndex[i] < 0 ? 0 : values[eventIndex[i]];
  }

  /**
   * Adds to each row's score, for one column, the term for estimating the weights: Σ
   * q(u)dM(u)/Y(u), where M is the row's censoring martingale. Entry adds a similar term in
   * reversed time.
   */
  void addInfluence(
      double[] scores,
      PartialLikelihood.Sweep sweep,
      double[] column,
      double[] allHazard,
      double[] allMeanHazard) {
    double[] own = ownShares(sweep);
    double[] hazard = Matrices.product(allHazard, own);
    double[] meanHazard = Matrices.product(allMeanHazard, own);
    double[] hazardLater = later(hazard);
    double[] meanLater = later(meanHazard);
    double[] ofCensoring = new double[times.length];
    double[] ofEntry = new double[times.length];
    double risk = 0;
    double moment = 0;
    for (int i = 0; i < times.length; i++) {
      if (censored[i] > 0) {
        ofCensoring[i] =
            (moment * (hazardLater[i] + valueAt(hazard, i))
                    - risk * (meanLater[i] + valueAt(meanHazard, i)))
                / atRisk[i];
      }
      for (int member : competing[i]) {
        risk += sweep.risk[members[member]];
        moment += sweep.risk[members[member]] * column[members[member]];
      }
      if (entered[i] > 0 && entered[i] < present[i]) {
        ofEntry[i] = (risk * meanLater[i] - moment * hazardLater[i]) / (present[i] - entered[i]);
      }
      risk *= carry[i];
      moment *= carry[i];
    }
    spread(scores, ofCensoring, ofEntry);
  }

  /** The members' share of each time's events. As in {@code crr}, q sums over those alone. */
  private double[] ownShares(PartialLikelihood.Sweep sweep) {
    double[] shares = new double[sweep.hazard.length];
    for (int row : members) {
      if (rows.isEvent(row)) {
        int time = eventIndex[index(rows.stop(row))];
        shares[time] += rows.count(row) / sweep.events(time);
      }
    }
    return shares;
  }

  private void spread(double[] scores, double[] ofCensoring, double[] ofEntry) {
    // What is expected of a row up to and including each time: a row is at risk of censoring in
    // (start, stop], and is present for an entry in [start, stop).
    double[] expected = new double[times.length];
    for (int i = 1; i < times.length; i++) {
      expected[i] =
          expected[i - 1]
              + ofCensoring[i] * share(censored[i], atRisk[i])
              + ofEntry[i - 1] * share(entered[i - 1], present[i - 1]);
    }
    for (int row : members) {
      int start = index(rows.start(row));
      int stop = index(rows.stop(row));
      double observed =
          (isCensored(row) ? ofCensoring[stop] : 0) + (rows.continues(row) ? 0 : ofEntry[start]);
      scores[row] += observed - (expected[stop] - expected[start]);
    }
  }
}
