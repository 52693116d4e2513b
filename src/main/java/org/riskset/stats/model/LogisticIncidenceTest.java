package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/**
 * The test of Müller and Van Keilegom (2019) that the probability of being susceptible is logistic
 * in a numeric covariate.
 *
 * <p>The statistic is √h·Σ(p̂ − p_θ)² over the patients, where h is the bandwidth, p̂ is {@link
 * Beran}'s estimate at the patient's value, and p_θ is the logistic curve nearest to it in
 * likelihood. Its distribution comes from cohorts simulated under p_θ, with Beran's latency and
 * censoring curves at twice the bandwidth. The covariate is grouped into at most 60 bins.
 *
 * @param statistic the distance from the logistic curve, 0 or more
 * @param p (1 + the number of simulated statistics at least as large)/(1 + resamples), or NaN with
 *     no resamples
 */
public record LogisticIncidenceTest(double statistic, double p) {
  /** A cohort's numbers leaving and failing, by time index and bin. */
  private static final class Counts {
    final int[][] leaving;
    final int[][] failing;

    Counts(int bins, int times) {
      leaving = new int[times][bins];
      failing = new int[times][bins];
    }

    void add(int bin, int time, boolean event, int count) {
      leaving[time][bin] += count;
      failing[time][bin] += event ? count : 0;
    }

    /** Beran's distribution function at each time, of the event or else of censoring. */
    double[] distribution(double[] weights, boolean ofEvent) {
      double[] factors = new double[leaving.length];
      double later = 0;
      for (int time = leaving.length - 1; time >= 0; time--) {
        double all = 0;
        double events = 0;
        for (int bin = 0; bin < weights.length; bin++) {
          all += weights[bin] * leaving[time][bin];
          events += weights[bin] * failing[time][bin];
        }
        double censored = all - events;
        double exposed = later + (ofEvent ? all : censored);
        factors[time] = exposed > 0 ? 1 - (ofEvent ? events : censored) / exposed : 1;
        later += all;
      }
      Arrays.parallelPrefix(factors, (a, b) -> a * b);
      return Arrays.stream(factors).map(survival -> 1 - survival).toArray();
    }
  }

  /** The distance of Beran's estimates from their logistic curve. */
  private static final class Misfit {
    final double[] fitted;
    final double value;

    Misfit(Counts counts, Bins bins, LinearPart line, double bandwidth) {
      int[] all = IntStream.range(0, bins.size()).toArray();
      double[] smoothed =
          Arrays.stream(all)
              .mapToDouble(
                  bin ->
                      counts
                          .distribution(bins.weightsAround(bin, bandwidth), true)[
                          counts.leaving.length - 1])
              .toArray();
      Logistic logistic = new Logistic(line, all, bins.counts, smoothed, new double[all.length]);
      double[] zero = new double[line.size()];
      double[] point = Newton.maximise(logistic, zero, logistic.evaluate(zero)).point;
      fitted =
          Arrays.stream(all)
              .mapToDouble(bin -> Logistic.probability(line.value(bin, point)))
              .toArray();
      value =
          Math.sqrt(bandwidth)
              * Arrays.stream(all)
                  .mapToDouble(bin -> bins.counts[bin] * Math.pow(smoothed[bin] - fitted[bin], 2))
                  .sum();
    }
  }

  /**
   * Returns range·n^(−0.3). This smooths less than a bandwidth for estimation would, as the test
   * needs.
   *
   * @param range the covariate's largest value minus its smallest, above 0
   * @param patients n, 1 or more
   */
  public static double usualBandwidth(double range, int patients) {
    return range * Math.pow(patients, -0.3);
  }

  /**
   * Runs the test. Competing failures count as censored, and strata are ignored.
   *
   * @param rows one row for each patient or set of identical patients, with at least one event. All
   *     must enter at the same time; this is not checked.
   * @param covariate a finite value for each row
   * @param bandwidth the kernel's half-width in the covariate's units, above 0; see {@link
   *     #usualBandwidth}
   * @param bootstrap the number of cohorts to simulate, and the seed
   * @return the test, whose p is NaN if there are no resamples
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static LogisticIncidenceTest of(
      SurvivalRows rows, double[] covariate, double bandwidth, Bootstrap bootstrap) {
    Bins bins = new Bins(rows, covariate);
    double[] times =
        Sorted.distinct(IntStream.range(0, rows.size()).mapToDouble(rows::stop).toArray());
    Counts observed = new Counts(bins.size(), times.length);
    for (int row = 0; row < rows.size(); row++) {
      observed.add(
          bins.of(row),
          Sorted.countBelow(times, rows.stop(row)),
          rows.isEvent(row),
          rows.count(row));
    }
    SurvivalRows onePerBin = SurvivalRows.of(bins.counts, new int[bins.size()]);
    LinearPart line = new LinearPart(Design.of(Factor.number("x", bins.centres)), onePerBin, 0);
    Misfit misfit = new Misfit(observed, bins, line, bandwidth);
    double[][] events = pilot(observed, bins, 2 * bandwidth, true);
    double[][] censoring = pilot(observed, bins, 2 * bandwidth, false);
    List<Double> simulated =
        bootstrap.run(
            random ->
                Optional.of(
                    new Misfit(
                            simulate(bins, misfit.fitted, events, censoring, random),
                            bins,
                            line,
                            bandwidth)
                        .value));
    double exceeding = simulated.stream().filter(value -> value >= misfit.value).count();
    return new LogisticIncidenceTest(
        misfit.value, simulated.isEmpty() ? Double.NaN : (1 + exceeding) / (1 + simulated.size()));
  }

  private static double[][] pilot(Counts observed, Bins bins, double bandwidth, boolean ofEvent) {
    return IntStream.range(0, bins.size())
        .mapToObj(bin -> observed.distribution(bins.weightsAround(bin, bandwidth), ofEvent))
        .toArray(double[][]::new);
  }

  private static Counts simulate(
      Bins bins,
      double[] susceptible,
      double[][] events,
      double[][] censoring,
      SplittableRandom random) {
    int times = events[0].length;
    Counts counts = new Counts(bins.size(), times);
    for (int bin = 0; bin < bins.size(); bin++) {
      for (int patient = 0; patient < bins.counts[bin]; patient++) {
        int failure =
            random.nextDouble() < susceptible[bin]
                ? Sorted.countUpTo(events[bin], random.nextDouble() * events[bin][times - 1])
                : times;
        int loss = Math.min(times - 1, Sorted.countUpTo(censoring[bin], random.nextDouble()));
        counts.add(bin, Math.min(failure, loss), failure <= loss, 1);
      }
    }
    return counts;
  }
}
