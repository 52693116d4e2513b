package org.riskset.method.contrast;

import java.util.List;
import org.riskset.result.AcrossGroups;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
import org.riskset.result.shape.Accessor;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;

/**
 * An estimate against the first group's, by Wald's method. A row holds it as
 * {@code @JsonUnwrapped @Nullable Contrast contrast}, and a viewer's mask finds it there.
 */
public record Contrast(Difference difference, Ratio ratio) implements AcrossGroups {
  /** Without an error above 0 it has no limits and no p. */
  public record Difference(double estimate, double se, double lower, double upper, double p) {}

  /** Its limits and p are from the log scale, and need both estimates to be above 0. */
  public record Ratio(double estimate, double lower, double upper, double p) {}

  /** Compares the estimates of groups that share no patients. */
  public static Contrast of(Estimate own, Estimate first, double level) {
    return of(own, first, 0, level);
  }

  /** Compares two estimates that have a covariance, on their own scale. */
  public static Contrast of(Estimate own, Estimate first, double covariance, double level) {
    double z = Normal.critical(level);
    double a = own.estimate();
    double b = first.estimate();
    double se = error(own.se(), first.se(), covariance);
    double usable = se > 0 ? se : Double.NaN;
    double logSe = a > 0 && b > 0 ? error(own.se() / a, first.se() / b, covariance / (a * b)) : 0;
    double margin = logSe > 0 ? Math.exp(z * logSe) : Double.NaN;
    return new Contrast(
        new Difference(
            a - b, se, a - b - z * usable, a - b + z * usable, Normal.twoSided((a - b) / usable)),
        new Ratio(
            b > 0 ? a / b : Double.NaN,
            a / b / margin,
            a / b * margin,
            logSe > 0 ? Normal.twoSided(Math.log(a / b) / logSe) : Double.NaN));
  }

  private static double error(double one, double other, double covariance) {
    return Math.sqrt(Math.max(0, one * one + other * other - 2 * covariance));
  }

  /** A difference and this group's own estimate would give the first group's away. */
  @Override
  public void mask(Mask mask, List<GroupHeading> groups) {
    if (groups.isEmpty() || groups.get(0).shown()) {
      return;
    }
    List.<Accessor<Difference, Double>>of(
            Difference::estimate,
            Difference::se,
            Difference::lower,
            Difference::upper,
            Difference::p)
        .forEach(part -> mask.cell(difference, part).hide());
    List.<Accessor<Ratio, Double>>of(Ratio::estimate, Ratio::lower, Ratio::upper, Ratio::p)
        .forEach(part -> mask.cell(ratio, part).hide());
  }
}
