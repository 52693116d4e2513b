package org.riskset.stats.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Matrices;
import org.riskset.stats.model.TimeCourse.Part;

/**
 * A hazard model in which some coefficients change with time. Obtain it from {@link
 * HazardModel#varying}, whose risk sets, ties and kind of variance it keeps. In Fine and Gray's
 * model only {@link #wald()} is a valid test.
 */
public final class VaryingEffects implements HazardFit {
  private final HazardModel fixed;
  private final TimeCourse course;
  private final TimeCourse.Basis basis;
  private final Predictors x;

  /** By the design's columns, and then those that can be estimated by the fitted columns. */
  private final List<Part> listed;

  private final List<Part> kept;
  private final Evaluation atZero;
  private final Maximum maximum;

  /** The reported coefficients as sums of the fitted ones, and their covariance. */
  private final double[][] weights;

  private final double[][] covariance;

  VaryingEffects(HazardModel fixed, IntPredicate varies, TimeCourse course) {
    this.fixed = fixed;
    this.course = course;
    PartialLikelihood partial = fixed.fit.likelihood;
    x = partial.x;
    listed = course.parts(fixed.fit.design.columns(), varies);
    if (listed.size() > Design.MOST_COLUMNS) {
      throw new Design.TooWide();
    }
    basis = course.at(partial.sets.times);
    kept = estimable(course.parts(x.width, j -> varies.test(x.column(j))));
    VaryingLikelihood likelihood = new VaryingLikelihood(partial, basis, kept);
    double[] zero = new double[kept.size()];
    atZero = likelihood.evaluate(zero);
    maximum = Newton.maximise(likelihood, zero, atZero, fixed.isRegular() ? constant() : zero);
    double[][] variance =
        fixed.sandwich == null
            ? maximum.variance()
            : fixed.sandwich.variance(
                maximum.variance(), partial.rows, likelihood.scores(maximum.point));
    weights = kept.stream().map(this::weights).toArray(double[][]::new);
    covariance =
        Arrays.stream(weights)
            .map(row -> Matrices.times(weights, Matrices.times(variance, row)))
            .toArray(double[][]::new);
  }

  /** Leaves out what the risk sets cannot tell, such as the ratio in a period with no event. */
  private List<Part> estimable(List<Part> all) {
    Evaluation start =
        new VaryingLikelihood(fixed.fit.likelihood, basis, all).evaluate(new double[all.size()]);
    return IntStream.range(0, all.size())
        .filter(Cholesky.of(start.information, fixed.fit.events)::keeps)
        .mapToObj(all::get)
        .toList();
  }

  /** The fit with fixed effects, as a point of this model. */
  private double[] constant() {
    return kept.stream()
        .mapToDouble(
            part -> course.carriesConstant(part) ? fixed.fit.maximum.point[part.column()] : 0)
        .toArray();
  }

  private double[] weights(Part reported) {
    return kept.stream()
        .mapToDouble(fitted -> basis.weight(reported, fitted) / x.scale(reported.column()))
        .toArray();
  }

  /** Returns the coefficients, named and ordered as {@link TimeCourse} says. */
  @Override
  public List<Coefficient> coefficients() {
    List<Part> estimated =
        kept.stream().map(part -> new Part(x.column(part.column()), part.basis())).toList();
    return listed.stream().map(part -> coefficient(name(part), estimated.indexOf(part))).toList();
  }

  private String name(Part part) {
    String column = fixed.fit.design.name(part.column());
    return part.basis() == TimeCourse.CONSTANT ? column : column + course.suffix(part.basis());
  }

  /** A coefficient has no estimate if one of those that it is a sum of has none. */
  private Coefficient coefficient(String name, int index) {
    if (index < 0) {
      return Coefficient.without(name, Coefficient.State.DROPPED);
    }
    BitSet lacking = maximum.undetermined();
    lacking.or(maximum.infinite);
    int decisive =
        lacking.get(index)
            ? index
            : lacking.stream().filter(j -> weights[index][j] != 0).findFirst().orElse(index);
    return Coefficient.of(
        name,
        maximum,
        decisive,
        Matrices.dot(weights[index], maximum.point),
        Math.sqrt(covariance[index][index]));
  }

  @Override
  public Slopes slopes() {
    return new Slopes(coefficients(), covariance);
  }

  @Override
  public int degreesOfFreedom() {
    return kept.size();
  }

  @Override
  public boolean converged() {
    return maximum.converged;
  }

  @Override
  public int iterations() {
    return maximum.iterations;
  }

  @Override
  public double nullLogLikelihood() {
    return fixed.nullLogLikelihood();
  }

  @Override
  public double logLikelihood() {
    return converged() ? maximum.evaluation.value : Double.NaN;
  }

  @Override
  public double aic() {
    return 2 * (degreesOfFreedom() - logLikelihood());
  }

  @Override
  public @Nullable ChiSquareTest wald() {
    return slopes().wald();
  }

  /** Tests that the effects are fixed, by the likelihood ratio. It is null if a fit failed. */
  public @Nullable ChiSquareTest constancy() {
    return ChiSquareTest.of(
        2 * (logLikelihood() - fixed.logLikelihood()),
        degreesOfFreedom() - fixed.degreesOfFreedom());
  }

  /** Tests that every coefficient is 0, as {@link Cox#likelihoodRatio()} does. */
  public @Nullable ChiSquareTest likelihoodRatio() {
    return ChiSquareTest.of(2 * (logLikelihood() - nullLogLikelihood()), degreesOfFreedom());
  }

  /** Tests that every coefficient is 0, as {@link Cox#score()} does. */
  public @Nullable ChiSquareTest score() {
    return ChiSquareTest.of(
        Cholesky.exact(atZero.information).quadraticForm(atZero.gradient), degreesOfFreedom());
  }

  /** Tests that every coefficient is 0, as {@link Cox#gradient()} does. */
  public @Nullable ChiSquareTest gradient() {
    return maximum.isRegular()
        ? ChiSquareTest.of(Matrices.dot(atZero.gradient, maximum.point), degreesOfFreedom())
        : null;
  }
}
