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

  /** −θF. As −θ + θ(1 − F) it would lose every digit where θ is large. */
  private static Jet surviving(Jet zeta, Jet hazard) {
    return zeta.exp().times(hazard.failure()).negate();
  }

  /** Of being susceptible, and not having failed by A. */
  Jet pending(Jet zeta, Jet hazard) {
    if (this == MIXTURE) {
      return cured(zeta).plus(zeta).minus(hazard);
    }
    Jet left = zeta.minus(hazard); // the logarithm of θ(1 − F)
    return surviving(zeta, hazard).plus(left.value < -30 ? left : left.exp().logFailure());
  }

  /** The density of failing at A, less the logarithm of the latency's hazard. */
  Jet failing(Jet zeta, Jet hazard) {
    return this == MIXTURE
        ? pending(zeta, hazard)
        : zeta.minus(hazard).plus(surviving(zeta, hazard));
  }

  /** Of failing between A and A + B. */
  Jet failingWithin(Jet zeta, Jet hazard, Jet within) {
    if (this == MIXTURE) {
      return pending(zeta, hazard).plus(within.logFailure());
    }
    Jet left = zeta.minus(hazard);
    return surviving(zeta, hazard).plus(left.plus(within.logFailure()).exp().logFailure());
  }

  /**
   * Of being under observation at A, when the cured have not yet been found so with this chance.
   */
  Jet waiting(Jet zeta, Jet hazard, double logUnshown) {
    return pending(zeta, hazard).logSum(cured(zeta).plus(logUnshown));
  }
}
