package org.riskset.stats.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * Each patient's two times under semi-competing risks, from time 0. Follow-up ends at y, in death
 * or censoring. x is the time of a non-terminal event, or else y.
 */
public final class PairedTimes {
  /**
   * The times of some identical patients.
   *
   * @param x the time of the event, or else y; above 0
   * @param event whether the event was seen
   * @param y the end of follow-up, finite and at or after x
   * @param death whether follow-up ended in the terminal outcome
   * @param count how many patients, 1 or more
   */
  public record Row(double x, boolean event, double y, boolean death, int count) {
    /**
     * Checks the times.
     *
     * @throws IllegalArgumentException if a value is out of range
     */
    public Row {
      if (!(x > 0 && Double.isFinite(y) && (event ? x <= y : x == y) && count > 0)) {
        throw new IllegalArgumentException("x is above 0, and is y unless an event came earlier");
      }
    }

    /** Whether x is the time of either outcome. */
    boolean either() {
      return event || death;
    }
  }

  /** The numbers of pairs of patients whose order is known in both times. */
  record Pairs(double concordant, double discordant) {}

  /** In a fixed order, as a seeded resample needs, with x rising. */
  private final Row[] rows;

  final double[] xs;
  final double[] ys;
  private final int[] xRanks;
  private final int[] yRanks;

  /** Takes rows in any order. */
  public PairedTimes(List<Row> rows) {
    this.rows =
        rows.stream()
            .sorted(
                Comparator.comparingDouble(Row::x)
                    .thenComparingDouble(Row::y)
                    .thenComparing(Row::event)
                    .thenComparing(Row::death))
            .toArray(Row[]::new);
    xs = Sorted.distinct(rows.stream().mapToDouble(Row::x).toArray());
    ys = Sorted.distinct(rows.stream().mapToDouble(Row::y).toArray());
    xRanks = Arrays.stream(this.rows).mapToInt(row -> Sorted.countBelow(xs, row.x())).toArray();
    yRanks = Arrays.stream(this.rows).mapToInt(row -> Sorted.countBelow(ys, row.y())).toArray();
  }

  /** Returns the table of the first outcome, in which a death before the event competes with it. */
  public RiskTable firstOutcomes() {
    return RiskTable.of(
        SurvivalRows.of(
            new double[rows.length],
            Arrays.stream(rows).mapToDouble(Row::x).toArray(),
            Arrays.stream(rows).mapToInt(row -> row.event() ? 1 : row.death() ? 2 : 0).toArray(),
            Arrays.stream(rows).mapToInt(Row::count).toArray(),
            new int[rows.length]));
  }

  /** Returns the times of the events and deaths, in order, up to the last x. That is among them. */
  public double[] steps() {
    return Sorted.distinct(
        Arrays.stream(rows)
            .flatMapToDouble(
                row ->
                    DoubleStream.of(
                        row.event() ? row.x() : end(), row.death() ? row.y() : end(), end()))
            .filter(time -> time <= end())
            .toArray());
  }

  /** The last time at which someone is free of both outcomes. */
  double end() {
    return xs[xs.length - 1];
  }

  double[] counts() {
    return Arrays.stream(rows).mapToDouble(Row::count).toArray();
  }

  /**
   * Counts the pairs in O(n log n). Going down the x's, each event is the lesser x of its pairs
   * with everyone passed so far. Two Fenwick trees count those patients, and the dead among them,
   * by y.
   */
  Pairs pairs(double[] weights) {
    double[] all = new double[ys.length + 1];
    double[] dead = new double[ys.length + 1];
    double passed = 0;
    double concordant = 0;
    double discordant = 0;
    int unpassed = rows.length;
    for (int i = rows.length - 1; i >= 0; i--) {
      for (; xRanks[unpassed - 1] > xRanks[i]; unpassed--) {
        int other = unpassed - 1;
        passed += weights[other];
        add(all, yRanks[other], weights[other]);
        add(dead, yRanks[other], rows[other].death() ? weights[other] : 0);
      }
      if (rows[i].event()) {
        concordant += rows[i].death() ? weights[i] * (passed - below(all, yRanks[i] + 1)) : 0;
        discordant += weights[i] * below(dead, yRanks[i]);
      }
    }
    return new Pairs(concordant, discordant);
  }

  private static void add(double[] tree, int rank, double weight) {
    for (int node = rank + 1;
        node < tree.length && weight > 0;
        node += Integer.lowestOneBit(node)) {
      tree[node] += weight;
    }
  }

  private static double below(double[] tree, int rank) {
    double sum = 0;
    for (int node = rank; node > 0; node -= Integer.lowestOneBit(node)) {
      sum += tree[node];
    }
    return sum;
  }

  /** Kaplan-Meier for either outcome: 1, and then its value at each of {@link #xs}. */
  double[] freeOfBoth(double[] weights) {
    return productLimit(xs.length, xRanks, Row::either, weights);
  }

  /** Kaplan-Meier for death: 1, and then its value at each of {@link #ys}. */
  double[] alive(double[] weights) {
    return productLimit(ys.length, yRanks, Row::death, weights);
  }

  /** Works on ranks that are known already, so that a resample needs no sorting. */
  private double[] productLimit(int times, int[] ranks, Predicate<Row> fails, double[] weights) {
    double[] leaving = new double[times];
    double[] failing = new double[times];
    double atRisk = 0;
    for (int i = 0; i < rows.length; i++) {
      atRisk += weights[i];
      leaving[ranks[i]] += weights[i];
      failing[ranks[i]] += fails.test(rows[i]) ? weights[i] : 0;
    }
    double[] survival = new double[times + 1];
    survival[0] = 1;
    for (int time = 0; time < times; time++) {
      survival[time + 1] = survival[time] * (failing[time] > 0 ? 1 - failing[time] / atRisk : 1);
      atRisk -= leaving[time];
    }
    return survival;
  }
}
