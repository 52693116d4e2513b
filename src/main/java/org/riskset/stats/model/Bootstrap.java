package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.riskset.stats.Interrupts;

/**
 * The settings of a bootstrap. Each resample has its own random stream, derived from the seed, so
 * the result is the same with any number of cores.
 *
 * @param resamples the number of resamples, 0 or more; a standard error needs at least 2
 * @param seed any value; the same seed gives the same result
 */
public record Bootstrap(int resamples, long seed) {
  /** No resampling. Errors and p-values that need the bootstrap are then NaN. */
  public static final Bootstrap NONE = new Bootstrap(0, 0);

  /**
   * Checks the settings.
   *
   * @throws IllegalArgumentException if the number of resamples is negative
   */
  public Bootstrap {
    if (resamples < 0) {
      throw new IllegalArgumentException("The number of resamples cannot be negative");
    }
  }

  /** Runs the repeats in parallel, and returns the results that are present, in order. */
  <T> List<T> run(Function<SplittableRandom, Optional<T>> repeat) {
    Thread owner = Thread.currentThread();
    SplittableRandom root = new SplittableRandom(seed);
    List<SplittableRandom> streams = new ArrayList<>();
    while (streams.size() < resamples) {
      streams.add(root.split());
    }
    List<T> results =
        streams.parallelStream()
            .map(random -> owner.isInterrupted() ? Optional.<T>empty() : repeat.apply(random))
            .flatMap(Optional::stream)
            .toList();
    Interrupts.check();
    return results;
  }

  /** Refits on weights that say how often each patient, or set of identical patients, was drawn. */
  <T> List<T> refit(double[] counts, Function<double[], Optional<T>> fit) {
    int[] owners =
        IntStream.range(0, counts.length)
            .flatMap(i -> IntStream.range(0, (int) counts[i]).map(copy -> i))
            .toArray();
    return run(
        random -> {
          double[] weights = new double[counts.length];
          for (int draw = 0; draw < owners.length; draw++) {
            weights[owners[random.nextInt(owners.length)]]++;
          }
          return fit.apply(weights);
        });
  }
}
