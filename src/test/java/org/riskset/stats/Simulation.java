package org.riskset.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.riskset.stats.model.Coefficient;

/** Shows, over seeded repeats, that a method with no reference values keeps its promises. */
public final class Simulation {
  /** How many standard errors of the simulation itself a result may be off by. */
  private static final double LEEWAY = 3.3;

  /** With fewer, the leeway reaches down to 0, and limits that are far too wide would pass. */
  public static final int FEWEST_REPEATS = 207;

  private Simulation() {}

  /**
   * The estimates are centred on the truth to within a bias, and 95% intervals cover it that often.
   */
  public static void estimates(
      int repeats, double truth, double bias, Function<Random, Estimate> trial) {
    estimates(trials(repeats, trial), truth, bias);
  }

  /** Repeats a trial, for a test that checks several estimates of each fit. */
  public static <T> List<T> trials(int repeats, Function<Random, T> trial) {
    Random random = new Random(2020);
    return Stream.generate(() -> trial.apply(random)).limit(repeats).toList();
  }

  public static void estimates(List<Estimate> all, double truth, double bias) {
    int repeats = all.size();
    double mean = all.stream().mapToDouble(Estimate::estimate).average().orElseThrow();
    double variance =
        all.stream().mapToDouble(e -> Math.pow(e.estimate() - mean, 2)).average().orElseThrow();
    assertThat(mean)
        .as("mean estimate")
        .isCloseTo(truth, within(bias + LEEWAY * Math.sqrt(variance / repeats)));
    double missed = all.stream().filter(e -> !(e.lower() <= truth && truth <= e.upper())).count();
    isOneInTwenty(missed / repeats, repeats);
  }

  /** The share of p-values below 0.05. */
  public static double rejections(int repeats, ToDoubleFunction<Random> p) {
    Random random = new Random(2020);
    return DoubleStream.generate(() -> p.applyAsDouble(random))
            .limit(repeats)
            .filter(value -> !(value >= 0.05))
            .count()
        / (double) repeats;
  }

  /** A true hypothesis is rejected at the test's level. */
  public static void holdsItsLevel(int repeats, ToDoubleFunction<Random> p) {
    isOneInTwenty(rejections(repeats, p), repeats);
  }

  private static void isOneInTwenty(double share, int repeats) {
    assertThat(repeats)
        .as("repeats, so that no errors at all would fail")
        .isGreaterThanOrEqualTo(FEWEST_REPEATS);
    assertThat(share)
        .as("share of errors")
        .isCloseTo(0.05, within(LEEWAY * Math.sqrt(0.05 * 0.95 / repeats)));
  }

  public static double exponential(Random random, double rate) {
    return -Math.log(1 - random.nextDouble()) / rate;
  }

  public static Estimate of(Coefficient coefficient) {
    return Estimate.symmetric(coefficient.estimate(), coefficient.se(), 1.959964);
  }

  /**
   * Fine and Gray's own design: the event's incidence is 1 − (1 − (1 − e⁻ᵗ)/2)^exp(βx), for x of 0
   * and 1 in turn. With late entry, those who have left before their entry are never seen.
   */
  public static SurvivalRows competing(Random random, int patients, double beta, boolean late) {
    double[] start = new double[patients];
    double[] stop = new double[patients];
    int[] status = new int[patients];
    for (int i = 0; i < patients; i += stop[i] > start[i] ? 1 : 0) {
      double scaled = 1 - Math.pow(1 - random.nextDouble(), Math.exp(-beta * (i % 2)));
      double time = scaled < 0.5 ? -Math.log(1 - 2 * scaled) : exponential(random, 1 + i % 2);
      start[i] = late && random.nextDouble() < 0.7 ? random.nextDouble() : 0;
      double lost = start[i] + 3 * random.nextDouble();
      stop[i] = Math.min(time, lost);
      status[i] = lost < time ? 0 : scaled < 0.5 ? 1 : 2;
    }
    return SurvivalRows.of(start, stop, status);
  }
}
