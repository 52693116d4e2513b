package org.riskset.stats.model;

/**
 * Turns a cure model's incidence predictor ζ and latency cumulative hazard A into probabilities.
 * Every method returns a logarithm.
 */
enum CureLink {
  /** Susceptible with chance π = 1/(1 + exp(−ζ)), and then surviving with exp(−A). */
  MIXTURE,
  /** Survival is exp(−θF), where θ = exp(ζ) and F = 1 − exp(−A). */
  PROMOTION;

  Jet cured(Jet zeta) {
    return (this == MIXTURE ? zeta.softPlus() : zeta.exp()).negate();
  }

  /** Returns −θF. Computing it as −θ + θ(1 − F) would lose every digit where θ is large. */
  private static Jet surviving(Jet zeta, Jet hazard) {
    return zeta.exp().times(hazard.failure()).negate();
  }

  /** Returns the log probability of being susceptible and not having failed by A. */
  Jet pending(Jet zeta, Jet hazard) {
    if (this == MIXTURE) {
      return cured(zeta).plus(zeta).minus(hazard);
    }
    Jet left = zeta.minus(hazard); // the logarithm of θ(1 − F)
    return surviving(zeta, hazard).plus(left.value < -30 ? left : left.exp().logFailure());
  }

  /** Returns the log density of failing at A, minus the log of the latency's hazard. */
  Jet failing(Jet zeta, Jet hazard) {
    return this == MIXTURE
        ? pending(zeta, hazard)
        : zeta.minus(hazard).plus(surviving(zeta, hazard));
  }

  /** Returns the log probability of failing between A and A + B, where B is {@code within}. */
  Jet failingWithin(Jet zeta, Jet hazard, Jet within) {
    if (this == MIXTURE) {
      return pending(zeta, hazard).plus(within.logFailure());
    }
    Jet left = zeta.minus(hazard);
    return surviving(zeta, hazard).plus(left.plus(within.logFailure()).exp().logFailure());
  }

  /**
   * Returns the log probability of having neither outcome at A. {@code logUnshown} is the log
   * probability that a cured patient has not yet been recognised.
   */
  Jet waiting(Jet zeta, Jet hazard, double logUnshown) {
    return pending(zeta, hazard).logSum(cured(zeta).plus(logUnshown));
  }
}
