package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MultinomialTest {
  private static final double[] AGE = {41, 52, 63, 48, 70, 55, 66, 59, 45, 73, 50, 61};
  private static final int[] GROUP = {0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 0, 1};
  private static final int[] COUNT = {2, 1, 1, 1, 3, 1, 1, 2, 1, 1, 1, 1};

  /** From R's nnet::multinom(group ~ age, weights = count). The repeated column must not matter. */
  @Test
  void itAgreesWithNnet() {
    Design design = Design.of(Factor.number("age", AGE), Factor.number("again", AGE));
    Multinomial fit = Multinomial.fit(design, GROUP, COUNT);
    assertThat(fit.isRegular()).isTrue();
    assertThat(IntStream.of(0, 2, 4, 8).mapToDouble(fit::probability).toArray())
        .containsExactly(new double[] {0.7709627, 0.1323638, 0.5649757, 0.1891452}, within(1e-6));
  }

  @Test
  void aCovariateThatTellsTheCategoriesApartLeavesNoMaximum() {
    int[] old = Arrays.stream(AGE).mapToInt(age -> age > 60 ? 1 : 0).toArray();
    Multinomial fit = Multinomial.fit(Design.of(Factor.number("age", AGE)), old, COUNT);
    assertThat(fit.isRegular()).isFalse();
    assertThat(fit.probability(11)).isCloseTo(1, within(1e-6));
  }
}
