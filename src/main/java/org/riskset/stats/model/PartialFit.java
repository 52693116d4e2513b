package org.riskset.stats.model;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.stats.Cholesky;

/** The maximum of a partial likelihood, over the columns that can be estimated. */
final class PartialFit {
  final Design design;
  final PartialLikelihood likelihood;
  final Evaluation atZero;
  final Maximum maximum;
  final double events;

  PartialFit(RiskSets sets, Design design, Ties ties, Map<String, Double> start) {
    if (sets.times.length == 0) {
      throw new IllegalArgumentException("A model needs at least one event");
    }
    this.design = design;
    events = (double) sets.rows.events();
    PartialLikelihood full = new PartialLikelihood(sets, new Predictors(design, sets.rows), ties);
    Evaluation all = full.evaluate(new double[design.columns()]);
    int[] kept = kept(all, sets);
    double[] zero = new double[kept.length];
    boolean whole = kept.length == design.columns();
    likelihood =
        whole ? full : new PartialLikelihood(sets, new Predictors(design, sets.rows, kept), ties);
    atZero = whole ? all : likelihood.evaluate(zero);
    maximum = Newton.maximise(likelihood, zero, atZero, likelihood.x.scaled(start));
  }

  /**
   * Returns a coefficient for each column of the design, given the variance on the standardised
   * scale.
   */
  List<Coefficient> coefficients(double[][] variance) {
    Predictors x = likelihood.x;
    return x.spread(
        design,
        j ->
            Coefficient.of(
                x.name(j),
                maximum,
                j,
                maximum.point[j] / x.scale(j),
                Math.sqrt(variance[j][j]) / x.scale(j)));
  }

  /**
   * Returns the columns that vary within the risk sets and are not collinear with earlier ones
   * there.
   */
  static Predictors estimable(RiskSets sets, Design design) {
    Evaluation all =
        new PartialLikelihood(sets, new Predictors(design, sets.rows), Ties.BRESLOW)
            .evaluate(new double[design.columns()]);
    return new Predictors(design, sets.rows, kept(all, sets));
  }

  private static int[] kept(Evaluation atZero, RiskSets sets) {
    return IntStream.range(0, atZero.gradient.length)
        .filter(Cholesky.of(atZero.information, (double) sets.rows.events())::keeps)
        .toArray();
  }

  /** The sums at the estimate. */
  PartialLikelihood.Sweep sweep() {
    return likelihood.new Sweep(maximum.point);
  }
}
