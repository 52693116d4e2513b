package org.riskset.stats.model;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;

/**
 * Cox's model with a gamma frailty of mean 1 and variance θ, shared within each cluster. Obtain it
 * from {@link Cox#withFrailty}.
 *
 * <p>With ν = 1/θ and d events in a cluster, θ maximises max over β, ω of [ℓ + νΣ(ω − e^ω)] + Σ[ν +
 * d + ν·log ν − (ν + d)·log(ν + d) + log Γ(ν + d) − log Γ(ν)] (Therneau, Grambsch and Pankratz
 * 2003). The errors invert the first bracket's whole information, and take θ as known. Time and
 * memory are linear in the rows and in the clusters.
 */
public final class Frailty implements HazardFit {
  /** The likelihood can have two maxima, so its slope is looked at along these variances. */
  private static final double[] SCANNED = {1e-8, 1e-3, 0.03, 0.25, 1, 4, 16, 100};

  /** The scan ends where the log-likelihood is falling, and is this far below its best. */
  private static final double HOPELESS = 5;

  private static final double ACCURACY = 1e-7;
  private static final int MOST_EVALUATIONS = 100;

  /** The fit at one θ, and there the log-likelihood's derivative in θ. */
  private record Trial(double variance, Maximum maximum, double logLikelihood, double slope) {}

  private final Cox plain;
  private final FrailtyLikelihood likelihood;
  private final Map<Double, Trial> tried = new HashMap<>();
  private double[] start;
  private boolean converged = true;
  private Trial best;

  Frailty(Cox plain, int[] clusters) {
    if (!plain.isRegular()) {
      throw new IllegalArgumentException("The fit without a frailty must be regular");
    }
    this.plain = plain;
    PartialLikelihood partial = plain.fit.likelihood;
    likelihood = new FrailtyLikelihood(partial, Clusters.of(partial.rows, clusters));
    start = plain.fit.maximum.point;
    best = new Trial(0, plain.fit.maximum, plain.logLikelihood(), Double.NaN);
    search();
  }

  private void search() {
    Trial below = at(Math.log(SCANNED[0]));
    for (int i = 1; i < SCANNED.length && converged; i++) {
      Trial above = at(Math.log(SCANNED[i]));
      if (below.slope() > 0 && above.slope() <= 0) {
        Trial peak = at(root(Math.log(SCANNED[i - 1]), Math.log(SCANNED[i])));
        best = peak.logLikelihood() > best.logLikelihood() ? peak : best;
      }
      if (above.slope() < 0 && above.logLikelihood() < best.logLikelihood() - HOPELESS) {
        return;
      }
      below = above;
    }
    converged &= below.logLikelihood() <= best.logLikelihood();
  }

  private double root(double low, double high) {
    return new BrentSolver(0, ACCURACY, 0)
        .solve(MOST_EVALUATIONS, logarithm -> converged ? at(logarithm).slope() : 0, low, high);
  }

  private Trial at(double logarithm) {
    return tried.computeIfAbsent(logarithm, absent -> fit(Math.exp(logarithm)));
  }

  /** The second bracket is written so that nothing large cancels as θ nears 0. */
  private Trial fit(double variance) {
    likelihood.setVariance(variance);
    Maximum maximum = Newton.maximise(likelihood, start, likelihood.evaluate(start));
    converged &= maximum.isRegular();
    start = maximum.point;
    double precision = 1 / variance;
    double value = maximum.evaluation.value;
    double derivative = likelihood.penalty();
    for (double events : likelihood.events) {
      double growth = Math.log1p(events * variance);
      value += events - (precision + events) * growth;
      derivative -= growth;
      for (int k = 0; k < events; k++) {
        value += Math.log1p(k * variance);
        derivative += 1 / (precision + k);
      }
    }
    return new Trial(variance, maximum, value, -precision * precision * derivative);
  }

  /** Returns θ, which is 0 if the clusters differ no more than by chance; NaN if the fit failed. */
  public double variance() {
    return converged ? best.variance() : Double.NaN;
  }

  /**
   * Tests θ = 0 by the likelihood ratio. That is the edge of θ's range, so p = ½P(χ²₁ > statistic).
   *
   * @return the test, or null if the fit did not converge
   */
  public @Nullable ChiSquareTest test() {
    ChiSquareTest whole = ChiSquareTest.of(2 * (logLikelihood() - plain.logLikelihood()), 1);
    return whole == null ? null : new ChiSquareTest(whole.statistic(), 1, whole.p() / 2);
  }

  private Estimates estimates() {
    return converged ? Estimates.of(best.maximum()) : Estimates.of(start, false, new BitSet());
  }

  /** Returns the log hazard ratios between patients of the same frailty. */
  @Override
  public List<Coefficient> coefficients() {
    return estimates().slopes(plain.fit.design, plain.fit.likelihood.x, 0);
  }

  @Override
  public Slopes slopes() {
    return estimates().joint(plain.fit.design, plain.fit.likelihood.x, 0);
  }

  @Override
  public int degreesOfFreedom() {
    return plain.degreesOfFreedom();
  }

  /** Returns false if a fit failed, or the likelihood was still rising at a variance of 100. */
  @Override
  public boolean converged() {
    return converged;
  }

  /** Returns the number of variances that were tried. */
  @Override
  public int iterations() {
    return tried.size();
  }

  /** Returns the log partial likelihood with neither terms nor frailty. */
  @Override
  public double nullLogLikelihood() {
    return plain.nullLogLikelihood();
  }

  @Override
  public double logLikelihood() {
    return converged ? best.logLikelihood() : Double.NaN;
  }

  /** Returns Akaike's criterion, in which θ counts as a parameter. */
  @Override
  public double aic() {
    return 2 * (degreesOfFreedom() + 1 - logLikelihood());
  }

  @Override
  public @Nullable ChiSquareTest wald() {
    return slopes().wald();
  }
}
