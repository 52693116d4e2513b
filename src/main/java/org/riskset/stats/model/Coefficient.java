package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.riskset.stats.Normal;

/**
 * One coefficient of a fitted model.
 *
 * @param name the name of a design's column, {@code (intercept)}, or the name of a log scale
 *     parameter
 * @param estimate the value on the linear predictor's scale, per unit of the column; NaN unless the
 *     state is {@link State#ESTIMATED}
 * @param se the standard error; NaN if the estimate is, or if it needs the bootstrap and fewer than
 *     two refits succeeded
 * @param state whether there is an estimate, or why not
 */
public record Coefficient(String name, double estimate, double se, State state) {
  /** Whether there is an estimate, or why not. */
  public enum State {
    /** The fit converged to a finite estimate. */
    ESTIMATED,
    /**
     * The column was left out, because it is constant or a linear combination of earlier columns.
     */
    DROPPED,
    /** The likelihood rises without end as the coefficient grows. */
    INFINITE,
    /** The fit did not converge. */
    UNSETTLED,
    /** Another coefficient is infinite, and the likelihood no longer depends on this one. */
    UNDETERMINED
  }

  static Coefficient without(String name, State state) {
    return new Coefficient(name, Double.NaN, Double.NaN, state);
  }

  /**
   * Returns the coefficient for parameter {@code index} of a maximum, or the reason that it has no
   * value.
   */
  static Coefficient of(String name, Maximum maximum, int index, double estimate, double se) {
    if (maximum.infinite.get(index)) {
      return without(name, State.INFINITE);
    }
    if (maximum.converged && maximum.undetermined().get(index)) {
      return without(name, State.UNDETERMINED);
    }
    return maximum.converged
        ? new Coefficient(name, estimate, se, State.ESTIMATED)
        : without(name, State.UNSETTLED);
  }

  /**
   * Collects estimates by name, as starting values for a later fit.
   *
   * @return the coefficients whose state is {@link State#ESTIMATED}; the first one if a name
   *     repeats
   */
  public static Map<String, Double> estimates(List<Coefficient> coefficients) {
    return coefficients.stream()
        .filter(coefficient -> coefficient.state == State.ESTIMATED)
        .collect(Collectors.toMap(Coefficient::name, Coefficient::estimate, (a, b) -> a));
  }

  /** Returns Wald's statistic, estimate/se, or NaN if either is NaN. */
  public double z() {
    return estimate / se;
  }

  /** Returns the two-sided p-value of {@link #z()}, or NaN if that is NaN. */
  public double p() {
    return Normal.twoSided(z());
  }
}
