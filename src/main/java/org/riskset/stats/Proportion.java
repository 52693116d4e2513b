package org.riskset.stats;

/** A count out of a total, with confidence limits. */
public final class Proportion {
  private Proportion() {}

  /** The score limits of Wilson (1927). */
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

  /** p ± z·se, clipped to [0, 1]. */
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
