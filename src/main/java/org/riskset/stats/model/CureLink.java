package org.riskset.stats.model;

/**
 * How a cure model turns the incidence predictor ζ and a cumulative hazard A of the latency
 * distribution into chances. All are logarithms.
 */
enum CureLink {
  /** Susceptible with chance π = 1/(1 + exp(−ζ)), and then surviving with exp(−A). */
  MIXTURE,
  /** Survival is exp(−θF), where θ = exp(ζ) and F = 1 − exp(−A). */
  PROMOTION;

  Jet cured(Jet zeta) {
    return (this == MIXTURE ? zeta.softPlus() : zeta.exp()).negate();
  }

  /** Of being susceptible, and not having failed by A. */
  Jet pending(Jet zeta, Jet hazard) {
    if (this == MIXTURE) {
      return cured(zeta).plus(zeta).minus(hazard);
    }
    Jet left = zeta.minus(hazard); // the logarithm of θ(1 − F)
    return cured(zeta).plus(left.value < -30 ? left : left.exp().plus(left.exp().logFailure()));
  }

  /** The density of failing at A, less the logarithm of the latency's hazard. */
  Jet failing(Jet zeta, Jet hazard) {
    return this == MIXTURE
        ? pending(zeta, hazard)
        : zeta.minus(hazard).plus(cured(zeta)).plus(zeta.minus(hazard).exp());
  }

  /** Of failing between A and A + B. */
  Jet failingWithin(Jet zeta, Jet hazard, Jet within) {
    if (this == MIXTURE) {
      return pending(zeta, hazard).plus(within.logFailure());
    }
    Jet left = zeta.minus(hazard);
    return cured(zeta).plus(left.exp()).plus(left.plus(within.logFailure()).exp().logFailure());
  }

  /**
   * Of being under observation at A, when the cured have not yet been found so with this chance.
   */
  Jet waiting(Jet zeta, Jet hazard, double logUnshown) {
    return pending(zeta, hazard).logSum(cured(zeta).plus(logUnshown));
  }
}
