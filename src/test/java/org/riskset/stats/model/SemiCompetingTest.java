package org.riskset.stats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.stats.Simulation;

class SemiCompetingTest {
  private static PairedTimes.Row row(double x, double y, boolean death) {
    return new PairedTimes.Row(x, x < y, y, death, 1);
  }

  /**
   * The first patient is concordant with the third and fourth, and discordant with the second. The
   * second is concordant with both of those too. At 3, A is 1/2 and B is 3/4; at 4, B is 1/2.
   */
  @Test
  void fourPatientsOnPaper() {
    PairedTimes data =
        new PairedTimes(
            List.of(row(1, 4, true), row(2, 3, true), row(5, 5, true), row(6, 6, false)));
    SemiCompeting fit = SemiCompeting.fit(data, new double[] {0.5, 1, 3, 4, 7}, Bootstrap.NONE);
    assertThat(List.of(fit.concordant(), fit.discordant())).containsExactly(4L, 1L);
    assertThat(IntStream.range(0, 4).mapToDouble(i -> fit.survival(i, 0.95).estimate()).toArray())
        .containsExactly(
            new double[] {1, 0.75, 1 / Math.cbrt(8 - 64 / 27.0 + 1), 1}, within(1e-12));
    assertThat(fit.survival(4, 0.95).estimate()).isNaN();
  }

  @Test
  void theTreesCountWhatTheDefinitionDoes() {
    Random random = new Random(3);
    List<PairedTimes.Row> rows = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      int y = 1 + random.nextInt(25);
      int x = 1 + random.nextInt(25);
      rows.add(
          new PairedTimes.Row(
              Math.min(x, y), x <= y, y, random.nextBoolean(), 1 + random.nextInt(3)));
    }
    long concordant = 0;
    long discordant = 0;
    for (PairedTimes.Row a : rows) {
      for (PairedTimes.Row b : rows) {
        long pairs = a.event() && a.x() < b.x() ? (long) a.count() * b.count() : 0;
        concordant += a.death() && a.y() < b.y() ? pairs : 0;
        discordant += b.death() && b.y() < a.y() ? pairs : 0;
      }
    }
    SemiCompeting fit = SemiCompeting.fit(new PairedTimes(rows), new double[0], Bootstrap.NONE);
    assertThat(List.of(fit.concordant(), fit.discordant())).containsExactly(concordant, discordant);
  }

  /** A shared exponential frailty gives θ = 2. The event's own rate is 1, and death's is 1/2. */
  private static SemiCompeting simulated(Random random) {
    List<PairedTimes.Row> rows = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      double frailty = Simulation.exponential(random, 1);
      double event = Math.log1p(Simulation.exponential(random, frailty));
      double death = 2 * Math.log1p(Simulation.exponential(random, frailty));
      double y = Math.min(death, 6 * random.nextDouble());
      rows.add(row(Math.min(event, y), y, y == death));
    }
    return SemiCompeting.fit(
        new PairedTimes(rows), new double[] {0.7}, new Bootstrap(60, random.nextLong()));
  }

  @Test
  void theBootstrapsLimitsCover() {
    Simulation.estimates(300, 2, 0.05, random -> simulated(random).association(0.95));
    Simulation.estimates(300, Math.exp(-0.7), 0.005, random -> simulated(random).survival(0, 0.95));
  }
}
