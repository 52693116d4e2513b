package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;

/**
 * {@link SemiparametricCure} with a {@link Penalty} on the slopes of both parts, and none on the
 * intercept (Liu, Peng, Tu and Liang 2012). Each M step is penalised. The likelihood can have
 * several maxima, so EM always starts from the fit without a penalty, and keeps that fit's columns.
 */
public final class PenalisedCure implements PenalisedFit {
  /** EM nears a zero at the lasso's threshold without reaching it. */
  private static final double AS_GOOD_AS_ZERO = 1e-7;

  /** A λ that no score can pass. */
  private static final Penalty OVERWHELMING = new Penalty(Penalty.Kind.LASSO, 1e50);

  private final SemiparametricCure plain;
  private final Penalty penalty;
  private final Estimates estimates;
  private final double logLikelihood;
  private final int iterations;
  private final double leastForZero;

  private PenalisedCure(SemiparametricCure plain, Penalty penalty) {
    this.plain = plain;
    this.penalty = penalty;
    CureEm.Model model = plain.model;
    CureEm em = new CureEm(model, model.patients().counts(), plain.state, penalty);
    double[] point = Arrays.copyOf(em.state(), model.parameters());
    for (int j = 1; j < point.length && penalty.kind() == Penalty.Kind.LASSO; j++) {
      point[j] = Math.abs(point[j]) < AS_GOOD_AS_ZERO ? 0 : point[j];
    }
    Estimates found = em.estimates();
    estimates = Estimates.of(point, found.converged, found.infinite);
    logLikelihood = found.converged ? em.logLikelihood() : Double.NaN;
    iterations = em.rounds();
    leastForZero = em.leastForZero();
  }

  /**
   * Fits the model under one penalty.
   *
   * @throws IllegalArgumentException if a design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static PenalisedCure fit(CureModel.Data data, Penalty penalty) {
    return new PenalisedCure(unpenalised(data), penalty);
  }

  /**
   * Fits the lasso along {@link Penalty#lassoPath}, from the least λ at which the fit with no
   * slopes is a maximum. The exceptions are those of {@link #fit}.
   */
  public static List<PenalisedCure> path(CureModel.Data data) {
    SemiparametricCure plain = unpenalised(data);
    double largest = new PenalisedCure(plain, OVERWHELMING).leastForZero;
    return Penalty.lassoPath(Double.isFinite(largest) ? largest : 0).stream()
        .map(penalty -> new PenalisedCure(plain, penalty))
        .toList();
  }

  private static SemiparametricCure unpenalised(CureModel.Data data) {
    return SemiparametricCure.fit(data, Bootstrap.NONE, CureModel.Start.COLD);
  }

  /** Returns the coefficients as {@link CureModel#incidence} does, with NaN for their errors. */
  public List<Coefficient> incidence() {
    return plain.incidence.coefficients(estimates);
  }

  /** Returns a log hazard ratio for each column of the latency design, with NaN for its error. */
  public List<Coefficient> latency() {
    return estimates.slopes(plain.design, plain.model.latency(), plain.incidence.size());
  }

  @Override
  public Penalty penalty() {
    return penalty;
  }

  @Override
  public double logLikelihood() {
    return logLikelihood;
  }

  @Override
  public int nonZero() {
    return (int) Arrays.stream(estimates.point).skip(1).filter(beta -> beta != 0).count();
  }

  /** Returns whether EM settled. The intercept may still be infinite. */
  public boolean converged() {
    return estimates.converged;
  }

  /** Returns the number of EM rounds under the penalty. */
  public int iterations() {
    return iterations;
  }
}
