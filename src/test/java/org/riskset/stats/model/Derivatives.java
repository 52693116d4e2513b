package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Function;

/** Holds a likelihood's gradient and information against central differences. */
final class Derivatives {
  private static final double STEP = 1e-5;

  private Derivatives() {}

  static void check(Function<double[], Evaluation> likelihood, double... point) {
    Evaluation here = likelihood.apply(point);
    for (int i = 0; i < point.length; i++) {
      double[] moved = point.clone();
      moved[i] = point[i] + STEP;
      Evaluation above = likelihood.apply(moved.clone());
      moved[i] = point[i] - STEP;
      Evaluation below = likelihood.apply(moved);
      close(here.gradient[i], (above.value - below.value) / (2 * STEP));
      for (int j = 0; j < point.length; j++) {
        close(here.information[i][j], (below.gradient[j] - above.gradient[j]) / (2 * STEP));
      }
    }
  }

  private static void close(double analytic, double numeric) {
    assertThat(analytic).isCloseTo(numeric, within(1e-5 * Math.max(1, Math.abs(numeric))));
  }
}
