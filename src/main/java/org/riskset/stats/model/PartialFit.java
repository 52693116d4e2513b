package org.riskset.stats.model;

import java.util.Arrays;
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
    Cholesky factors = Cholesky.of(all.information, events);
    int[] kept = IntStream.range(0, design.columns()).filter(factors::keeps).toArray();
    double[] zero = new double[kept.length];
    boolean whole = kept.length == design.columns();
    likelihood =
        whole ? full : new PartialLikelihood(sets, new Predictors(design, sets.rows, kept), ties);
    atZero = whole ? all : likelihood.evaluate(zero);
    maximum = Newton.maximise(likelihood, zero, atZero, likelihood.x.scaled(start));
  }

  /** One for each column of the design, given the variance on the scale of the fit. */
  List<Coefficient> coefficients(double[][] variance) {
    Predictors x = likelihood.x;
    Coefficient[] all = new Coefficient[design.columns()];
    Arrays.setAll(all, j -> Coefficient.without(design.name(j), Coefficient.State.DROPPED));
    for (int j = 0; j < x.width; j++) {
      double se = Math.sqrt(variance[j][j]) / x.scale(j);
      all[x.column(j)] = Coefficient.of(x.name(j), maximum, j, maximum.point[j] / x.scale(j), se);
    }
    return List.of(all);
  }

  /** The sums at the estimate. */
  PartialLikelihood.Sweep sweep() {
    return likelihood.new Sweep(maximum.point);
  }
}
