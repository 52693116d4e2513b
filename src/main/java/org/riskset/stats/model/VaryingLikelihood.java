package org.riskset.stats.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.riskset.stats.Interrupts;
import org.riskset.stats.model.TimeCourse.Node;
import org.riskset.stats.model.TimeCourse.Part;

/** A partial likelihood whose coefficients follow a {@link TimeCourse}, as a sum over its nodes. */
final class VaryingLikelihood implements Likelihood {
  private final PartialLikelihood fixed;
  private final TimeCourse.Basis basis;
  private final List<Part> parts;

  VaryingLikelihood(PartialLikelihood fixed, TimeCourse.Basis basis, List<Part> parts) {
    this.fixed = fixed;
    this.basis = basis;
    this.parts = parts;
  }

  @Override
  public double reach(int parameter) {
    return fixed.reach(parts.get(parameter).column());
  }

  @Override
  public Evaluation evaluate(double[] point) {
    List<Node> nodes = nodes(point);
    Evaluation sums = new Evaluation(parts.size());
    sums.value = nodes.isEmpty() ? Double.NaN : 0;
    for (Node node : nodes) {
      Interrupts.check();
      double[] weights = node.weights().get();
      Evaluation own = fixed.evaluate(coefficients(point, node.basis()), time -> weights[time]);
      sums.value += own.value;
      for (int i = 0; i < parts.size(); i++) {
        Part part = parts.get(i);
        double factor = node.basis().applyAsDouble(part.basis());
        sums.gradient[i] += factor * own.gradient[part.column()];
        for (int j = 0; j < parts.size(); j++) {
          Part other = parts.get(j);
          sums.information[i][j] +=
              factor
                  * node.basis().applyAsDouble(other.basis())
                  * own.information[part.column()][other.column()];
        }
      }
    }
    return sums;
  }

  /** Returns the score residuals, by parameter and then by row. */
  double[][] scores(double[] point) {
    double[][] scores = new double[parts.size()][fixed.rows.size()];
    for (Node node : nodes(point)) {
      Interrupts.check();
      double[][] own =
          ScoreResiduals.of(
              fixed, fixed.new Sweep(coefficients(point, node.basis())), node.weights().get());
      for (int i = 0; i < parts.size(); i++) {
        double factor = node.basis().applyAsDouble(parts.get(i).basis());
        double[] column = own[parts.get(i).column()];
        for (int row = 0; row < column.length; row++) {
          scores[i][row] += factor * column[row];
        }
      }
    }
    return scores;
  }

  private List<Node> nodes(double[] point) {
    return basis.nodes(
        () -> {
          double[] slopes = new double[fixed.rows.size()];
          fixed.x.addLinear(
              slopes,
              coefficients(point, function -> function == TimeCourse.CONSTANT ? 0 : 1),
              0,
              slopes.length);
          DoubleSummaryStatistics range = Arrays.stream(slopes).summaryStatistics();
          return range.getMax() - range.getMin();
        });
  }

  /** Each column's coefficient where the basis functions have these values. */
  private double[] coefficients(double[] point, IntToDoubleFunction values) {
    double[] beta = new double[fixed.x.width];
    for (int i = 0; i < point.length; i++) {
      beta[parts.get(i).column()] += point[i] * values.applyAsDouble(parts.get(i).basis());
    }
    return beta;
  }
}
