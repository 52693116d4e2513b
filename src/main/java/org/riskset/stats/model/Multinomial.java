package org.riskset.stats.model;

import java.util.Arrays;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * Multinomial logistic regression: P(category k) is proportional to exp(αₖ + xβₖ), with α and β at
 * 0 for the first category. With two categories it is logistic regression. Columns that are
 * constant, or collinear with earlier ones, are left out.
 */
public final class Multinomial {
  private final double[] fitted;
  private final boolean regular;

  private Multinomial(double[] fitted, boolean regular) {
    this.fitted = fitted;
    this.regular = regular;
  }

  /**
   * Fits the model by maximum likelihood.
   *
   * @param design the covariates; may have no column
   * @param categories each row's category, numbered from 0. Every number up to the highest must
   *     occur.
   * @param counts how many identical patients each row stands for, 1 or more
   * @throws IllegalArgumentException if the arrays and the design differ in length, or a count is
   *     below 1
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Multinomial fit(Design design, int[] categories, int[] counts) {
    int size = categories.length;
    double[] stops = new double[size];
    Arrays.fill(stops, 1);
    // A linear part reads only the counts of its rows.
    SurvivalRows rows =
        SurvivalRows.of(new double[size], stops, new int[size], counts, new int[size]);
    Shares shares = new Shares(new LinearPart(design, rows, 0), categories, rows.counts());
    double[] start = shares.start();
    Maximum maximum = Newton.maximise(shares, start, shares.evaluate(start));
    double[][] probabilities = shares.probabilities(maximum.point);
    double[] own = new double[size];
    Arrays.setAll(own, row -> probabilities[categories[row]][row]);
    return new Multinomial(own, maximum.isRegular());
  }

  /**
   * Returns the fitted probability of a row's own category.
   *
   * @param row from 0 to the number of rows less 1
   */
  public double probability(int row) {
    return fitted[row];
  }

  /**
   * Returns whether the likelihood has a maximum, and it was found. It has none if some values of
   * the covariates rule a category out, and the probabilities are then those of the limit.
   */
  public boolean isRegular() {
    return regular;
  }

  /** The likelihood. Each category after the first has an intercept, and then its slopes. */
  private static final class Shares implements Likelihood {
    private final LinearPart part;
    private final int[] categories;
    private final double[] counts;
    private final int others;
    private final int width;

    Shares(LinearPart part, int[] categories, double[] counts) {
      this.part = part;
      this.categories = categories;
      this.counts = counts;
      others = Arrays.stream(categories).max().orElse(0);
      width = part.size();
    }

    /** The fit without covariates. */
    double[] start() {
      double[] totals = new double[others + 1];
      for (int row = 0; row < counts.length; row++) {
        totals[categories[row]] += counts[row];
      }
      double[] point = new double[others * width];
      for (int k = 0; k < others; k++) {
        point[k * width] = Math.log(totals[k + 1] / totals[0]);
      }
      return point;
    }

    @Override
    public double reach(int parameter) {
      return part.reach(parameter % width);
    }

    /** By category, and then by row. */
    double[][] probabilities(double[] point) {
      double[][] p = new double[others + 1][counts.length];
      for (int k = 0; k < others; k++) {
        Arrays.fill(p[k + 1], point[k * width]);
        double[] slopes = Arrays.copyOfRange(point, k * width + 1, (k + 1) * width);
        part.x.addLinear(p[k + 1], slopes, 0, counts.length);
      }
      for (int row = 0; row < counts.length; row++) {
        double highest = 0;
        double total = 0;
        for (double[] own : p) {
          highest = Math.max(highest, own[row]);
        }
        for (double[] own : p) {
          own[row] = Math.exp(own[row] - highest);
          total += own[row];
        }
        for (double[] own : p) {
          own[row] /= total;
        }
      }
      return p;
    }

    @Override
    public Evaluation evaluate(double[] point) {
      double[][] p = probabilities(point);
      Evaluation sums = new Evaluation(point.length);
      double[] terms = new double[counts.length];
      Arrays.setAll(terms, row -> counts[row] * Math.log(p[categories[row]][row]));
      sums.value = Arrays.stream(terms).sum();
      for (int k = 1; k <= others; k++) {
        for (int row = 0; row < terms.length; row++) {
          terms[row] = counts[row] * ((categories[row] == k ? 1 : 0) - p[k][row]);
        }
        sums.gradient[(k - 1) * width] = Arrays.stream(terms).sum();
        for (int j = 1; j < width; j++) {
          sums.gradient[(k - 1) * width + j] = Matrices.dot(terms, part.x.cells[j - 1]);
        }
        for (int l = 1; l <= k; l++) {
          for (int row = 0; row < terms.length; row++) {
            terms[row] = counts[row] * p[k][row] * ((k == l ? 1 : 0) - p[l][row]);
          }
          addBlock(sums.information, (k - 1) * width, (l - 1) * width, terms);
        }
      }
      Matrices.mirror(sums.information);
      return sums;
    }

    /** Puts Σw·xxᵀ, with the intercept, where two categories' parameters meet. */
    private void addBlock(double[][] information, int top, int left, double[] weights) {
      Interrupts.check();
      Evaluation moments = part.x.moments(weights);
      information[top][left] = Arrays.stream(weights).sum();
      for (int i = 1; i < width; i++) {
        information[top + i][left] = moments.gradient[i - 1];
        information[top][left + i] = moments.gradient[i - 1];
        for (int j = 1; j <= i; j++) {
          information[top + i][left + j] = moments.information[i - 1][j - 1];
          information[top + j][left + i] = moments.information[i - 1][j - 1];
        }
      }
    }
  }
}
