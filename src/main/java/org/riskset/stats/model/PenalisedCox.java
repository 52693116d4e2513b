package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.riskset.stats.SurvivalRows;

/**
 * {@link Cox}'s model with its coefficients shrunk: the maximum of ℓ/n less a {@link Penalty}, for
 * n patients. Under Breslow's ties this is R's {@code glmnet(family = "cox")}.
 *
 * <p>A penalty determines collinear columns, and more columns than events, so those are kept. A
 * column is dropped only if it is constant within the risk sets, or, for the lasso, if it repeats
 * one earlier column there.
 */
public final class PenalisedCox implements PenalisedFit {
  private static final double NEGLIGIBLE = 1e-10;

  /** What the fits of one model share. */
  private record Model(
      Design design, PartialLikelihood likelihood, Evaluation atZero, Shrinkage shrinkage) {
    static Model of(SurvivalRows rows, Design design, Ties ties, Penalty penalty) {
      if (rows.events() == 0) {
        throw new IllegalArgumentException("A model needs at least one event");
      }
      RiskSets sets = new RiskSets(rows);
      Evaluation all =
          new PartialLikelihood(sets, new Predictors(design, rows), ties)
              .evaluate(new double[design.columns()]);
      Predictors x =
          new Predictors(design, rows, kept(all.information, (double) rows.events(), penalty));
      PartialLikelihood likelihood = new PartialLikelihood(sets, x, ties);
      return new Model(
          design,
          likelihood,
          likelihood.evaluate(new double[x.width]),
          Shrinkage.of(penalty, new Patients(rows), x, 0));
    }
  }

  private final Model model;
  private final Penalty penalty;
  private final Maximum maximum;
  private final double logLikelihood;

  private PenalisedCox(Model model, Penalty penalty, double[] start) {
    this.model = model;
    this.penalty = penalty;
    Likelihood penalised = model.shrinkage().under(penalty).applyTo(model.likelihood());
    maximum = Newton.maximise(penalised, start, penalised.evaluate(start));
    logLikelihood =
        maximum.isRegular() ? model.likelihood().evaluate(maximum.point).value : Double.NaN;
  }

  /**
   * Fits the model under one penalty.
   *
   * @param rows the data, with at least one event. A patient with several rows must be marked by
   *     {@link SurvivalRows#withPatients}.
   * @param design the covariates, with a value for each row
   * @param ties the handling of tied events
   * @param penalty the penalty
   * @throws IllegalArgumentException if there is no event, or the design has another number of rows
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static PenalisedCox fit(SurvivalRows rows, Design design, Ties ties, Penalty penalty) {
    Model model = Model.of(rows, design, ties, penalty);
    return new PenalisedCox(model, penalty, new double[model.likelihood().x.width]);
  }

  /**
   * Fits the lasso along {@link Penalty#lassoPath}, from the least λ that zeroes every coefficient.
   * The arguments and exceptions are those of {@link #fit}.
   */
  public static List<PenalisedCox> path(SurvivalRows rows, Design design, Ties ties) {
    Model model = Model.of(rows, design, ties, new Penalty(Penalty.Kind.LASSO, 0));
    List<PenalisedCox> fits = new ArrayList<>();
    double[] start = new double[model.likelihood().x.width];
    for (Penalty penalty :
        Penalty.lassoPath(model.shrinkage().leastForZero(model.atZero().gradient))) {
      PenalisedCox fit = new PenalisedCox(model, penalty, start);
      fits.add(fit);
      start = fit.maximum.isRegular() ? fit.maximum.point : start;
    }
    return List.copyOf(fits);
  }

  private static int[] kept(double[][] information, double events, Penalty penalty) {
    IntPredicate varies = j -> information[j][j] > NEGLIGIBLE * events;
    IntPredicate repeats =
        j ->
            IntStream.range(0, j)
                .filter(varies)
                .anyMatch(
                    i ->
                        information[i][j] * information[i][j]
                            > (1 - NEGLIGIBLE) * information[i][i] * information[j][j]);
    return IntStream.range(0, information.length)
        .filter(varies)
        .filter(j -> penalty.kind() == Penalty.Kind.RIDGE || !repeats.test(j))
        .toArray();
  }

  /** Returns a log hazard ratio for each column of the design, per unit, with NaN for its error. */
  public List<Coefficient> coefficients() {
    Predictors x = model.likelihood().x;
    return x.spread(
        model.design(),
        j -> Coefficient.of(x.name(j), maximum, j, maximum.point[j] / x.scale(j), Double.NaN));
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
    return (int) Arrays.stream(maximum.point).filter(beta -> beta != 0).count();
  }

  /** Returns the log partial likelihood at β = 0. */
  public double nullLogLikelihood() {
    return model.atZero().value;
  }

  /** Returns whether the penalised likelihood stopped rising. */
  public boolean converged() {
    return maximum.converged;
  }

  /** Returns the number of Newton iterations, from 0 to 200. */
  public int iterations() {
    return maximum.iterations;
  }

  /** Computes Harrell's C, as {@link Cox#concordance} does. */
  public double concordance() {
    double[] predictor = new double[model.design().rows()];
    model.likelihood().x.addLinear(predictor, maximum.point, 0, predictor.length);
    return converged() ? Concordance.of(model.likelihood().sets, predictor) : Double.NaN;
  }
}
