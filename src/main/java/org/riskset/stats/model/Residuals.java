package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * The residuals of a proportional hazards model, with ties handled as in the fit (Therneau and
 * Grambsch 2000). Obtain them from {@link HazardModel#residuals()}.
 *
 * <p>A row's residual is for one patient, whatever the row's count. An array of residuals has one
 * element for each of {@link #columns()}, on the original scale of the covariates.
 */
public final class Residuals {
  private final PartialFit fit;
  private final PartialLikelihood.Sweep sweep;
  private final SurvivalRows rows;
  private final Predictors x;
  private final double[] expected;
  private final double[][] inverseInformation;

  Residuals(PartialFit fit) {
    this.fit = fit;
    sweep = fit.sweep();
    rows = fit.likelihood.rows;
    x = fit.likelihood.x;
    expected = sweep.borne(sweep.hazard, sweep.spared);
    inverseInformation = fit.maximum.variance();
  }

  /** Returns the names of the coefficients that were not dropped, in order. */
  public List<String> columns() {
    return IntStream.range(0, x.width).mapToObj(x::name).toList();
  }

  /**
   * Returns a row's expected events. Their sum over a patient's rows is the Cox-Snell residual, and
   * the patient's events minus that sum is the martingale residual.
   *
   * @param row the index of one of the fitted rows
   */
  public double expected(int row) {
    return expected[row] / rows.count(row);
  }

  /**
   * Computes the deviance residual sign(M)·√(−2[M + d·log((d − M)/d)]), where M = d − expected is
   * the martingale residual.
   *
   * @param events d, the patient's number of events, 0 or more
   * @param expected the patient's expected events, 0 or more
   * @return the residual, which is +∞ if there is an event and none was expected
   */
  public static double deviance(double events, double expected) {
    double martingale = events - expected;
    double inner = martingale + (events == 0 ? 0 : events * Math.log(expected / events));
    return Math.signum(martingale) * Math.sqrt(Math.max(0, -2 * inner));
  }

  /**
   * Returns an event's Schoenfeld residual: its covariates minus their risk-weighted mean among
   * those at risk.
   *
   * @param row the index of a fitted row that ends in the event
   * @throws IllegalArgumentException if the row does not end in the event
   */
  public double[] schoenfeld(int row) {
    double[] centred = centred(row);
    Arrays.setAll(centred, j -> centred[j] * x.scale(j));
    return centred;
  }

  /**
   * Returns an event's scaled Schoenfeld residual β + D·V·s, where D is the total number of events,
   * V the inverse information and s the Schoenfeld residual. Its mean at a time estimates the
   * coefficient then.
   *
   * @param row the index of a fitted row that ends in the event
   * @throws IllegalArgumentException if the row does not end in the event
   */
  public double[] scaledSchoenfeld(int row) {
    double[] shift = Matrices.times(inverseInformation, centred(row));
    Arrays.setAll(shift, j -> (fit.maximum.point[j] + fit.events * shift[j]) / x.scale(j));
    return shift;
  }

  private double[] centred(int row) {
    if (!rows.isEvent(row)) {
      throw new IllegalArgumentException("Only an event has a Schoenfeld residual");
    }
    int time = fit.likelihood.sets.last[row];
    return IntStream.range(0, x.width)
        .mapToDouble(j -> x.cells[j][row] - sweep.mean(time, j))
        .toArray();
  }

  /**
   * Approximates each row's influence on the coefficients, as its score residual times the inverse
   * information.
   *
   * @return by row and then by column, about how much lower the coefficient would be without the
   *     row
   */
  public double[][] dfbeta() {
    double[][] scores = scores();
    double[][] changes = new double[rows.size()][];
    for (int row = 0; row < changes.length; row++) {
      int own = row;
      double[] change =
          Matrices.times(
              inverseInformation,
              Arrays.stream(scores).mapToDouble(column -> column[own]).toArray());
      Arrays.setAll(change, j -> change[j] / x.scale(j));
      changes[row] = change;
    }
    return changes;
  }

  /** Returns each column's score residuals, including the terms for estimating any weights. */
  private double[][] scores() {
    double[] ones = new double[sweep.hazard.length];
    Arrays.fill(ones, 1);
    return ScoreResiduals.of(fit.likelihood, sweep, ones);
  }

  /** The sandwich variance, on the scale of the fit. */
  double[][] variance(Sandwich sandwich) {
    return sandwich.variance(inverseInformation, rows, scores());
  }
}
