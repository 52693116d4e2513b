package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.riskset.stats.Interrupts;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * Scores predicted risks of the event against what happened, among patients who are followed from
 * one start.
 *
 * <p>A case has the event by t. A control is at risk after t, or had a competing outcome by t. An
 * outcome at T ≤ t weighs 1/G(T−), someone at risk after t weighs 1/G(t), and the rest nothing
 * (Graf and others 1999; Blanche and others 2013). G is the Kaplan-Meier curve of censoring, in
 * which those who fail at a time are not at risk of censoring at that time. Each time costs one
 * sort.
 */
public final class RiskScores {
  private final SurvivalRows rows;
  private final RiskTable table;
  private final double patients;

  /** G before the table's first time, and then at each of its times. */
  private final double[] uncensored;

  /**
   * The scores at one time. Any that the data cannot give is NaN.
   *
   * @param auc the weighted share of case-control pairs in which the case has the higher risk, a
   *     tie counting ½
   * @param brier the weighted mean of (case − risk)²
   * @param nullBrier the same, with the observed risk as everyone's
   * @param predicted the mean risk
   * @param observed the cumulative incidence
   */
  public record Scores(
      double auc, double brier, double nullBrier, double predicted, double observed) {}

  /**
   * The patients whose risks have neighbouring ranks.
   *
   * @param number from 1, by rising risk
   * @param patients how many it has
   * @param predicted their mean risk
   * @param table their follow-up
   */
  public record Bin(int number, long patients, double predicted, RiskTable table) {}

  /**
   * Prepares to score some patients.
   *
   * @param rows one for each patient, or for each set of identical ones. A status of 2 or more is a
   *     competing outcome. Strata are ignored.
   * @throws IllegalArgumentException if there is no row, or the rows start at different times
   */
  public RiskScores(SurvivalRows rows) {
    if (IntStream.range(0, rows.size()).mapToDouble(rows::start).distinct().count() != 1) {
      throw new IllegalArgumentException("There must be rows, all with the same start");
    }
    this.rows = rows;
    table = RiskTable.of(rows);
    patients = table.entered(0);
    uncensored = new double[table.size() + 1];
    uncensored[0] = 1;
    for (int i = 0; i < table.size(); i++) {
      double exposed = table.atRisk(i) - table.events(i) - table.competing(i);
      uncensored[i + 1] = uncensored[i] * (exposed == 0 ? 1 : 1 - table.censored(i) / exposed);
    }
  }

  /**
   * Returns whether there are scores at a time. There are none once the last patients have been
   * censored, since nobody is left to stand for them.
   */
  public boolean reaches(double time) {
    return uncensored[table.countUpTo(time)] > 0;
  }

  private double weight(int row, double time) {
    if (rows.stop(row) > time) {
      return rows.count(row) / uncensored[table.countUpTo(time)];
    }
    return rows.status(row) == SurvivalRows.CENSORED
        ? 0
        : rows.count(row) / uncensored[table.countUpTo(rows.stop(row)) - 1];
  }

  /**
   * Scores the risks by a time.
   *
   * @param time one that the follow-up {@link #reaches}
   * @param risks for each row, its predicted risk by that time; none may be NaN
   * @throws IllegalArgumentException if the time is out of reach, or a risk is missing
   */
  public Scores at(double time, double[] risks) {
    if (!reaches(time)) {
      throw new IllegalArgumentException("Nobody is followed past " + time);
    }
    double[] levels = levels(risks);
    double[] cases = new double[levels.length];
    double[] controls = new double[levels.length];
    double predicted = 0;
    for (int row = 0; row < risks.length; row++) {
      double[] kind = rows.isEvent(row) && rows.stop(row) <= time ? cases : controls;
      kind[Sorted.countBelow(levels, risks[row])] += weight(row, time) / patients;
      predicted += rows.count(row) * risks[row] / patients;
    }
    double observed = 0;
    double lower = 0;
    double concordant = 0;
    double brier = 0;
    for (int i = 0; i < levels.length; i++) {
      concordant += cases[i] * (lower + controls[i] / 2);
      brier += cases[i] * (1 - levels[i]) * (1 - levels[i]) + controls[i] * levels[i] * levels[i];
      observed += cases[i];
      lower += controls[i];
    }
    // These weights make the cases' share equal to Aalen and Johansen's estimate, and sum to 1.
    double share = observed / (observed + lower);
    return new Scores(
        concordant / (observed * lower), brier, share * (1 - share), predicted, share);
  }

  /**
   * Divides the patients by rising risk. One of rank k among n goes in bin ⌈bins·k/n⌉, and equal
   * risks take their lowest rank.
   *
   * @param risks for each row, its predicted risk; none may be NaN
   * @param bins 1 or more
   * @return the bins that have patients, in order
   * @throws IllegalArgumentException if a risk is missing, or there is no bin
   */
  public List<Bin> bins(double[] risks, int bins) {
    if (bins < 1) {
      throw new IllegalArgumentException("There must be at least one bin");
    }
    double[] levels = levels(risks);
    int[] level = Arrays.stream(risks).mapToInt(risk -> Sorted.countBelow(levels, risk)).toArray();
    long[] below = new long[levels.length + 1];
    for (int row = 0; row < level.length; row++) {
      below[level[row] + 1] += rows.count(row);
    }
    Arrays.parallelPrefix(below, Long::sum);
    long all = below[levels.length];
    int[] number = new int[level.length];
    Arrays.setAll(number, row -> (int) ((bins * (below[level[row]] + 1) + all - 1) / all));
    int[][] members = Buckets.of(number.length, bins + 1, row -> number[row]);
    return IntStream.rangeClosed(1, bins)
        .filter(bin -> members[bin].length > 0)
        .mapToObj(bin -> bin(bin, members[bin], risks, row -> number[row] == bin))
        .toList();
  }

  private Bin bin(int number, int[] members, double[] risks, IntPredicate included) {
    Interrupts.check();
    long size = Arrays.stream(members).mapToLong(rows::count).sum();
    double total = Arrays.stream(members).mapToDouble(row -> rows.count(row) * risks[row]).sum();
    return new Bin(number, size, total / (double) size, RiskTable.of(rows, included));
  }

  private double[] levels(double[] risks) {
    if (risks.length != rows.size() || Arrays.stream(risks).anyMatch(Double::isNaN)) {
      throw new IllegalArgumentException("There must be a risk for each row");
    }
    return Sorted.distinct(risks);
  }
}
