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
 * Where the searches of a cure model begin. Its likelihood can have several maxima, since a late
 * event and a cure both explain a long wait, and a covariate can act through either.
 */
final class CureStarts {
  /** Log-likelihoods closer than this are those of one maximum. */
  static final double SAME_HEIGHT = 1e-6;

  private CureStarts() {}

  /**
   * The highest of the fits, the earlier of equals, or the first if none converged.
   *
   * @param height NaN for a fit that did not converge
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
   * First the events' mean time with the cured fraction at the end of the Kaplan-Meier curve; then
   * earlier events with more cured; then the model without a cure, with a few cured.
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

  /** The columns of some predictors as one design. */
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
