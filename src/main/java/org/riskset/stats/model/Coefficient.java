package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.riskset.stats.Normal;

/** One column's estimate and standard error, both NaN unless it is {@link State#ESTIMATED}. */
public record Coefficient(String name, double estimate, double se, State state) {
  /** Whether there is an estimate, or why not. */
  public enum State {
    ESTIMATED,
    /** The column is constant, or repeats earlier ones. */
    DROPPED,
    /** The likelihood rises without end as the coefficient grows. */
    INFINITE,
    /** The fit did not converge. */
    UNSETTLED,
    /** Beside an infinite coefficient, the likelihood no longer depends on this one. */
    UNDETERMINED
  }

  static Coefficient without(String name, State state) {
    return new Coefficient(name, Double.NaN, Double.NaN, state);
  }

  /** Parameter {@code index} of a maximum, or the reason why it has no value. */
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

  /** Estimates by name, from which a later fit may start. */
  public static Map<String, Double> estimates(List<Coefficient> coefficients) {
    return coefficients.stream()
        .filter(coefficient -> coefficient.state == State.ESTIMATED)
        .collect(Collectors.toMap(Coefficient::name, Coefficient::estimate, (a, b) -> a));
  }

  public double z() {
    return estimate / se;
  }

  /** Two-sided, from Wald's z. */
  public double p() {
    return Normal.twoSided(z());
  }
}
