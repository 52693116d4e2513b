package org.riskset.stats.model;

import java.util.Arrays;

/** A log-likelihood at one point, with its gradient and the negative of its second derivatives. */
final class Evaluation {
  double value;
  final double[] gradient;
  final double[][] information;

  Evaluation(int size) {
    gradient = new double[size];
    information = new double[size][size];
  }

  boolean isFinite() {
    return Double.isFinite(value)
        && Arrays.stream(gradient).allMatch(Double::isFinite)
        && Arrays.stream(information).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }
}
