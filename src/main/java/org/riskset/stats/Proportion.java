package org.riskset.stats;

/** Estimates a binomial proportion p = count/n, with the standard error √(p(1 − p)/n). */
public final class Proportion {
  private Proportion() {}

  /**
   * Estimates a proportion with the score limits of Wilson (1927), without continuity correction.
   *
   * @param count the number with the outcome, from 0 to the total
   * @param total n, 0 or more
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the proportion; every part is NaN if the total is 0
   * @throws IllegalArgumentException if the level is out of range
   */
  public static Estimate wilson(long count, long total, double level) {
    double n = (double) total;
    double p = (double) count / n;
    double z = Normal.critical(level);
    double centre = (p + z * z / (2 * n)) / (1 + z * z / n);
    double margin = z * Math.sqrt(p * (1 - p) / n + z * z / (4 * n * n)) / (1 + z * z / n);
    return new Estimate(
        p,
        Math.sqrt(p * (1 - p) / n),
        count == 0 && total > 0 ? 0 : centre - margin,
        Math.min(1, centre + margin));
  }

  /**
   * Estimates a proportion with Wald's limits p ± z·se, clipped to [0, 1].
   *
   * @param count the number with the outcome, from 0 to the total
   * @param total n, 0 or more
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return the proportion; every part is NaN if the total is 0
   * @throws IllegalArgumentException if the level is out of range
   */
  public static Estimate wald(long count, long total, double level) {
    Estimate plain =
        Estimate.symmetric(
            (double) count / (double) total,
            wilson(count, total, level).se(),
            Normal.critical(level));
    return new Estimate(
        plain.estimate(), plain.se(), Math.max(0, plain.lower()), Math.min(1, plain.upper()));
  }
}
