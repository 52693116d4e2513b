package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.KaplanMeier;

/**
 * Starting points for fitting a cure model. Its likelihood can have several maxima, because a late
 * event and a cure both explain a long wait, and a covariate can act through either.
 */
final class CureStarts {
  /** Two log-likelihoods closer than this are taken to be the same maximum. */
  static final double SAME_HEIGHT = 1e-6;

  private CureStarts() {}

  /**
   * Fits from each start, and returns the fit with the highest likelihood. The earlier start wins a
   * tie, and the first is returned if none converged.
   *
   * @param height a fit's log-likelihood, or NaN if it did not converge
   */
  static <T> T highest(
      List<double[]> starts, Function<double[], T> fit, ToDoubleFunction<T> height) {
    T best = fit.apply(starts.get(0));
    for (double[] start : starts.subList(1, starts.size())) {
      T other = fit.apply(start);
      double gain = height.applyAsDouble(other) - height.applyAsDouble(best);
      if (Double.isNaN(height.applyAsDouble(best))
          ? !Double.isNaN(height.applyAsDouble(other))
          : gain > SAME_HEIGHT) {
        best = other;
      }
    }
    return best;
  }

  /**
   * Returns three starts. The first takes the mean event time, and the cure fraction from the end
   * of the Kaplan-Meier curve. The second has earlier events and more cured. The third is the model
   * fitted without cure, with a few cured.
   */
  static List<double[]> of(TimeLikelihood likelihood, TimeLikelihood.Cure cure) {
    RiskTable table = RiskTable.of(likelihood.rows);
    double meanTime =
        IntStream.range(0, table.size()).mapToDouble(i -> table.time(i) * table.events(i)).sum()
            / (double) table.totalEvents();
    double plateau = KaplanMeier.of(table).curve().before(Double.POSITIVE_INFINITY).estimate();
    double cured = Math.max(0.05, Math.min(0.999, plateau));

    double[] usual = new double[likelihood.size()];
    usual[0] = Math.log(meanTime);
    double[] early = usual.clone();
    early[0] -= 1;
    Arrays.fill(
        early, likelihood.latency.end(), cure.incidence().offset, -0.5); // the log of the scale
    TimeLikelihood plain =
        new TimeLikelihood(likelihood.rows, likelihood.distribution, likelihood.latency, null);
    double[] from = Arrays.copyOf(usual, plain.size());
    Maximum uncured = Newton.maximise(plain, from, plain.evaluate(from));
    double[] late = Arrays.copyOf(uncured.isRegular() ? uncured.point : from, usual.length);
    return List.of(
        withCured(usual, cure, cured),
        withCured(early, cure, (1 + cured) / 2),
        withCured(late, cure, cured / 5));
  }

  private static double[] withCured(double[] point, TimeLikelihood.Cure cure, double cured) {
    point[cure.incidence().offset] =
        Math.log(cure.link() == CureLink.MIXTURE ? (1 - cured) / cured : -Math.log(cured));
    return point;
  }

  /** Combines the columns of several linear predictors into one design. */
  static Design columnsOf(SurvivalRows rows, LinearPart... parts) {
    List<Factor> columns = new ArrayList<>();
    for (LinearPart part : parts) {
      for (int j = 0; j < part.x.width; j++) {
        columns.add(Factor.number("column " + columns.size(), part.x.cells[j]));
      }
    }
    return Design.of(rows.size(), columns.stream().map(List::of).toList());
  }
}
