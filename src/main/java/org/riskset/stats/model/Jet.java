package org.riskset.stats.model;

/** A number with its first and second derivatives in four variables, carried through arithmetic. */
final class Jet {
  static final int VARIABLES = 4;

  final double value;
  final double[] first = new double[VARIABLES];
  final double[] second = new double[VARIABLES * VARIABLES];

  private Jet(double value) {
    this.value = value;
  }

  static Jet variable(int index, double value) {
    Jet jet = new Jet(value);
    jet.first[index] = 1;
    return jet;
  }

  Jet plus(Jet other) {
    return combined(other, value + other.value, 1, 1, 0);
  }

  Jet minus(Jet other) {
    return combined(other, value - other.value, 1, -1, 0);
  }

  Jet times(Jet other) {
    return combined(other, value * other.value, other.value, value, 1);
  }

  Jet plus(double constant) {
    return through(value + constant, 1, 0);
  }

  Jet negate() {
    return through(-value, -1, 0);
  }

  Jet exp() {
    double result = Math.exp(value);
    return through(result, result, result);
  }

  /** log(1 + eˣ). */
  Jet softPlus() {
    double p = Logistic.probability(value);
    return through(Logistic.softPlus(value), p, p * Logistic.probability(-value));
  }

  /** 1 − e⁻ˣ. */
  Jet failure() {
    double survival = Math.exp(-value);
    return through(-Math.expm1(-value), survival, -survival);
  }

  /** Returns log(1 − e⁻ˣ), the log probability of failing within a cumulative hazard x. */
  Jet logFailure() {
    double slope = 1 / Math.expm1(value);
    return through(Math.log(-Math.expm1(-value)), slope, -slope * (1 + slope));
  }

  /** log(eˣ + eʸ), where y may be −∞. */
  Jet logSum(Jet other) {
    if (Math.min(value, other.value) == Double.NEGATIVE_INFINITY) {
      return value > other.value ? this : other;
    }
    return value >= other.value ? plus(other.minus(this).softPlus()) : other.logSum(this);
  }

  private Jet through(double result, double slope, double curvature) {
    Jet jet = new Jet(result);
    for (int i = 0; i < VARIABLES; i++) {
      jet.first[i] = slope * first[i];
      for (int j = 0; j < VARIABLES; j++) {
        jet.second[i * VARIABLES + j] =
            slope * second[i * VARIABLES + j] + curvature * first[i] * first[j];
      }
    }
    return jet;
  }

  private Jet combined(Jet other, double result, double own, double others, double cross) {
    Jet jet = new Jet(result);
    for (int i = 0; i < VARIABLES; i++) {
      jet.first[i] = own * first[i] + others * other.first[i];
      for (int j = 0; j < VARIABLES; j++) {
        int at = i * VARIABLES + j;
        jet.second[at] =
            own * second[at]
                + others * other.second[at]
                + cross * (first[i] * other.first[j] + first[j] * other.first[i]);
      }
    }
    return jet;
  }
}
