package org.riskset.stats.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * Estimates K(t), the probability that a cured patient has not been recognised as cured by t.
 *
 * <p>As more of the cured are recognised, a patient with no outcome yet is less likely to be cured.
 * A likelihood without K would therefore overstate the cured fraction. K is exp(−Nelson-Aalen)
 * among the cured, with each patient weighted by their probability of being cured. It has no
 * covariates (after Betensky and Schoenfeld 2001).
 */
final class KnownCures {
  private final Patients patients;
  private final RiskSets sets;
  private final Predictors none;

  KnownCures(Patients patients) {
    this.patients = patients;
    int[] all = IntStream.range(0, patients.size()).toArray();
    SurvivalRows rows =
        SurvivalRows.of(
            Arrays.stream(all).mapToDouble(patients::entry).toArray(),
            Arrays.stream(all).mapToDouble(patients::exit).toArray(),
            Arrays.stream(all).map(i -> patients.status(i) > SurvivalRows.EVENT ? 1 : 0).toArray());
    sets = new RiskSets(rows);
    none = new Predictors(Design.empty(rows.size()), rows);
  }

  /** K, given each patient's weight and their chance of being susceptible. */
  final class Fit {
    /** log K at each patient's entry, and at their exit. */
    final double[][] logUnshown = new double[2][patients.size()];

    /** What the hazards at the known cures add to the log-likelihood. */
    final double logHazards;

    Fit(double[] weights, double[] susceptible) {
      double[] cured = new double[weights.length];
      Arrays.setAll(cured, i -> weights[i] * (1 - susceptible[i]));
      PartialLikelihood likelihood = new PartialLikelihood(sets, none, Ties.BRESLOW, cured);
      double[] hazard = likelihood.new Sweep(new double[0]).hazard;
      double[] cumulative = Matrices.cumulative(hazard);
      Arrays.setAll(logUnshown[0], i -> -cumulative[sets.first[i]]);
      Arrays.setAll(logUnshown[1], i -> -cumulative[sets.last[i] + 1]);
      logHazards =
          IntStream.range(0, hazard.length)
              .filter(t -> hazard[t] > 0)
              .mapToDouble(t -> likelihood.events[t] * Math.log(hazard[t]))
              .sum();
    }
  }
}
